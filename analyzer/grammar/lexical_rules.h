// How text is cut into tokens.
#pragma once

#include <string>
#include <vector>

#include "analyzer/grammar/expr.h"

namespace ambilint {

/// A lexer starts in mode 0, and tries only the rules of the mode that it is in.
using ModeId = std::uint32_t;

struct ModeChange {
  enum class Kind { Set, Push, Pop } kind = Kind::Set;
  ModeId mode = 0;
};

/// In a pattern, an `Opaque` with a child is a look-behind: that child is an `And` or `Not` of what ends here. Any
/// other `Opaque` never matches. Once a rule has matched, it drops its less preferred ways that met a lazy repeat.
struct LexicalRule {
  std::string name;
  SourceRange range;
  Expr pattern;           ///< over `Chars` and fragments
  TokenId token = kNone;  ///< none if what it matches is skipped
  ModeId mode = 0;
  std::vector<ModeChange> mode_changes;
  bool continued = false;    ///< what it matches is the beginning of the next match
  bool first_match = false;  ///< drops all its less preferred ways, as a backtracking matcher does

  // The rest is for a generated parser that steers its lexer.
  int priority = 0;
  std::uint32_t rank = 0;  ///< where the first rule that matches wins, the lowest is tried first
  std::string keyword;     ///< its text, if it is a plain string: a pattern of its priority that matches that gives way
  std::string flags;       ///< the letters of its options, in order
};

/// Text that is read as `token`, in every mode.
struct TokenAlias {
  std::string text;
  TokenId token = kNone;
};

/// The longest match wins, then the earliest rule. A token that no rule produces is written as its name, less quotes.
struct LexicalRules {
  std::vector<LexicalRule> rules;
  std::vector<Expr> fragments;  ///< may use each other and themselves, which is how comments nest
  std::vector<TokenAlias> aliases;
  bool skips_white_space = true;  ///< besides what the rules skip
  /// Every token that matches is offered to the parser, so that none shadows another.
  bool contextual = false;
  /// Of such tokens: where the parser wants both of a pair and they match the same text, it gets only the first.
  std::vector<std::pair<TokenId, TokenId>> preferences;
  /// The only assertion is that the input ends, and a match that passes it counts as one character longer.
  bool end_is_a_character = false;
};

}  // namespace ambilint
