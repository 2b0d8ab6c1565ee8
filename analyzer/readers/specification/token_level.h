// Specifications with tokens: which rules spell them, and the model in which they are the terminals.
#pragma once

#include <vector>

#include "analyzer/readers/readers.h"

namespace ambilint {

struct TokenLevel {
  /// How we know of it. Where the file has no token section, no lexer is known to choose between tokens that overlap.
  enum class Basis { Section, Convention, Guess };

  Basis basis = Basis::Guess;
  std::vector<bool> spells_token;    ///< by rule
  std::vector<RuleId> skipped;       ///< what may stand between tokens
  bool parser_drives_lexer = false;  ///< as in REx, which also skips nothing but `skipped`
  bool capital_keywords_ignore_case = false;
};

/// Falls back on characters if every rule spells a token.
[[nodiscard]] ReadResult over_tokens(ReadResult written, TokenLevel level, const Sources& sources);

enum class RuleShape {
  Letter,  ///< one character, which may be a letter or a digit
  Word,    ///< strings such characters together
  Flat,    ///< any other that leads to no recursion
  Nested,
};

[[nodiscard]] std::vector<RuleShape> rule_shapes(const Grammar& written);
/// Takes for tokens the rules that look like the spelling of one word, number or string.
[[nodiscard]] TokenLevel guess_token_level(const Grammar& written);

/// Over tokens if keywords stand right beside other words and never beside a blank, or if all words are left undefined;
/// else over characters.
[[nodiscard]] ReadResult over_guessed_level(ReadResult written, const Sources& sources);

}  // namespace ambilint
