#include "analyzer/readers/other_dialects.h"

#include <array>

namespace ambilint {
namespace {

constexpr auto kGiveaways = std::to_array<std::array<std::string_view, 2>>({
    {"TatSu", "@@grammar"},       {"TatSu", "@@whitespace"},       {"TatSu", "@@comments"},
    {"TatSu", "@@eol_comments"},  {"TatSu", "@@keyword"},          {"TatSu", " $ ;"},
    {"TatSu", " $\n    ;"},       {"Grammar-Kit", "parserClass="}, {"Grammar-Kit", "parserClass ="},
    {"Grammar-Kit", "{pin="},     {"bisonpre", "BISONPRE_"},       {"pegen", " ENDMARKER"},
    {"Aurochs", "Aurochs"},       {"BNFC", "\ncoercions "},        {"BNFC", "\nentrypoints "},
    {"BNFC", "\nterminator "},    {"Coco/R", "\nPRODUCTIONS"},     {"JavaCC", "PARSER_BEGIN"},
    {"GOLD", "\"Start Symbol\""}, {"gocc", "<< import"},           {"ML-Yacc", "\n%pos "},
});

}  // namespace

std::optional<OtherDialect> other_dialect_of(std::string_view text) {
  for (const auto& [name, sign] : kGiveaways) {
    const std::size_t offset = text.find(sign);
    if (offset == std::string_view::npos) continue;
    const std::size_t blanks = sign.find_first_not_of(" \n");
    const std::string_view shown = sign.substr(blanks);
    return OtherDialect{name, shown.substr(0, shown.find('\n')), offset + blanks};
  }
  return std::nullopt;
}

}  // namespace ambilint
