// What the readers of Happy, Lemon and Racc share: a file is a list of statements that fill a `YaccFile`.
#pragma once

#include "analyzer/readers/common/statement_reader.h"
#include "analyzer/readers/yacc/yacc_file.h"

namespace ambilint::yacc {

class ThinReader : public StatementReader {
 public:
  ThinReader(YaccFile& yacc, GrammarBuilder& builder, FileId file, Scanner::Syntax syntax)
      : StatementReader(builder, file, std::move(syntax)), yacc_(yacc) {}

 protected:
  /// A name, or a token in either kind of quotes.
  virtual std::optional<Symbol> accept_symbol();
  Symbol expect_symbol(std::string_view what);
  /// The word after `%`, or the word itself, if it is `left`, `right` or `nonassoc`.
  [[nodiscard]] static std::optional<Associativity> associativity_named(std::string_view word);
  /// `%expect`, from `begin` on.
  void expect_conflicts(std::uint32_t begin);
  /// An alternative of `rule` that is empty so far, at the sign that was just read.
  [[nodiscard]] yacc::Alternative empty_alternative(const Symbol& rule) const;
  void append(yacc::Alternative& alternative, Symbol symbol) const;
  void set_precedence(yacc::Alternative& alternative, std::uint32_t begin);

  YaccFile& yacc_;

 private:
  std::optional<Expr> accept_term() override { return std::nullopt; }
};

}  // namespace ambilint::yacc
