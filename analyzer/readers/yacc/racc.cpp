// Racc, the Yacc of Ruby.
#include <cctype>
#include <utility>

#include "analyzer/readers/notation_readers.h"
#include "analyzer/readers/yacc/templates.h"
#include "analyzer/readers/yacc/thin_reader.h"

namespace ambilint::yacc {
namespace {

class RaccReader : public ThinReader {
 public:
  RaccReader(YaccFile& yacc, GrammarBuilder& builder, FileId file)
      : ThinReader(yacc, builder, file, {.comments = {{"#"}, {"/*", "*/"}}}) {}

 private:
  /// A word is one of Racc's own only at the start of a line.
  bool at_keyword() {
    const std::uint32_t begin = scanner_.skip();
    const bool starts_line = indentation().has_value();
    const std::string word = ' ' + std::string(scanner_.accept_name()) + ' ';
    scanner_.seek(begin);
    return starts_line && (in_rules_ ? word == " end " : kKeywords.find(word) != std::string_view::npos);
  }

  std::optional<Symbol> accept_symbol() override { return at_keyword() ? std::nullopt : ThinReader::accept_symbol(); }

  bool starts_statement() override {
    if (at_keyword() || scanner_.looking_at("----")) return true;
    return in_rules_ && !scanner_.accept_name().empty() && scanner_.looking_at(":");
  }

  void read_statement() override {
    const std::uint32_t begin = scanner_.skip();
    if (scanner_.looking_at("----") || (in_rules_ && at_keyword())) return scanner_.seek(scanner_.text().size());
    if (in_rules_) return read_rule();
    const std::string_view word = scanner_.expect_name("`class`, a declaration or `rule`");
    if (word == "expect") return expect_conflicts(begin);
    if (word == "prechigh" || word == "preclow") return read_table(word == "prechigh");
    if (word == "rule") {
      in_rules_ = true;
    } else if (word == "start") {
      yacc_.starts = {expect_symbol("the name of the start rule")};
    } else if (word == "token") {
      while (const std::optional<Symbol> token = accept_symbol()) yacc_.declared.push_back(*token);
    } else if (word == "convert") {
      while (accept_symbol()) continue;
      scanner_.expect("end");
    } else if (word == "class" || word == "options" || word == "error_on_expect_mismatch") {
      while (accept_symbol() || scanner_.accept("::") || scanner_.accept("<")) continue;
    } else {
      scanner_.fail(begin, "Racc has no such declaration");
    }
  }

  void read_table(bool highest_first) {
    constexpr std::uint32_t kTopLevel = 1U << 24;
    for (std::uint32_t row = 1; !scanner_.accept_word(highest_first ? "preclow" : "prechigh"); ++row) {
      const std::uint32_t begin = scanner_.skip();
      const std::optional<Associativity> lean = associativity_named(scanner_.accept_name());
      if (!lean) scanner_.fail(begin, "expected `left`, `right`, `nonassoc` or the end of the table");
      while (const std::optional<Symbol> token = accept_symbol())
        yacc_.rank(*token, {highest_first ? kTopLevel - row : row, *lean});
    }
  }

  void skip_quoted(char32_t close) {
    for (char32_t character = 0; !scanner_.at_end() && character != close;) {
      character = scanner_.next();
      if (character == '\\' && !scanner_.at_end()) scanner_.next();
    }
  }

  /// A slash begins a regular expression where no value stands before it.
  void skip_ruby() {
    const std::uint32_t begin = scanner_.offset();
    char32_t last = ' ';
    for (std::uint32_t depth = 0;;) {
      if (scanner_.at_end()) scanner_.fail(begin, "expected `}` to close this action");
      const char32_t character = scanner_.next();
      if (character == '{') ++depth;
      if (character == '}' && --depth == 0) return;
      const bool follows_value = last > 0x7F || std::isalnum(static_cast<int>(last)) != 0 || last == ')' || last == ']';
      if (character == '#') skip_quoted('\n');
      if (((character == '"' || character == '\'') && last != '$') ||
          (character == '/' && !follows_value && last != ':'))
        skip_quoted(character);
      if (character > ' ') last = character;
    }
  }

  void read_rule() {
    const Symbol head = expect_symbol("a rule or `end`");
    if (!scanner_.accept("|")) scanner_.expect(":");
    yacc_.rule_names.push_back(head);
    do {
      read_alternative(head);
      scanner_.accept(";");
    } while (scanner_.accept("|"));
  }

  void read_alternative(const Symbol& head) {
    yacc::Alternative alternative = empty_alternative(head);
    std::optional<SourceRange> action;
    const auto keep_action = [&] {
      if (action) append(alternative, {.range = *std::exchange(action, std::nullopt)});
    };
    while (!at_statement()) {
      const std::uint32_t begin = scanner_.offset();
      if (scanner_.looking_at("{")) {
        keep_action();
        skip_ruby();
        action = scanner_.range_from(begin);
      } else if (scanner_.accept("=")) {
        set_precedence(alternative, begin);
      } else if (std::optional<Symbol> symbol = accept_symbol()) {
        keep_action();
        Scanner::Nested nested(scanner_);
        append(alternative, yacc::with_suffixes(std::move(*symbol), scanner_, nested));
      } else {
        break;
      }
    }
    yacc_.alternatives.push_back(std::move(alternative));
  }

  static constexpr std::string_view kKeywords =
      " class convert end error_on_expect_mismatch expect left nonassoc options prechigh preclow right rule start "
      "token ";
  bool in_rules_ = false;
};

}  // namespace
}  // namespace ambilint::yacc

namespace ambilint {

ReadResult read_racc(std::span<const FileId> files, Sources& sources) {
  GrammarBuilder builder(sources);
  yacc::YaccFile grammar{.undefined_names_are_tokens = true};
  grammar.generator.name = "Racc";
  grammar.generator.counts = Generator::Counts::Tokens;
  for (const FileId file : files) yacc::RaccReader(grammar, builder, file).read_all();
  yacc::Templates().expand(grammar, builder);
  return yacc::model_of(std::move(grammar), std::move(builder));
}

}  // namespace ambilint
