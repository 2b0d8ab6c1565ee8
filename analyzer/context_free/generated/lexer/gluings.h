// Where a longest match runs over the end of a sign or a number, into what might have been the next token.
#pragma once

#include <memory>

#include "analyzer/lexing/lexing.h"

namespace ambilint::longest_match {

/// Whether the grammar has patterns, and a lexer that applies them without asking the parser.
[[nodiscard]] bool applies_to(const Grammar& grammar);

/// Two tokens that `rule` does not leave apart if their texts touch.
struct Gluing {
  const LexicalRule* rule;
  TokenId left;
  TokenId right;
  std::string left_text;
  std::string right_text;
};

/// What builds a state of the matcher throws `JobError` once that has outgrown its budget.
class Patterns {
 public:
  explicit Patterns(const Grammar& grammar);

  /// Those in which the left token is up to three signs, or a digit. Words need a blank, as everybody knows.
  [[nodiscard]] std::vector<Gluing> gluings(automata::Budget& budget);
  /// The rules that match all of `text`, the one that wins first, in the first mode in which that one makes `token`.
  [[nodiscard]] std::vector<const LexicalRule*> matching(std::string_view text, TokenId token);

 private:
  struct ShortToken {
    std::string text;
    TokenId token;
    lexing::StateId state;
  };

  [[nodiscard]] std::vector<const LexicalRule*> all_rules() const;
  [[nodiscard]] lexing::StateId start_of(ModeId mode);
  [[nodiscard]] std::vector<ShortToken> short_tokens(lexing::StateId start);
  void add_gluings(const ShortToken& left, lexing::PatternId pattern, lexing::StateId start,
                   std::span<const ShortToken> all, std::vector<Gluing>& found);

  const LexicalRules& lexical_;
  std::vector<LexicalRule> names_;
  lexing::PatternMatcher matcher_;
  ModeId modes_ = 1;
};

}  // namespace ambilint::longest_match
