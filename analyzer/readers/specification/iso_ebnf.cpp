// ISO 14977 EBNF, with its other spellings of brackets and bars. Names may hold blanks, and as in practice, hyphens.
#include <cctype>

#include "analyzer/readers/notation_readers.h"
#include "analyzer/readers/specification/specification.h"
#include "analyzer/readers/specification/token_level.h"

namespace ambilint {
namespace {

std::string without_blanks(std::string_view name) {
  std::string key(name);
  std::erase(key, ' ');
  return key;
}

class IsoFile : public StatementReader {
 public:
  IsoFile(Specification& specification, FileId file)
      : StatementReader(specification.builder, file, {.comments = {{"(*", "*)", true}}}),
        specification_(specification) {}

 private:
  bool starts_statement() override { return accept_words(Reach::Line) && scanner_.looking_at("="); }

  bool accept_bar() override {
    return scanner_.accept("|") || scanner_.accept("!") || (!scanner_.looking_at("/)") && scanner_.accept("/"));
  }

  void read_statement() override {
    const std::optional<Mention> name = accept_words(Reach::Line);
    if (!name) scanner_.fail_expected("the name of a rule");
    scanner_.expect("=");
    const RuleId rule = specification_.define(*name);
    std::vector<Alternative> alternatives = read_alternatives();
    read_comment_as_prose(alternatives);
    if (!scanner_.accept(";") && !scanner_.accept(".")) scanner_.fail_expected("`,`, `|` or `;`");
    specification_.add_alternatives(rule, std::move(alternatives));
  }

  enum class Reach { Line, Rule };

  std::optional<Mention> accept_words(Reach reach) {
    const std::uint32_t begin = scanner_.skip();
    std::string name(scanner_.accept_name());
    if (name.empty()) return std::nullopt;
    const auto is_alphanumeric = [](char byte) { return std::isalnum(static_cast<unsigned char>(byte)) != 0; };
    for (std::size_t length = 0; length != name.size();) {
      length = name.size();
      const std::uint32_t end = scanner_.offset();
      std::string separator = is_alphanumeric(scanner_.peek(1)) && scanner_.take("-") ? "-" : "";
      if (scanner_.skip() > end && separator.empty()) {
        if (indentation() && (reach == Reach::Line || at_statement())) break;
        separator = " ";
      }
      const std::uint32_t word = scanner_.offset();
      while (std::isdigit(static_cast<unsigned char>(scanner_.peek())) != 0) scanner_.next();
      if (scanner_.offset() == word) scanner_.accept_name();
      if (scanner_.offset() > word)
        name += separator + std::string(scanner_.text().substr(word, scanner_.offset() - word));
    }
    return Mention{std::move(name), scanner_.range_from(begin)};
  }

  /// A term may be empty, so commas may stand anywhere; but a term follows only a comma or the start.
  std::optional<Expr> accept_term() override {
    const std::uint32_t end_of_last = scanner_.range_from(0).end;
    bool separated = end_of_last != end_of_term_;
    while (scanner_.accept(",")) separated = true;
    if (!separated || at_statement()) return std::nullopt;

    const std::uint32_t begin = scanner_.offset();
    Scanner::Nested nested(scanner_);
    std::optional<Expr> term = accept_factor();
    while (term && scanner_.accept("-")) {
      nested.deepen();
      std::optional<Expr> removed = accept_factor();
      const SourceRange range = scanner_.range_from(begin);
      if (!removed && term->kind == ExprKind::Repeat && term->max == kUnbounded) {
        term->min = 1;
      } else {
        term = Expr::difference(std::move(*term), std::move(removed).value_or(Expr::sequence({}, range)), range);
      }
    }
    if (term) end_of_term_ = scanner_.range_from(0).end;
    return term;
  }

  std::optional<Expr> accept_factor() {
    const std::uint32_t begin = scanner_.skip();
    const std::optional<std::uint32_t> count = scanner_.accept_count();
    if (!count) return accept_primary();
    scanner_.expect("*");
    std::optional<Expr> primary = accept_primary();
    if (!primary) scanner_.fail_expected("something to repeat");
    return Expr::repeat(std::move(*primary), *count, *count, scanner_.range_from(begin));
  }

  std::optional<Expr> accept_primary() {
    const std::uint32_t begin = scanner_.skip();
    if (scanner_.take("[")) return read_repeated("]", 1, begin);
    if (scanner_.take("(/")) return read_repeated("/)", 1, begin);
    if (scanner_.take("{")) return read_repeated("}", kUnbounded, begin);
    if (scanner_.take("(:")) return read_repeated(":)", kUnbounded, begin);
    if (scanner_.take("(")) return read_enclosed(")");
    if (scanner_.take("?")) {
      scanner_.skip_past(begin, "?");
      return prose(scanner_.range_from(begin));
    }
    if (const std::optional<Mention> literal = accept_literal("\"'")) return Expr::text(literal->text, literal->range);
    const std::optional<Mention> name = accept_words(Reach::Rule);
    return name ? std::optional(builder_.reference(name->text, name->range)) : std::nullopt;
  }

  Specification& specification_;
  std::uint32_t end_of_term_ = kNone;
};

}  // namespace

ReadResult read_iso_ebnf(std::span<const FileId> files, Sources& sources) {
  Specification specification(sources, without_blanks);
  for (const FileId file : files) IsoFile(specification, file).read_all();
  specification.split_hyphenated_names();
  return over_guessed_level(std::move(specification).resolve(reports::Level::Warning), sources);
}

}  // namespace ambilint
