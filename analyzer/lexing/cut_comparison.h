// How another lexer reads the text that one lexer cuts, by a walk through both automata at once.
//
// The walk stays where a rule that only one of them has is still alive. Elsewhere they are the same lexer, which is how
// comments that nest stay out of it.
#pragma once

#include <string>
#include <vector>

#include "analyzer/grammar/grammar.h"

namespace ambilint::lexing {

/// If this is `complete`, the other lexer cuts a text at the same places and into the tokens of `lexemes`, unless the
/// text has a lexeme that is not `alike`, or an overrun. No token stands for what is skipped.
struct CutComparison {
  struct Lexeme {
    TokenId own;
    TokenId other;
    bool alike;        ///< both read it whole, both skip it or neither does, and both go on in the same way
    std::string text;  ///< a shortest one; empty for a rule that both have
  };
  /// The other lexer reads on past the end of `own`, where one of `next` begins.
  struct Overrun {
    TokenId own;
    std::vector<TokenId> next;
    std::string text;
  };

  std::vector<Lexeme> lexemes;
  std::vector<Overrun> overruns;
  bool complete = true;
  bool identical = true;  ///< the same rules in the same order
};

/// Tokens that are only ever written as their names are left out. A lexer that asks the parser tries each rule by
/// itself, so there only the rules that both have are `alike`.
[[nodiscard]] CutComparison compare_cuts(const CheckContext& own, const CheckContext& other, automata::Budget& budget);

}  // namespace ambilint::lexing
