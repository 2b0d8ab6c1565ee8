// The distinct trees in a chart.
//
// An input can have exponentially or infinitely many, and two derivations that differ only in who owns a pair of
// parentheses are one tree. So each part of the chart keeps its first few trees, hash-consed, and nothing is
// enumerated.
#pragma once

#include <optional>

#include "analyzer/context_free/parser/chart.h"
#include "analyzer/context_free/parser/derivation.h"
#include "automata/interner.h"

namespace ambilint {

/// The nodes that read one span as one rule in one place.
using Stretch = std::vector<std::uint32_t>;

class Forest {
 public:
  /// Tells up to `most` trees apart, after `%prefer` and `%avoid`. Once `budget` is exhausted no answer may be trusted.
  Forest(const Grammar& grammar, const Network& network, const Chart& chart, std::uint32_t most, Budget& budget);

  [[nodiscard]] const Stretch& root() const { return root_; }
  /// Up to `most`. A few of these may yet lose to a preferred tree, and `trees` leaves those out.
  [[nodiscard]] std::uint32_t count(const Stretch& stretch) const { return distinct(stretch).size(); }
  [[nodiscard]] std::vector<Derivation> trees(const Stretch& stretch);
  /// The largest stretches whose top node is in doubt, from left to right. Their readings are independent.
  [[nodiscard]] std::vector<Stretch> ambiguous_places();
  /// One tree for each of up to `limit` ways to choose the top node's production and children's spans.
  [[nodiscard]] std::vector<Derivation> top_choices(const Stretch& stretch, std::uint32_t limit);

 private:
  /// For an item: its link, and which values of the previous item and of the child. For a node: its item, and which
  /// value.
  struct Value {
    std::uint32_t identity;
    std::uint32_t way;
    std::uint32_t first;
    std::uint32_t second;
  };
  /// A vertex's part of `values_`, which has room for one value, or for `most_` once there are two.
  struct Slot {
    std::uint32_t first = kNone;
    std::uint16_t count = 0;
    bool ordered = false;
    std::uint32_t changed_in = 0;  ///< the round of evaluation
  };
  /// Which value of a node, or a symbol of the input.
  struct Pick {
    std::uint32_t node;
    std::uint32_t value;
    Symbol symbol = kNone;
  };

  [[nodiscard]] std::uint32_t vertex_of_node(std::uint32_t node) const { return chart_.items.size() + node; }
  [[nodiscard]] std::span<const Value> values(std::uint32_t vertex) const;
  void find_preferences();
  [[nodiscard]] bool outranks(std::uint32_t node, std::uint32_t other) const;
  [[nodiscard]] bool loses_to_preferred(const Derivation& tree) const;
  /// Lasts until the next call.
  [[nodiscard]] std::span<const std::uint32_t> links_of(std::uint32_t item) const;
  [[nodiscard]] std::vector<std::uint32_t> children_first(bool& cyclic);
  bool add_value(std::uint32_t vertex, Value value);
  [[nodiscard]] bool is_stale(std::uint32_t vertex) const;
  bool evaluate_item(std::uint32_t item);
  bool evaluate_node(std::uint32_t node);
  [[nodiscard]] std::vector<Pick> distinct(const Stretch& stretch) const;
  [[nodiscard]] std::vector<Pick> children_of(std::uint32_t item, std::uint32_t value) const;
  [[nodiscard]] std::optional<Derivation> build(std::uint32_t node, std::uint32_t item, std::vector<Pick> children);
  [[nodiscard]] std::optional<std::vector<Stretch>> sole_children(const Stretch& stretch) const;

  const Grammar& grammar_;
  const Network& network_;
  const Chart& chart_;
  std::uint32_t most_;
  Budget& budget_;
  std::vector<int> preferences_;      ///< of each node, if any has one; a grouping has that of what it encloses
  automata::TupleInterner<3> spans_;  ///< likewise, its symbol and span; without an LR table no two have the same
  Stretch root_;
  automata::TupleInterner<3> identities_;
  std::vector<Value> values_;
  std::vector<Slot> slots_;  ///< of each vertex; items come before nodes
  std::uint32_t round_ = 0;
  mutable std::vector<std::uint32_t> links_;
};

}  // namespace ambilint
