// Finds the tokens that an ANTLR lexer never hands to the parser.
//
// Code in a lexer can make any token. So where there is some, a token without a working rule is left to it and written
// as its name; only a rule that earlier ones shadow is still reported, and proofs do not count on it.
#pragma once

#include "analyzer/readers/antlr/lexer_rules.h"

namespace ambilint::antlr {

/// Reports them and sets `in_no_input`. `first_uses` has, for each token, where a parser rule first names it.
void find_dead_tokens(const JoinedGrammar& joined, std::span<const std::optional<SourceRange>> first_uses,
                      BuiltLexer& lexer, GrammarBuilder& builder);

}  // namespace ambilint::antlr
