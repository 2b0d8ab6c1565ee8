// Happy, the Yacc of Haskell.
#include <fmt/core.h>

#include "analyzer/readers/notation_readers.h"
#include "analyzer/readers/yacc/templates.h"
#include "analyzer/readers/yacc/thin_reader.h"

namespace ambilint::yacc {
namespace {

class HappyReader : public ThinReader {
 public:
  HappyReader(YaccFile& yacc, Templates& templates, GrammarBuilder& builder, FileId file)
      : ThinReader(yacc, builder, file, {.comments = {{"--"}, {"{-", "-}", true}}, .name_punctuation = "_'"}),
        templates_(templates) {}

 private:
  bool starts_statement() override {
    return scanner_.looking_at("%%") || (in_rules_ ? starts_rule() : scanner_.looking_at("%"));
  }

  bool starts_rule() {
    if (scanner_.accept_name().empty()) return false;
    if (scanner_.accept("(")) {
      while (!scanner_.accept_name().empty() && scanner_.accept(",")) continue;
      if (!scanner_.accept(")")) return false;
    }
    return scanner_.looking_at(":");
  }

  void read_statement() override {
    const std::uint32_t begin = scanner_.skip();
    if (scanner_.looking_at("{")) return skip_haskell();
    if (scanner_.accept("%%")) {
      in_rules_ = true;
    } else if (in_rules_) {
      read_rule();
    } else {
      scanner_.expect("%");
      read_declaration(scanner_.expect_name("the name of a directive"), begin);
    }
  }

  /// As Happy does, it counts braces, and knows strings and characters but no comments.
  void skip_haskell() {
    const std::uint32_t begin = scanner_.offset();
    for (std::uint32_t depth = 0;;) {
      if (scanner_.at_end()) scanner_.fail(begin, "expected `}` to close this code");
      const char32_t character = scanner_.next();
      if (character == '{') ++depth;
      if (character == '}' && --depth == 0) return;
      if (character == '"') {
        while (!scanner_.at_end() && scanner_.peek() != '\n' && !scanner_.take("\"")) {
          if (scanner_.next() == '\\' && !scanner_.at_end()) scanner_.next();
        }
      } else if (character == '\'' && scanner_.peek(scanner_.peek() == '\\' ? 2 : 1) == '\'') {
        scanner_.seek(scanner_.offset() + (scanner_.peek() == '\\' ? 3 : 2));
      }
    }
  }

  void expect_haskell() {
    if (!scanner_.looking_at("{")) scanner_.fail_expected("code in braces");
    skip_haskell();
  }

  void read_declaration(std::string_view name, std::uint32_t begin) {
    if (name == "expect") return expect_conflicts(begin);
    if (const std::optional<Associativity> lean = associativity_named(name)) {
      ++levels_;
      while (const std::optional<Symbol> token = accept_symbol()) yacc_.rank(*token, {levels_, *lean});
    } else if (name == "token") {
      while (const std::optional<Symbol> token = accept_symbol()) {
        yacc_.declared.push_back(*token);
        expect_haskell();
      }
    } else if (name == "name" || name == "partial") {
      scanner_.expect_name("the name of the parser");
      if (const std::optional<Symbol> start = accept_symbol()) yacc_.starts.push_back(*start);
    } else if (kCodeDirectives.find(fmt::format(" {} ", name)) != std::string_view::npos) {
      if (scanner_.peek() == '.') scanner_.next();
      for (scanner_.accept_name(); scanner_.looking_at("{");) skip_haskell();
    } else {
      scanner_.fail(begin, fmt::format("Happy has no directive `%{}`", name));
    }
  }

  Symbol applied(Symbol symbol) {
    const Scanner::Nested nested(scanner_);
    if (symbol.quoted() || !scanner_.accept("(")) return symbol;
    do {
      symbol.arguments.push_back(applied(expect_symbol("a symbol")));
    } while (scanner_.accept(","));
    scanner_.expect(")");
    symbol.range = scanner_.range_from(symbol.range.begin);
    return symbol;
  }

  void read_rule() {
    const Symbol head = applied(expect_symbol("the name of a rule"));
    if (scanner_.accept("::")) {
      expect_haskell();
      scanner_.accept(";");
      if (!scanner_.looking_at(":")) applied(expect_symbol("the name of the rule again, or `:`"));
    }
    scanner_.expect(":");
    std::vector<yacc::Alternative> alternatives;
    do {
      yacc::Alternative& alternative = alternatives.emplace_back(empty_alternative(head));
      while (std::optional<Symbol> symbol = accept_symbol()) append(alternative, applied(std::move(*symbol)));
      if (const std::uint32_t begin = scanner_.skip(); scanner_.accept_word("%prec"))
        set_precedence(alternative, begin);
      alternative.yields_to_shifts = scanner_.accept_word("%shift");
      expect_haskell();
      scanner_.accept(";");
    } while (scanner_.accept("|"));
    if (!head.arguments.empty()) return templates_.define(head, std::move(alternatives));
    yacc_.rule_names.push_back(head);
    std::ranges::move(alternatives, std::back_inserter(yacc_.alternatives));
  }

  static constexpr std::string_view kCodeDirectives =
      " attribute attributetype error errorhandlertype importedidentity lexer monad tokentype ";
  Templates& templates_;
  bool in_rules_ = false;
  std::uint32_t levels_ = 0;
};

}  // namespace
}  // namespace ambilint::yacc

namespace ambilint {

ReadResult read_happy(std::span<const FileId> files, Sources& sources) {
  GrammarBuilder builder(sources);
  yacc::YaccFile grammar;
  grammar.generator.name = "Happy";
  grammar.generator.ranks_reductions = true;
  grammar.generator.counts = Generator::Counts::UnshiftedTokens;
  yacc::Templates templates;
  for (const FileId file : files) yacc::HappyReader(grammar, templates, builder, file).read_all();
  templates.expand(grammar, builder);
  return yacc::model_of(std::move(grammar), std::move(builder));
}

}  // namespace ambilint
