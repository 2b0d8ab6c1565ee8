// The search for inputs that the rules describe and the LR parser rejects.
//
// An input is lost if each of its trees needs a removed action. So inputs are built through each removed action, as the
// search from conflicts builds them, and through each production; a small grammar also tries every short input.
#pragma once

#include <map>

#include "analyzer/context_free/ambiguity/conflict_inputs.h"
#include "analyzer/context_free/generated/lr/departure.h"
#include "analyzer/context_free/generated/lr/machine.h"

namespace ambilint {

/// A tree that the parser cannot build. If `lost`, it builds no other for that input.
struct Loss {
  Sentence sentence;
  Derivation tree;
  Departure departure;
  bool lost = true;
};

class LossSearch {
 public:
  LossSearch(Workbench& workbench, std::span<const Contest> contests);

  /// Each is false if `budget` ran out before everything had one try.
  bool try_each_production(Budget& budget);
  bool try_each_removed_action(Budget& budget);
  /// Goes further afield, while `budget` lasts.
  void try_at_random(Budget& budget);
  void try_short_inputs(Budget& budget);

  /// One small example for each pair of productions, the one that loses first.
  [[nodiscard]] const std::map<ProductionPair, Loss>& losses() const { return losses_; }
  /// By body: whether it was seen in a tree that the parser built.
  [[nodiscard]] const std::vector<bool>& taken() const { return taken_; }
  /// A short input with a tree that has `body` and that the parser cannot build.
  [[nodiscard]] std::optional<Loss> input_needing(BodyId body, Budget& budget);
  /// Whether parentheses that the grammar has, put round some part of the input, make the parser build the tree.
  [[nodiscard]] std::optional<Word> way_round(const Loss& loss, Budget& budget);

 private:
  struct Target {
    Conflict conflict;
    bool by_shift;
  };

  void add_targets(const Contest& contest, automata::TupleInterner<2>& sampled);
  [[nodiscard]] std::optional<Sentence> sentence_through(BodyId body, bool at_random, Budget& budget);
  void aim_at(const Target& target, std::uint32_t round, Budget& budget);
  [[nodiscard]] bool rejects(const Sentence& sentence, Budget& budget);
  [[nodiscard]] std::optional<Loss> confirmed(const Sentence& sentence, Budget& budget);
  void offer(const Sentence& sentence, Budget& budget);

  Workbench& workbench_;
  const Language& language_;
  LrMachine machine_;
  const LrActions& actions_;
  PlainReader plain_;
  Sampler sampler_;
  std::optional<ConflictInputs> inputs_;
  std::vector<Target> targets_;
  std::vector<bool> taken_;
  automata::TupleInterner<3> endings_;  ///< how rejected runs ended; one that ends alike has the same cause
  std::vector<std::uint32_t> times_ended_;
  std::map<ProductionPair, Loss> losses_;
};

}  // namespace ambilint
