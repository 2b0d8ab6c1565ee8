// A deterministic LR parser, a terminal at a time.
#pragma once

#include "analyzer/context_free/generated/lr/actions.h"
#include "analyzer/context_free/parser/derivation.h"

namespace ambilint {

/// Keeps its memory from one input to the next.
class LrMachine {
 public:
  /// `Endless` is a parser that reduces for ever, as one for a cyclic grammar can.
  enum class Step { Shifted, Accepted, Rejected, Endless, OutOfSteps };

  explicit LrMachine(const Language& language);

  void start(std::uint32_t entry);
  /// Reduces as `terminal` calls for, and shifts it. `kEndOfInput` comes last.
  Step feed(Symbol terminal, Budget& budget);
  /// All of `word`, and its end.
  Step run(std::uint32_t entry, std::span<const Symbol> word, Budget& budget);

  [[nodiscard]] const LrActions& actions() const { return actions_; }
  [[nodiscard]] LrState state() const { return stack_.back().state; }
  /// How many terminals it has shifted.
  [[nodiscard]] std::uint32_t position() const { return position_; }
  /// Whether the current state has an action on `terminal`.
  [[nodiscard]] bool expects(Symbol terminal) const { return actions_.winner(state(), terminal) != kNoAction; }
  /// The nodes built so far, children first. Until `tree` is called, `after` is the size of a subtree.
  [[nodiscard]] const std::vector<Derivation::Node>& finished() const { return finished_; }
  /// Once it has accepted.
  [[nodiscard]] Derivation tree() const;

 private:
  struct Entry {
    LrState state;
    std::uint32_t first_node;
    std::uint32_t begin;
  };

  void reduce(BodyId body);
  [[nodiscard]] bool comes_round();

  LrActions actions_;
  const Language& language_;
  const LrTable& table_;
  std::vector<std::uint32_t> lengths_;  ///< of each body
  std::vector<Entry> stack_;
  std::vector<Derivation::Node> finished_;
  std::uint32_t position_ = 0;
  /// Since the last shift: the heights, ascending, and the two top states that the stack has had at them.
  std::vector<std::array<std::uint32_t, 3>> tops_;
};

}  // namespace ambilint
