#include "analyzer/readers/yacc/thin_reader.h"

#include <fmt/core.h>

namespace ambilint::yacc {

std::optional<Symbol> ThinReader::accept_symbol() {
  const std::uint32_t begin = scanner_.skip();
  const std::optional<std::string> text = scanner_.accept_quoted("'\"", Scanner::common_escape);
  std::string key = text ? fmt::format("'{}'", *text) : std::string(scanner_.accept_name());
  if (key.empty()) return std::nullopt;
  const SourceRange range = scanner_.range_from(begin);
  return Symbol{std::move(key), builder_.sources().text(range), range};
}

Symbol ThinReader::expect_symbol(std::string_view what) {
  std::optional<Symbol> symbol = accept_symbol();
  if (!symbol) scanner_.fail_expected(what);
  return std::move(*symbol);
}

std::optional<Associativity> ThinReader::associativity_named(std::string_view word) {
  if (word == "left") return Associativity::Left;
  if (word == "right") return Associativity::Right;
  return word == "nonassoc" ? std::optional(Associativity::NonAssociative) : std::nullopt;
}

void ThinReader::expect_conflicts(std::uint32_t begin) {
  const std::optional<std::uint32_t> count = scanner_.accept_count();
  if (!count) scanner_.fail_expected("a number");
  builder_.grammar().conventions.expected_conflicts.emplace().shift_reduce = *count;
  builder_.grammar().declarations.push_back(
      {Declaration::Kind::ExpectShiftReduce, scanner_.range_from(begin), kNone, *count});
}

yacc::Alternative ThinReader::empty_alternative(const Symbol& rule) const {
  return {.rule = rule, .range = scanner_.range_from(scanner_.offset() - 1)};
}

void ThinReader::append(yacc::Alternative& alternative, Symbol symbol) const {
  alternative.range = scanner_.range_from(alternative.symbols.empty() ? symbol.range.begin : alternative.range.begin);
  alternative.symbols.push_back(std::move(symbol));
}

void ThinReader::set_precedence(yacc::Alternative& alternative, std::uint32_t begin) {
  alternative.precedence = expect_symbol("the token whose precedence this has");
  yacc_.declared.push_back(*alternative.precedence);
  alternative.declarations = {{Declaration::Kind::ProductionPrecedence, scanner_.range_from(begin)}};
}

}  // namespace ambilint::yacc
