#include "analyzer/readers/marked/ebnf_slips.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <initializer_list>

namespace ambilint {
namespace {

constexpr std::size_t kLongestSlipQuoted = 80;
constexpr std::string_view kSlipBlanks = " \t\n";

std::string_view without_blanks(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(kSlipBlanks)));
  return text.substr(0, text.find_last_not_of(kSlipBlanks) + 1);
}

std::string_view last_word(std::string_view text) { return text.substr(text.find_last_of(kSlipBlanks) + 1); }

bool starts_with_any(std::string_view text, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts, [&](std::string_view start) { return text.starts_with(start); });
}

/// `[a-z]` or `[abc]+`, as against `[ "else" S ]`.
bool is_character_class(std::string_view line) {
  const std::size_t close = line.find(']');
  if (!line.starts_with('[') || close == std::string_view::npos) return false;
  const std::string_view inside = line.substr(1, close - 1);
  if (inside.starts_with('^') || inside.find('\\') != std::string_view::npos) return true;
  if (inside.find_first_of(" \"'") != std::string_view::npos) return false;
  const bool ranged = inside.size() > 2 && inside[1] == '-';
  return ranged || starts_with_any(line.substr(close + 1), {"+", "*"}) ||
         std::ranges::none_of(inside, [](unsigned char letter) { return std::isalpha(letter) != 0; });
}

std::string form_in_directive(std::string_view before, std::string_view line) {
  const bool quoted = starts_with_any(line, {"\"", "'"});
  const std::string_view directive = before.substr(0, before.find_first_of(kSlipBlanks));
  if (starts_with_any(directive, {"%left", "%right", "%nonassoc", "%precedence"})) {
    if (line.starts_with('<')) return "the tightest level comes first, as in `%precedence mul div > add sub`";
    if (line.starts_with(',')) return fmt::format("only blanks stand between labels, as in `{} add sub`", directive);
    if (!quoted) return {};
    return fmt::format(
        "`{0}` names alternatives, not tokens: give the alternative a label, as in `E ::= op: E {1} E`, "
        "and write `{0} op`",
        directive, line.substr(0, line.find(line.front(), 1) + 1));
  }
  if (directive == "%skip") return R"(write it as in `%skip /#[^\n]*/`; white space is skipped already)";
  if (directive != "%token") return {};
  if (quoted) return "a literal needs no declaration: write it in the rule. A pattern is `%token Name = /[a-z]+/`";
  if (line.starts_with('/')) return fmt::format("write `%token {} = {}`", last_word(before), line);
  return "a token with a pattern is declared as in `%token Name = /[a-z]+/`";
}

std::string form_in_rule(std::string_view before, std::string_view line) {
  const std::size_t arrow = before.find("::=");
  const bool is_range = line.starts_with("..") || (line.starts_with('-') && before.ends_with('"'));
  if (line.starts_with('/') || is_character_class(line) || is_range) {
    if (is_range || arrow == std::string_view::npos || arrow + 3 != before.size()) {
      return "rules are made of tokens, not characters: declare one, as in `%token Name = /[a-z]+/`, and use its name";
    }
    std::string pattern(line);
    if (!line.starts_with('/')) {
      for (std::size_t at = 0; (at = pattern.find(" [", at)) != std::string::npos;) pattern.erase(at, 1);
      pattern = '/' + pattern + '/';
    }
    return fmt::format("a pattern makes a token, not a rule: write `%token {} = {}`",
                       without_blanks(before.substr(0, arrow)), pattern);
  }
  if (starts_with_any(line, {"=", ":", "->", ">", "<-", "→"})) {
    const std::string_view name = last_word(before.substr(0, before.find_last_not_of("-: ") + 1));
    return fmt::format("a rule begins `{} ::=`", name.empty() ? "Name" : name);
  }
  if (line.starts_with('[')) return "write what is optional as `( … )?`";
  if (line.starts_with('{')) return "write what repeats as `( … )*`; there are no actions";
  if (line.starts_with('<')) return "names have no angle brackets, and a literal stands in quotes, as in `\"<\"`";
  if (line.starts_with('#'))
    return "a comment begins `//`, and a label stands before its alternative: `add: E \"+\" E`";
  if (line.starts_with(',')) return "only blanks stand between the parts of a sequence; a literal comma is `\",\"`";
  return {};
}

}  // namespace

std::string right_form(std::string_view before, std::string_view rest) {
  std::string_view line = rest.substr(0, rest.find('\n'));
  line = without_blanks(line.substr(0, line.find(" //")));
  if (line.ends_with(';')) line = without_blanks(line.substr(0, line.size() - 1));
  if (line.size() > kLongestSlipQuoted) line = line.substr(0, std::min(line.find(' '), std::size_t{1}));
  if (line.starts_with("%empty")) return "write the empty alternative as `()`";
  if (line.starts_with("%prec ")) return "give the alternative a label, and rank that, as in `%precedence neg > mul`";
  before = without_blanks(before);
  return before.starts_with('%') ? form_in_directive(before, line) : form_in_rule(before, line);
}

}  // namespace ambilint
