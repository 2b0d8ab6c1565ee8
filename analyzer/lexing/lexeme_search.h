// Finds text for one pattern among its rivals, breadth first through their common DFA; or proves that there is none.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analyzer/lexing/pattern_matcher.h"

namespace ambilint::lexing {

/// How badly a character reads in an example, and the member of a set that reads best.
[[nodiscard]] std::size_t oddness(char32_t character);
[[nodiscard]] char32_t plainest(const automata::CharSet& set);

/// A few short texts on which `pattern` is the first to match from `start`, the most natural first. Those that hang on
/// an assertion about their neighbours come last.
[[nodiscard]] std::vector<std::string> find_lexemes(PatternMatcher& matcher, StateId start, PatternId pattern);

/// For each rule that is proved never to win, the earlier rules that take its text; for any other, nothing.
[[nodiscard]] std::vector<std::vector<PatternId>> shadowing_rules(const LexicalRules& lexical);

}  // namespace ambilint::lexing
