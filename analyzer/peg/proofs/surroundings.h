// Where each part of a PEG stands in whole inputs: who calls it, what may follow it, and the shortest way to it.
#pragma once

#include "analyzer/peg/proofs/facts.h"

namespace ambilint::peg {

/// Calls from the inside out: each stands in the rule that the next one calls.
using CallChain = std::vector<NodeId>;

class Surroundings {
 public:
  explicit Surroundings(const Facts& facts);

  /// Whether some whole input may have a reading through it. What stands only in predicates is in no reading.
  [[nodiscard]] bool is_live(NodeId id) const;
  /// The least that a whole input through `id` has besides it.
  [[nodiscard]] std::uint32_t distance(NodeId id) const;
  /// The least that its own rule consumes besides it.
  [[nodiscard]] std::uint32_t around(NodeId id) const { return around_[id]; }
  /// The live calls of `rule`, those in the shortest inputs first.
  [[nodiscard]] const std::vector<NodeId>& callers(RuleId rule) const { return callers_[rule]; }
  /// How much longer the shortest input through `call` is than the shortest through its callee.
  [[nodiscard]] std::uint32_t detour(NodeId call) const;
  /// Extends `chain`, which leads out to `rule`, as far as a start.
  [[nodiscard]] CallChain completed(CallChain chain, RuleId rule) const;

  /// What comes after `id` within its rule, or its predicate.
  [[nodiscard]] const Summary& rest_of_rule(NodeId id) const { return rest_[id]; }
  [[nodiscard]] const Mask& follow_of_rule(RuleId rule) const { return follow_[rule]; }
  [[nodiscard]] Mask follow(NodeId id) const;

 private:
  void measure_within_rules();
  void find_shortest_ways();
  void spread_follow();

  const Facts& facts_;
  const Program& program_;
  std::vector<Summary> rest_;
  std::vector<std::uint32_t> around_;    ///< by node: the least that its rule consumes besides it
  std::vector<std::uint32_t> distance_;  ///< by rule: the least that a whole input has besides it
  std::vector<NodeId> nearest_caller_;
  std::vector<std::vector<NodeId>> callers_;
  std::vector<Mask> follow_;
};

}  // namespace ambilint::peg
