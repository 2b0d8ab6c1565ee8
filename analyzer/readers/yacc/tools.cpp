#include "analyzer/readers/yacc/tools.h"

#include <algorithm>
#include <initializer_list>

namespace ambilint::yacc {
namespace {

bool has_line_with(std::string_view text, std::initializer_list<std::string_view> beginnings) {
  for (std::size_t at = text.find_first_not_of(" \t\n"); at != std::string_view::npos;
       at = text.find_first_not_of(" \t\n", text.find('\n', at))) {
    const auto begins = [&](std::string_view beginning) { return text.substr(at).starts_with(beginning); };
    if (std::ranges::any_of(beginnings, begins)) return true;
  }
  return false;
}

}  // namespace

std::string_view tool_of(std::string_view text) {
  const auto has_any = [&](std::initializer_list<std::string_view> parts) {
    return std::ranges::any_of(parts, [&](std::string_view part) { return text.find(part) != std::string_view::npos; });
  };
  if (has_line_with(text, {"%tokentype"})) return "happy";
  if (!has_any({"%%"}) || has_line_with(text, {"%token_type", "%token_prefix", "%syntax_error", "---- inner"})) {
    if (has_line_with(text, {"class "}) && has_line_with(text, {"rule\n", "rule "})) return "racc";
    if (has_any({"::="})) return "lemon";
  }
  if (has_line_with(text, {"%grmtools", "%avoid_insert", "%epp", "%actiontype"}) ||
      (has_any({"-> Result<"}) && !has_line_with(text, {"%{", "%code"}))) {
    return "grmtools";
  }
  if (has_line_with(text, {"%lex\n", "%lex ", "%ebnf"})) return "jison";
  const bool is_for_c = has_line_with(text, {"%token", "%union", "%term", "#include"}) || has_any({"yylex", "yyerror"});
  return !is_for_c && has_any({"return $", "yytext", "$$ = [", "$$ = {", "$$ = new ", "yy."}) ? "jison" : "bison";
}

}  // namespace ambilint::yacc
