// What the readers of the EBNF family share: a file is a list of statements, and a right-hand side is a choice of
// sequences of terms. A notation says what its statements and terms are.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analyzer/readers/grammar_builder.h"

namespace ambilint {

/// A name or a literal, and where it was written.
struct Mention {
  std::string text;
  SourceRange range;
};

/// A token that opens or closes a grouping. A literal has its token already.
struct Bracket {
  Mention name;
  std::optional<Expr> literal;
};

class StatementReader {
 public:
  StatementReader(GrammarBuilder& builder, FileId file, Scanner::Syntax syntax);
  StatementReader(const StatementReader&) = delete;
  StatementReader& operator=(const StatementReader&) = delete;
  virtual ~StatementReader() = default;

  /// Reads one statement, or reports its mistake and moves to the next. False at the end of the file.
  bool read_next();
  void read_all();

 protected:
  struct Alternative {
    Expr body;
    SourceRange range;
  };

  virtual void read_statement() = 0;
  /// May move the cursor.
  virtual bool starts_statement() = 0;
  /// Nothing where a sequence ends.
  virtual std::optional<Expr> accept_term() = 0;
  virtual bool accept_bar() { return scanner_.accept("|"); }

  /// `starts_statement`, with the cursor left in place.
  bool at_statement();
  Mention expect_mention(std::string_view what);
  std::optional<Mention> accept_literal(std::string_view quotes, const Scanner::EscapeReader& escape = {});
  Alternative read_sequence();
  std::vector<Alternative> read_alternatives();
  Expr read_choice();
  /// A choice and the bracket that closes it.
  Expr read_enclosed(std::string_view close);
  /// `term`, which starts at `begin`, with each `?`, `*` or `+` that follows.
  Expr with_suffixes(Expr term, std::uint32_t begin, Scanner::Nested& nested);
  /// Fails unless the file or the next statement starts here.
  void expect_statement_end(std::string_view what_else);

  GrammarBuilder& builder_;
  FileId file_;
  Scanner scanner_;
};

}  // namespace ambilint
