// Spellings for the tokens that no pattern makes: their names, and their aliases.
#pragma once

#include <vector>

#include "analyzer/grammar/grammar.h"

namespace ambilint::lexing {

/// Escapes such as `\n` stay as they are, so that they can be seen. Empty if the rest would not be seen.
[[nodiscard]] std::string unquoted(std::string_view name);
/// The text of a pattern that is one quoted string, or else nothing.
[[nodiscard]] std::string keyword_of(const Expr& pattern);

/// A rule for each spelling, a token's best one first. No two have the same text, and none has a keyword's.
[[nodiscard]] std::vector<LexicalRule> rules_for_names(const Grammar& grammar, const LexicalRules& lexical);

}  // namespace ambilint::lexing
