#include "analyzer/readers/common/statement_reader.h"

#include <algorithm>
#include <cctype>

namespace ambilint {

bool says_empty(std::string_view comment) {
  const auto says = [&](std::string_view word) { return comment.find(word) != std::string_view::npos; };
  return says("mpty") || says("EMPTY") || says("psilon") || says("othing") || says("ε");
}

StatementReader::StatementReader(GrammarBuilder& builder, FileId file, Scanner::Syntax syntax)
    : builder_(builder), file_(file), scanner_(builder.sources(), file, std::move(syntax)) {}

bool StatementReader::read_next() {
  std::uint32_t begin = scanner_.offset();
  try {
    if (scanner_.done()) {
      builder_.add_comments(scanner_);
      return false;
    }
    begin = scanner_.offset();
    read_statement();
  } catch (const SyntaxError& error) {
    builder_.syntax_error(error);
    // Text before the mistake was read well, and may hold comments with lines that look like statements.
    const std::size_t line = scanner_.text().substr(0, error.range.begin).rfind('\n');
    const std::uint32_t resume = line == std::string_view::npos ? begin : std::max<std::uint32_t>(begin, line);
    builder_.give_up(resume - begin);
    scanner_.recover(resume, [this] { return starts_statement(); });
  }
  return true;
}

void StatementReader::read_all() {
  while (read_next()) {
  }
}

bool StatementReader::at_statement() {
  const std::uint32_t begin = scanner_.skip();
  const bool starts = starts_statement();
  scanner_.seek(begin);
  return starts;
}

Mention StatementReader::expect_mention(std::string_view what) {
  const std::uint32_t begin = scanner_.skip();
  std::string name(scanner_.expect_name(what));
  return {std::move(name), scanner_.range_from(begin)};
}

std::optional<Mention> StatementReader::accept_literal(std::string_view quotes, const Scanner::EscapeReader& escape) {
  const std::uint32_t begin = scanner_.skip();
  std::optional<std::string> text = scanner_.accept_quoted(quotes, escape);
  if (!text) return std::nullopt;
  return Mention{std::move(*text), scanner_.range_from(begin)};
}

StatementReader::Alternative StatementReader::read_sequence() {
  const std::uint32_t before = scanner_.range_from(0).end;
  const std::uint32_t begin = scanner_.skip();
  std::vector<Expr> terms;
  while (std::optional<Expr> term = accept_term()) terms.push_back(std::move(*term));
  const SourceRange range = terms.empty() ? SourceRange{file_, before, before} : scanner_.range_from(begin);
  return {Expr::sequence(std::move(terms), range), range};
}

std::vector<StatementReader::Alternative> StatementReader::read_alternatives() {
  std::vector<Alternative> alternatives;
  do {
    alternatives.push_back(read_sequence());
  } while (accept_bar());
  return alternatives;
}

Expr StatementReader::read_choice() {
  const std::uint32_t begin = scanner_.skip();
  std::vector<Expr> bodies;
  for (Alternative& alternative : read_alternatives()) bodies.push_back(std::move(alternative.body));
  return Expr::choice(std::move(bodies), scanner_.range_from(begin));
}

Expr StatementReader::read_enclosed(std::string_view close) {
  Expr inner = read_choice();
  scanner_.expect(close);
  return inner;
}

Expr StatementReader::read_repeated(std::string_view close, std::uint32_t most, std::uint32_t begin) {
  Expr inner = read_enclosed(close);
  return Expr::repeat(std::move(inner), 0, most, scanner_.range_from(begin));
}

Expr StatementReader::character_range(char32_t first, char32_t last, std::uint32_t begin) {
  if (first > last) scanner_.fail(begin, "expected the lower end of this range first");
  return Expr::one_of(automata::CharSet::range(first, last), scanner_.range_from(begin));
}

void StatementReader::read_comment_as_prose(std::vector<Alternative>& body) {
  SourceRange& range = body.front().range;
  if (body.size() > 1 || range.begin != range.end) return;
  const std::string_view gap = scanner_.text().substr(range.begin, scanner_.skip() - range.begin);
  const std::size_t comment = gap.find_first_of("/(");
  if (comment == std::string_view::npos || says_empty(gap)) return;
  range.end = range.begin + gap.find_last_not_of(" \t\n") + 1;
  range.begin += comment;
  body.front().body = {.kind = ExprKind::Opaque, .range = range};
}

Expr StatementReader::with_suffixes(Expr term, std::uint32_t begin, Scanner::Nested& nested) {
  for (bool first = true;; first = false) {
    scanner_.skip();
    const char suffix = scanner_.peek();
    if (suffix != '?' && suffix != '*' && suffix != '+') return term;
    scanner_.next();
    if (!first) nested.deepen();
    term = Expr::repeat(std::move(term), suffix == '+' ? 1 : 0, suffix == '?' ? 1 : kUnbounded,
                        scanner_.range_from(begin));
  }
}

void StatementReader::expect_statement_end(std::string_view what_else) {
  if (!scanner_.done() && !at_statement()) scanner_.fail_expected(what_else);
}

std::optional<std::uint32_t> StatementReader::indentation() const {
  constexpr std::uint32_t kTabWidth = 8;
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  std::uint32_t width = 0;
  for (std::string_view before = scanner_.text().substr(0, scanner_.offset());
       !before.empty() && !before.ends_with('\n');) {
    const bool no_break = before.ends_with(kNoBreakSpace);
    if (!no_break && std::isspace(static_cast<unsigned char>(before.back())) == 0) return std::nullopt;
    width += before.ends_with('\t') ? kTabWidth : 1;
    before.remove_suffix(no_break ? kNoBreakSpace.size() : 1);
  }
  return width;
}

std::u32string StatementReader::escape_or_backslash(Scanner& scanner) {
  const auto is_one_of = [](char byte, std::string_view bytes) { return bytes.find(byte) != std::string_view::npos; };
  const char letter = scanner.peek();
  const char after = scanner.peek(1);
  const bool escapes = is_one_of(letter, "\"'") ? after != '\0' && !is_one_of(after, " \t\n)]}")
                       : is_one_of(letter, "xuU")
                           ? after == '{' || std::isxdigit(static_cast<unsigned char>(after)) != 0
                           : is_one_of(letter, "\\nrt");
  return escapes ? Scanner::common_escape(scanner) : U"\\";
}

}  // namespace ambilint
