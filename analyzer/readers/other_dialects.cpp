#include "analyzer/readers/other_dialects.h"

#include <array>

namespace ambilint {
namespace {

struct Giveaway {
  std::string_view dialect;
  std::string_view sign;
  bool is_enough = false;
};

constexpr auto kGiveaways = std::to_array<Giveaway>({
    {"TatSu", "@@grammar", true},
    {"TatSu", "@@whitespace", true},
    {"TatSu", "@@comments", true},
    {"TatSu", "@@eol_comments", true},
    {"TatSu", "@@keyword", true},
    {"TatSu", " $ ;"},
    {"TatSu", " $\n    ;"},
    {"Grammar-Kit", "parserClass=", true},
    {"Grammar-Kit", "parserClass =", true},
    {"Grammar-Kit", " tokens=[", true},
    {"Grammar-Kit", " tokens = [", true},
    {"Grammar-Kit", "{pin=", true},
    {"bisonpre", "BISONPRE_", true},
    {"pegen", " ENDMARKER"},
    {"Aurochs", "Aurochs"},
    {"BNFC", "\ncoercions "},
    {"BNFC", "\nentrypoints "},
    {"BNFC", "\nterminator "},
    {"Coco/R", "\nPRODUCTIONS"},
    {"JavaCC", "PARSER_BEGIN"},
    {"GOLD", "\"Start Symbol\""},
    {"gocc", "<< import"},
    {"ML-Yacc", "\n%pos "},
});

}  // namespace

std::optional<OtherDialect> other_dialect_of(std::string_view text, bool is_unreadable) {
  for (const auto& [name, sign, is_enough] : kGiveaways) {
    const std::size_t offset = is_enough || is_unreadable ? text.find(sign) : std::string_view::npos;
    if (offset == std::string_view::npos) continue;
    const std::size_t blanks = sign.find_first_not_of(" \n");
    const std::string_view shown = sign.substr(blanks);
    return OtherDialect{name, shown.substr(0, shown.find('\n')), offset + blanks};
  }
  return std::nullopt;
}

}  // namespace ambilint
