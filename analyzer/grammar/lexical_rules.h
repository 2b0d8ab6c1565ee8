// How text is cut into tokens.
#pragma once

#include <string>
#include <vector>

#include "analyzer/grammar/expr.h"

namespace ambilint {

struct LexicalRule {
  std::string name;
  SourceRange range;
  Expr pattern;           ///< over `Chars` and fragments
  TokenId token = kNone;  ///< none if what it matches is skipped
};

/// The longest match wins, then the earliest rule. A token that no rule produces is written as its name, less quotes.
struct LexicalRules {
  std::vector<LexicalRule> rules;
  std::vector<Expr> fragments;
  bool skips_white_space = true;  ///< besides what the rules skip
  /// Every token that matches is offered to the parser, so that none shadows another.
  bool contextual = false;
};

}  // namespace ambilint
