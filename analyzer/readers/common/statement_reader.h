// What the readers of the EBNF family share: a file is a list of statements, and a right-hand side is a choice of
// sequences of terms. A notation says what its statements and terms are.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analyzer/readers/common/grammar_builder.h"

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

/// Whether a comment that is all of a body stands for the empty string.
[[nodiscard]] bool says_empty(std::string_view comment);

class StatementReader {
 public:
  struct Alternative {
    Expr body;
    SourceRange range;
  };

  StatementReader(GrammarBuilder& builder, FileId file, Scanner::Syntax syntax);
  StatementReader(const StatementReader&) = delete;
  StatementReader& operator=(const StatementReader&) = delete;
  virtual ~StatementReader() = default;

  /// Reads one statement, or reports its mistake and moves to the next. False at the end of the file.
  bool read_next();
  void read_all();

 protected:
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
  virtual Alternative read_sequence();
  std::vector<Alternative> read_alternatives();
  Expr read_choice();
  /// A choice and the bracket that closes it.
  Expr read_enclosed(std::string_view close);
  /// The same, none to `most` times. The opening bracket was at `begin`.
  Expr read_repeated(std::string_view close, std::uint32_t most, std::uint32_t begin);
  /// The range that was written from `begin` to the cursor.
  Expr character_range(char32_t first, char32_t last, std::uint32_t begin);
  /// Call it right after a rule's body. A body that is just a comment describes text, unless it says `empty`.
  void read_comment_as_prose(std::vector<Alternative>& body);
  /// `term`, which starts at `begin`, with each `?`, `*` or `+` that follows.
  Expr with_suffixes(Expr term, std::uint32_t begin, Scanner::Nested& nested);
  /// Fails unless the file or the next statement starts here.
  void expect_statement_end(std::string_view what_else);
  /// The width of the blanks before the cursor, if nothing else stands before it on its line.
  [[nodiscard]] std::optional<std::uint32_t> indentation() const;

  /// Backslashes are common in operators (`"\"`, `"\/"`), so one that starts no escape is itself.
  static std::u32string escape_or_backslash(Scanner& scanner);

  GrammarBuilder& builder_;
  FileId file_;
  Scanner scanner_;
};

}  // namespace ambilint
