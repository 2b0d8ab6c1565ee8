// Rules written out in place, so that what they match can be worked with as a regular language.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <vector>

#include "analyzer/grammar/grammar.h"

namespace ambilint {

/// The minimal automata of some expressions without rules, over the classes of characters that they tell apart. A
/// token is the symbol that many past the last class.
struct PatternAutomata {
  std::vector<automata::CharSet> classes;
  std::vector<std::optional<automata::Dfa>> dfas;  ///< nothing for one that the budget did not reach
};

[[nodiscard]] PatternAutomata pattern_automata(std::span<const Expr> patterns, automata::Budget& budget);

/// All calls share one budget, so that the copies stay small in sum.
class Inliner {
 public:
  explicit Inliner(const Grammar& grammar, std::uint64_t room = 500'000) : grammar_(grammar), copies_(room) {}

  /// The same strings without a rule. Nothing if that would take prose, an undefined name, a conditional production,
  /// recursion other than at the ends of a rule's own alternatives, or too much room.
  [[nodiscard]] std::optional<Expr> strings_of(const Expr& expr);
  /// Whether `expr` is known to match each string in one way only, so that writing it out hides no ambiguity.
  [[nodiscard]] bool has_one_tree_a_string(const Expr& expr);

 private:
  enum class Keep { Strings, Trees };
  std::optional<Expr> expand(const Expr& expr, Keep keep, std::size_t depth);
  std::optional<Expr> expand_rule(const Expr& use, Keep keep, std::size_t depth);

  const Grammar& grammar_;
  std::set<RuleId> open_;
  automata::Budget copies_;
  automata::Budget searches_{4'000'000};
};

}  // namespace ambilint
