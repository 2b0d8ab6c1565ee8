#include "analyzer/readers/peg/javascript_text.h"

#include <unicode/uchar.h>
#include <unicode/ustring.h>
#include <unicode/utf16.h>

#include <algorithm>
#include <map>

#include "analyzer/readers/peg/peg_reader.h"

namespace ambilint {
namespace {

using automata::CharSet;

std::u16string units_of(std::u32string_view characters) {
  std::u16string units;
  for (const char32_t character : characters) {
    if (character > 0xFFFF) units.push_back(U16_LEAD(character));
    units.push_back(character > 0xFFFF ? U16_TRAIL(character) : static_cast<char16_t>(character));
  }
  return units;
}

/// `convert` is ICU's `u_strToLower` or `u_strToUpper`.
std::u16string in_case(decltype(&u_strToLower) convert, std::u32string_view characters) {
  const std::u16string units = units_of(characters);
  std::u16string result(units.size() * 3, 0);
  UErrorCode status = U_ZERO_ERROR;
  result.resize(convert(result.data(), static_cast<std::int32_t>(result.size()), units.data(),
                        static_cast<std::int32_t>(units.size()), "", &status));
  return result;
}

/// Only a sigma's lower case depends on its neighbours, and only on the nearest letters.
CharSet with_same_lower_case(std::u32string_view characters, std::size_t at) {
  constexpr std::size_t kReach = 16;
  const std::size_t begin = at - std::min(at, kReach);
  std::u32string around(characters.substr(begin, 2 * kReach));
  const std::u16string wanted = in_case(u_strToLower, around);
  const CharSet candidates = CharSet::of(characters[at]).with_case_folded();
  CharSet result;
  for (const auto& [first, last] : candidates.ranges()) {
    for (char32_t other = first; other <= last; ++other) {
      around[at - begin] = other;
      if (other == characters[at] || in_case(u_strToLower, around) == wanted) result |= CharSet::of(other);
    }
  }
  return result;
}

}  // namespace

std::optional<Expr> javascript_string(std::u32string_view characters, bool folded, SourceRange range) {
  if (folded && characters.find_first_of(U"\u0130\u0307") != std::u32string_view::npos) return std::nullopt;
  Expr text{.kind = ExprKind::Sequence, .range = range, .literal = true};
  for (std::size_t at = 0; at < characters.size(); ++at) {
    const CharSet set = folded ? with_same_lower_case(characters, at) : CharSet::of(characters[at]);
    if (characters[at] <= 0xFFFF) {
      text.children.push_back(Expr::one_of(set, range));
    } else {
      // The cases of a letter share their first unit.
      std::ranges::move(code_point_in_units(set, range).children, std::back_inserter(text.children));
    }
  }
  return text;
}

CharSet with_same_upper_case(const CharSet& set) {
  static const std::vector<std::pair<char32_t, char32_t>> uppers = [] {
    std::vector<std::pair<char32_t, char32_t>> pairs;
    for (char32_t unit = 0; unit <= 0xFFFF; ++unit) {
      if (static_cast<char32_t>(u_toupper(static_cast<UChar32>(unit))) == unit) continue;
      const std::u16string upper = in_case(u_strToUpper, {&unit, 1});
      if (upper.size() == 1 && (unit < 0x80 || upper.front() >= 0x80)) pairs.emplace_back(unit, upper.front());
    }
    return pairs;
  }();
  if (set.empty() || set.ranges().back().last < 0x80) return set.with_ascii_case_folded();
  CharSet result = set;
  for (const auto& [unit, upper] : uppers) {
    if (set.contains(unit)) result |= CharSet::of(upper);
  }
  for (const auto& [unit, upper] : uppers) {
    if (result.contains(upper)) result |= CharSet::of(unit);
  }
  return result;
}

Expr code_point_in_units(const CharSet& set, SourceRange range) {
  std::map<char32_t, CharSet> trails_of;
  const CharSet astral = set - CharSet::range(0, 0xFFFF);
  for (const auto& [first, last] : astral.ranges()) {
    for (char32_t from = first; from <= last; from = (from | 0x3FFU) + 1) {
      trails_of[U16_LEAD(from)] |= CharSet::range(U16_TRAIL(from), U16_TRAIL(std::min<char32_t>(last, from | 0x3FFU)));
    }
  }
  std::map<CharSet, CharSet> leads_of;
  for (const auto& [lead, trails] : trails_of) leads_of[trails] |= CharSet::of(lead);

  // In a text, a first unit never stands alone. A second one does, once `.` has taken the first.
  CharSet single = set - astral - CharSet::range(0xD800, 0xDBFF);
  std::vector<Expr> ways;
  ways.reserve(leads_of.size() + 1);
  if (!single.empty() || leads_of.empty()) ways.push_back(Expr::one_of(std::move(single), range));
  for (const auto& [trails, leads] : leads_of) {
    ways.push_back(pair_of(ExprKind::Sequence, Expr::one_of(leads, range), Expr::one_of(trails, range), range));
  }
  return Expr::choice(std::move(ways), range);
}

}  // namespace ambilint
