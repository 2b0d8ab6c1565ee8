// Spellings for the tokens that no pattern makes: their names, and their aliases.
#pragma once

#include <vector>

#include "analyzer/grammar/grammar.h"

namespace ambilint::lexing {

/// A rule for each spelling, a token's best one first. No two have the same text, and none has a keyword's.
[[nodiscard]] std::vector<LexicalRule> rules_for_names(const Grammar& grammar, const LexicalRules& lexical);

}  // namespace ambilint::lexing
