// The token level of a grammar in which every quoted literal is a token, and other tokens have patterns.
#pragma once

#include <map>
#include <string>

#include "analyzer/grammar/grammar.h"
#include "analyzer/readers/common/statement_reader.h"

namespace ambilint {

class TokenTable {
 public:
  explicit TokenTable(GrammarBuilder& builder) : builder_(builder) {}

  /// The one token for this text, however it is quoted. It is named as it was first written.
  Expr literal(const Mention& text);
  /// Throws `SyntaxError` if the literal is empty.
  Bracket bracket(const Mention& text);
  /// Two different patterns for one token are an invalid declaration.
  void declare(const Mention& name, std::optional<Expr> pattern);
  void skip(Expr pattern);

  /// For readers that fill in fragments or options themselves.
  [[nodiscard]] LexicalRules& rules() { return lexical_; }

  /// Gives the grammar its lexical rules, literals first. Call it once all rules are defined.
  void finish();

 private:
  void add_pattern(std::string name, SourceRange range, Expr pattern, TokenId token);

  GrammarBuilder& builder_;
  std::map<std::string, TokenId> literals_;
  std::map<TokenId, SourceRange> pattern_of_;
  std::vector<Mention> declared_;
  std::vector<LexicalRule> patterns_;
  LexicalRules lexical_;
};

}  // namespace ambilint
