// Each pattern of a lexer by itself, for a parser that decides which of them are tried.
#pragma once

#include <optional>
#include <string>

#include "analyzer/lexing/pattern_matcher.h"

namespace ambilint::lexing {

/// A DFA for each pattern. It accepts every text that the pattern can match, and more if that has assertions.
struct PatternAutomata {
  std::vector<char32_t> characters;  ///< one of each class, the most readable first
  std::vector<StateId> starts;
  std::vector<StateId> moves;
  std::vector<bool> accepts;
  std::vector<bool> exact;  ///< by state: its pattern has no assertions, so a match goes on as long as it can

  /// `kNone` leads to itself.
  [[nodiscard]] StateId next(StateId state, std::uint32_t character) const {
    return state == kNone ? kNone : moves[(state * characters.size()) + character];
  }
  [[nodiscard]] bool accepting(StateId state) const { return state != kNone && accepts[state]; }
};

/// Shortest texts on which two patterns compete; each is empty if there is none.
struct Rivalry {
  std::string same;          ///< both match all of it
  std::string first_longer;  ///< the first matches all of it, and the second only its beginning
  std::string second_longer;

  [[nodiscard]] bool exists() const { return !same.empty() || !first_longer.empty() || !second_longer.empty(); }
};

[[nodiscard]] Rivalry rivalry_of(const PatternAutomata& dfas, PatternId first, PatternId second,
                                 automata::Budget& budget);

/// The grammar's lexical rules, and then the names of the tokens that lack one. Throws as `PatternMatcher` does.
class LonePatterns {
 public:
  struct Found {
    PatternId pattern;
    std::uint32_t end;
  };

  explicit LonePatterns(const Grammar& grammar);

  [[nodiscard]] PatternId size() const { return matcher_.size(); }
  [[nodiscard]] const LexicalRule& rule(PatternId pattern) const { return matcher_.rule(pattern); }
  [[nodiscard]] bool is_name(PatternId pattern) const { return pattern >= lexical_.rules.size(); }

  /// The one match of each pattern that has any text here, in their order. The name of a token stands alone.
  [[nodiscard]] std::vector<Found> matches(std::string_view text, std::uint32_t offset);
  /// Where its match ends; `offset` if there is none.
  [[nodiscard]] std::uint32_t match(PatternId pattern, std::string_view text, std::uint32_t offset);
  /// A natural text for it, which no earlier pattern matches if that can be helped. Empty if none was found.
  [[nodiscard]] const std::string& example(PatternId pattern);
  /// Nothing if `budget` runs out.
  [[nodiscard]] std::optional<PatternAutomata> build_automata(automata::Budget& budget);

 private:
  [[nodiscard]] std::vector<const LexicalRule*> all_rules() const;
  StateId start(PatternId pattern);
  const std::vector<PatternId>& beginning_with(char32_t character);

  const LexicalRules& lexical_;
  std::vector<LexicalRule> names_;
  PatternMatcher matcher_;
  std::vector<StateId> starts_;
  StateId start_of_all_ = kNone;
  std::map<char32_t, std::vector<PatternId>> beginnings_;
  std::map<PatternId, std::string> examples_;
};

}  // namespace ambilint::lexing
