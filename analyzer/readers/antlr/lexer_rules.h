// The tokens of an ANTLR grammar and its lexical rules.
#pragma once

#include <set>

#include "analyzer/grammar/grammar.h"
#include "analyzer/readers/antlr/join.h"

namespace ambilint::antlr {

struct BuiltLexer {
  struct Origin {
    TokenId own = kNone;  ///< the token of its name, whatever it makes
    bool has_action = false;
    bool is_part = false;  ///< of some other lexer rule
    SourceRange whole;     ///< empty for a literal of a parser rule
    std::string channel;   ///< if it is sent off the parser's
  };

  LexicalRules lexical;
  std::vector<Origin> origins;  ///< one for each lexical rule
  std::set<TokenId> fragments;  ///< named like tokens, though no lexer makes them
  std::vector<SourceRange> code;
};

/// Defines every token that has a rule or a declaration, and those that the parser's literals stand for.
[[nodiscard]] BuiltLexer build_lexer(JoinedGrammar& joined, GrammarBuilder& builder);

}  // namespace ambilint::antlr
