// Conditions on the rest of an input, and their derivatives (Brzozowski, 1964).
//
// An atom says that the PEG matches a stack here; ordered choice, greedy repetition and predicates are all Boolean
// formulas of such atoms. The derivative by a character is the condition on what comes after it. A PEG rule matches in
// one way only, so there is a derivative by a whole rule too, which passes over recursion in one step.
//
// The logic is Kleene's: what is not modelled, or has grown too large, is `kMaybe`. `kFalse` and `kTrue` are exact.
#pragma once

#include <array>

#include "analyzer/peg/proofs/stacks.h"

namespace ambilint::peg {

/// The lowest bit negates, the next tells a conjunction from an atom, and the others number it.
using Condition = std::uint32_t;
inline constexpr Condition kTrue = Stacks::kAnything << 2;
inline constexpr Condition kFalse = kTrue + 1;
inline constexpr Condition kMaybe = Stacks::kUnknown << 2;

[[nodiscard]] constexpr Condition negation(Condition condition) {
  return condition == kMaybe ? kMaybe : condition ^ 1U;
}

enum class Rivals : std::uint8_t { All, Flat };  ///< `Flat` leaves out those that nest

class Conditions {
 public:
  Conditions(const Facts& facts, Stacks& stacks, automata::Budget& budget)
      : facts_(facts), program_(facts.program()), stacks_(stacks), budget_(budget) {}

  [[nodiscard]] Condition matches(StackId stack) const;
  Condition matches_node(NodeId id) { return matches(stacks_.push_node(id, Stacks::kAnything)); }
  /// Some alternative before `alternative` matches, as far as that can be where it matches itself.
  Condition earlier_matches(NodeId alternative, Rivals rivals = Rivals::All);
  Condition both(Condition first, Condition second);
  Condition all(const std::vector<Condition>& parts);
  Condition any(std::vector<Condition> parts);
  /// The parts that `all` would join into `condition`.
  [[nodiscard]] std::vector<Condition> conjuncts(Condition condition) const;

  Condition after_character(Condition condition, ClassId id);
  /// Given that the PEG matches `rule` here.
  Condition after_rule(Condition condition, RuleId rule);
  /// `kTrue`, `kFalse` or `kMaybe`.
  Condition at_end(Condition condition);
  /// The strongest condition without `kMaybe` that follows from `condition`.
  Condition weakened(Condition condition) { return resolved(condition, kTrue); }

  [[nodiscard]] bool is_vague(Condition condition) const;
  /// What the input must begin with, if it is to hold.
  [[nodiscard]] Mask allowed(Condition condition) const;
  /// All other characters have one and the same derivative.
  [[nodiscard]] const Mask& tested(Condition condition) const;
  /// The least number of characters that it needs, as far as can be told at a glance.
  [[nodiscard]] std::uint32_t length(Condition condition) const;

 private:
  struct Conjunction {
    Mask tested;
    std::array<Mask, 2> allowed;  ///< as it is, and negated
    std::array<std::uint32_t, 2> length;
    std::uint32_t size = 0;
    bool vague = false;
    bool pure = true;
  };
  struct Symbol {
    enum class Kind : std::uint8_t { Character, Rule, End, Unmentioned } kind;
    std::uint32_t id;
    Mask mask;
  };

  [[nodiscard]] bool is_pure(Condition condition) const;
  [[nodiscard]] std::uint32_t size(Condition condition) const;
  Condition simplified(std::vector<Condition>& parts);
  Condition intern(const std::vector<Condition>& parts);
  Condition resolved(Condition condition, Condition guess);

  Condition derive_anew(Condition condition, const Symbol& symbol);
  Condition derive(Condition condition, const Symbol& symbol);
  Condition derive_conjunction(Condition condition, const Symbol& symbol);
  Condition derive_stack(StackId stack, const Symbol& symbol);
  Condition derive_match(const Frame& frame, const Symbol& symbol);
  Condition derive_choice(const Frame& frame, const Symbol& symbol);
  Condition derive_rounds(const Frame& frame, const Symbol& symbol);

  const Facts& facts_;
  const Program& program_;
  Stacks& stacks_;
  automata::Budget& budget_;
  automata::ListInterner lists_;
  std::vector<Conjunction> conjunctions_;
  automata::TupleInterner<2> derived_;
  std::vector<Condition> derivatives_;
  automata::TupleInterner<2> paired_;
  std::vector<Condition> pairs_;
  std::vector<Condition> earlier_;  ///< by node, and by `Rivals`
  std::uint32_t depth_ = 0;
  std::uint64_t give_up_at_ = 0;
};

}  // namespace ambilint::peg
