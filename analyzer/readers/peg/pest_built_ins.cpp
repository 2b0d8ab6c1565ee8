#include "analyzer/readers/peg/pest_built_ins.h"

#include <fmt/core.h>
#include <unicode/uchar.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "analyzer/readers/peg/peg_reader.h"

namespace ambilint {
namespace {

using automata::CharSet;

constexpr std::string_view kBinaryProperties =
    " ALPHABETIC BIDI_CONTROL CASE_IGNORABLE CASED CHANGES_WHEN_CASEFOLDED CHANGES_WHEN_CASEMAPPED "
    "CHANGES_WHEN_LOWERCASED CHANGES_WHEN_TITLECASED CHANGES_WHEN_UPPERCASED DASH DEFAULT_IGNORABLE_CODE_POINT "
    "DEPRECATED DIACRITIC EMOJI EMOJI_COMPONENT EMOJI_MODIFIER EMOJI_MODIFIER_BASE EMOJI_PRESENTATION "
    "EXTENDED_PICTOGRAPHIC EXTENDER GRAPHEME_BASE GRAPHEME_EXTEND GRAPHEME_LINK HEX_DIGIT HYPHEN "
    "IDS_BINARY_OPERATOR IDS_TRINARY_OPERATOR ID_CONTINUE ID_START IDEOGRAPHIC JOIN_CONTROL "
    "LOGICAL_ORDER_EXCEPTION LOWERCASE MATH NONCHARACTER_CODE_POINT OTHER_ALPHABETIC "
    "OTHER_DEFAULT_IGNORABLE_CODE_POINT OTHER_GRAPHEME_EXTEND OTHER_ID_CONTINUE OTHER_ID_START OTHER_LOWERCASE "
    "OTHER_MATH OTHER_UPPERCASE PATTERN_SYNTAX PATTERN_WHITE_SPACE PREPENDED_CONCATENATION_MARK QUOTATION_MARK "
    "RADICAL REGIONAL_INDICATOR SENTENCE_TERMINAL SOFT_DOTTED TERMINAL_PUNCTUATION UNIFIED_IDEOGRAPH UPPERCASE "
    "VARIATION_SELECTOR WHITE_SPACE XID_CONTINUE XID_START ";

bool is_binary_property(std::string_view name) {
  return kBinaryProperties.find(fmt::format(" {} ", name)) != std::string_view::npos;
}

/// Whether `name` is the long name of a value of `property`, in capitals. pest has none of Unicode's other aliases.
bool names_value_of(UProperty property, const std::string& name) {
  const std::int32_t value = u_getPropertyValueEnum(property, name.c_str());
  if (value == UCHAR_INVALID_CODE) return false;
  const char* const known = u_getPropertyValueName(property, value, U_LONG_PROPERTY_NAME);
  return known != nullptr &&
         std::ranges::equal(std::string_view(known), name, [](char a, char b) { return std::toupper(a) == b; });
}

std::optional<CharSet> built_in_class(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 10> kRanges{{{"ASCII_DIGIT", "09"},
                                                                                   {"ASCII_NONZERO_DIGIT", "19"},
                                                                                   {"ASCII_BIN_DIGIT", "01"},
                                                                                   {"ASCII_OCT_DIGIT", "07"},
                                                                                   {"ASCII_HEX_DIGIT", "09afAF"},
                                                                                   {"ASCII_ALPHA_LOWER", "az"},
                                                                                   {"ASCII_ALPHA_UPPER", "AZ"},
                                                                                   {"ASCII_ALPHA", "azAZ"},
                                                                                   {"ASCII_ALPHANUMERIC", "azAZ09"},
                                                                                   {"ASCII", {"\0\x7F", 2}}}};
  if (name == "ANY") return CharSet::any();
  for (const auto& [known, ends] : kRanges) {
    if (name != known) continue;
    CharSet set;
    for (std::size_t at = 0; at < ends.size(); at += 2) set |= CharSet::range(ends[at], ends[at + 1]);
    return set;
  }
  if (is_binary_property(name) || names_value_of(UCHAR_GENERAL_CATEGORY_MASK, std::string(name))) {
    return CharSet::unicode_property(name);
  }
  if (name == "UNKNOWN" || !names_value_of(UCHAR_SCRIPT, std::string(name))) return std::nullopt;
  std::optional<CharSet> script = CharSet::unicode_property(fmt::format("Script={}", name));
  return script && script->empty() ? std::nullopt : script;
}

}  // namespace

std::optional<Expr> pest_built_in(std::string_view name, SourceRange range, RuleId rule, Grammar& grammar) {
  if (name == "SOI") return Expr{.kind = ExprKind::StartOfInput, .range = range};
  if (name == "EOI") return Expr::predicate(ExprKind::Not, Expr::one_of(CharSet::any(), range), range);
  if (name == "NEWLINE") {
    return Expr::choice({Expr::text("\n", range), Expr::text("\r\n", range), Expr::text("\r", range)}, range);
  }
  if (std::optional<CharSet> set = built_in_class(name)) return Expr::one_of(std::move(*set), range);
  if (!is_binary_property(name)) return std::nullopt;
  // ICU has no tables of the `OTHER_` properties, from which Unicode derives the rest.
  return unknown_text_at("a contributory Unicode property", range, rule, grammar);
}

}  // namespace ambilint
