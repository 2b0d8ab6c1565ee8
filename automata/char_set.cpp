#include "automata/char_set.h"

#include <fmt/format.h>
#include <unicode/uchar.h>
#include <unicode/uset.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <map>
#include <memory>

#include "automata/utf8.h"

namespace ambilint::automata {
namespace {

constexpr char32_t kLastAscii = 0x7F;

/// `bounds` holds the first and last character of each range in turn.
CharSet from_bounds(std::string_view bounds) {
  CharSet result;
  for (std::size_t at = 0; at < bounds.size(); at += 2) result |= CharSet::range(bounds[at], bounds[at + 1]);
  return result;
}

/// Walks ICU's table directly, which is many times quicker than its general property lookup.
CharSet general_categories(std::uint32_t mask) {
  struct Search {
    std::uint32_t mask;
    mutable CharSet found;
  };
  const Search search{mask, {}};
  u_enumCharTypes(
      [](const void* context, UChar32 start, UChar32 limit, UCharCategory category) -> UBool {
        const auto* state = static_cast<const Search*>(context);
        if ((U_MASK(category) & state->mask) != 0) state->found |= CharSet::range(start, limit - 1);
        return 1;
      },
      &search);
  return search.found;
}

std::optional<CharSet> icu_property(std::string_view property, std::string_view value) {
  const std::u16string wide_property(property.begin(), property.end());
  const std::u16string wide_value(value.begin(), value.end());
  const std::unique_ptr<USet, decltype(&uset_close)> set(uset_openEmpty(), &uset_close);
  UErrorCode status = U_ZERO_ERROR;
  uset_applyPropertyAlias(set.get(), wide_property.c_str(), -1, wide_value.c_str(), -1, &status);
  if (U_FAILURE(status) != 0) return std::nullopt;
  CharSet result;
  for (std::int32_t item = 0; item < uset_getItemCount(set.get()); ++item) {
    UChar32 first = 0;
    UChar32 last = 0;
    if (uset_getItem(set.get(), item, &first, &last, nullptr, 0, &status) != 0) break;  // strings follow the ranges
    result |= CharSet::range(first, last);
  }
  return result;
}

struct Folding {
  char32_t from;
  char32_t to;
};

const std::vector<Folding>& simple_foldings() {
  static const std::vector<Folding> foldings = [] {
    constexpr UChar32 kEndOfCasedPlanes = 0x20000;
    std::vector<Folding> all;
    for (UChar32 character = 0; character < kEndOfCasedPlanes; ++character) {
      const UChar32 folded = u_foldCase(character, U_FOLD_CASE_DEFAULT);
      if (folded != character) all.push_back({static_cast<char32_t>(character), static_cast<char32_t>(folded)});
    }
    return all;
  }();
  return foldings;
}

bool is_visible(char32_t character) {
  constexpr std::uint32_t kVisible = U_GC_L_MASK | U_GC_N_MASK | U_GC_P_MASK | U_GC_S_MASK;
  return (U_GET_GC_MASK(static_cast<UChar32>(character)) & kVisible) != 0;
}

void append_escaped(std::string& text, char32_t character, std::u32string_view special) {
  constexpr std::u32string_view kControls = U"\n\r\t";
  if (const auto control = kControls.find(character); control != std::u32string_view::npos) {
    text += {'\\', "nrt"[control]};
  } else if (character == ' ' || is_visible(character)) {
    if (special.find(character) != std::u32string_view::npos) text += '\\';
    append_utf8(text, character);
  } else {
    text += fmt::format("\\u{{{:X}}}", static_cast<std::uint32_t>(character));
  }
}

}  // namespace

CharSet CharSet::of(char32_t character) { return range(character, character); }

CharSet CharSet::range(char32_t first, char32_t last) {
  CharSet result;
  last = std::min(last, kMaxCodePoint);
  if (first <= last) result.ranges_.push_back({first, last});
  return result;
}

CharSet CharSet::any() { return range(0, kMaxCodePoint); }

std::optional<CharSet> CharSet::unicode_property(std::string_view name) {
  if (name.empty()) return std::nullopt;
  if (const auto equals = name.find('='); equals != std::string_view::npos) {
    return icu_property(name.substr(0, equals), name.substr(equals + 1));
  }
  const std::string terminated(name == "L&" ? "LC" : name);
  const std::int32_t mask = u_getPropertyValueEnum(UCHAR_GENERAL_CATEGORY_MASK, terminated.c_str());
  if (mask != UCHAR_INVALID_CODE) return general_categories(mask);
  if (auto found = icu_property(name, "")) return found;
  if (name.starts_with("In")) return icu_property("Block", name.substr(2));
  return std::nullopt;
}

std::optional<CharSet> CharSet::posix_class(std::string_view name) {
  using namespace std::string_view_literals;
  constexpr std::array<std::pair<std::string_view, std::string_view>, 14> kClasses{{
      {"alnum", "09AZaz"},
      {"alpha", "AZaz"},
      {"ascii", "\0\x7F"sv},
      {"blank", "\t\t  "},
      {"cntrl", "\0\x1F\x7F\x7F"sv},
      {"digit", "09"},
      {"graph", "!~"},
      {"lower", "az"},
      {"print", " ~"},
      {"punct", "!/:@[`{~"},
      {"space", "\t\r  "},
      {"upper", "AZ"},
      {"word", "09AZ__az"},
      {"xdigit", "09AFaf"},
  }};
  for (const auto& [known, bounds] : kClasses) {
    if (known == name) return from_bounds(bounds);
  }
  return std::nullopt;
}

CharSet CharSet::operator|(const CharSet& other) const {
  CharSet result = *this;
  return result |= other;
}

CharSet& CharSet::operator|=(const CharSet& other) {
  if (other.empty()) return *this;
  // Sets are mostly built in ascending order, and then only the end changes.
  std::vector<CharRange> pending;
  if (!empty() && other.ranges_.front().first <= ranges_.back().first) {
    std::ranges::merge(ranges_, other.ranges_, std::back_inserter(pending), std::less<>());
    ranges_.clear();
  }
  for (const CharRange next : pending.empty() ? other.ranges_ : pending) {
    if (!empty() && next.first <= ranges_.back().last + 1) {
      ranges_.back().last = std::max(ranges_.back().last, next.last);
    } else {
      ranges_.push_back(next);
    }
  }
  return *this;
}

CharSet CharSet::operator&(const CharSet& other) const {
  CharSet result;
  auto mine = ranges_.begin();
  auto theirs = other.ranges_.begin();
  while (mine != ranges_.end() && theirs != other.ranges_.end()) {
    const CharRange common{std::max(mine->first, theirs->first), std::min(mine->last, theirs->last)};
    if (common.first <= common.last) result.ranges_.push_back(common);
    ++(mine->last < theirs->last ? mine : theirs);
  }
  return result;
}

CharSet CharSet::operator-(const CharSet& other) const { return *this & ~other; }

CharSet CharSet::operator~() const {
  CharSet result;
  char32_t next = 0;
  for (const auto& [first, last] : ranges_) {
    if (next < first) result.ranges_.push_back({next, first - 1});
    next = last + 1;
  }
  if (next <= kMaxCodePoint) result.ranges_.push_back({next, kMaxCodePoint});
  return result;
}

CharSet CharSet::with_ascii_case_folded() const {
  CharSet result = *this;
  for (const auto& [first, last] : ranges_) {
    if (first > 'z') break;
    for (const auto [from, to] : {Folding{'a', 'A'}, Folding{'A', 'a'}}) {
      const char32_t low = std::max(first, from);
      const char32_t high = std::min<char32_t>(last, from + ('z' - 'a'));
      if (low <= high) result |= range(low - from + to, high - from + to);
    }
  }
  return result;
}

CharSet CharSet::with_case_folded() const {
  if (empty() || ranges_.back().last <= kLastAscii) {
    CharSet result = with_ascii_case_folded();
    if (result.contains('s')) result |= of(U'\u017F');  // the long s
    if (result.contains('k')) result |= of(U'\u212A');  // the Kelvin sign
    return result;
  }
  CharSet result = *this;
  for (const auto [from, to] : simple_foldings()) {
    if (contains(from) && !result.contains(to)) result |= of(to);
  }
  for (const auto [from, to] : simple_foldings()) {
    if (result.contains(to) && !result.contains(from)) result |= of(from);
  }
  return result;
}

bool CharSet::contains(char32_t character) const {
  const auto found = std::ranges::lower_bound(ranges_, character, {}, &CharRange::last);
  return found != ranges_.end() && found->first <= character;
}

std::optional<char32_t> CharSet::example() const {
  static constexpr std::array<CharRange, 12> kBestFirst{{{'a', 'z'},
                                                         {'1', '9'},
                                                         {'0', '0'},
                                                         {'A', 'Z'},
                                                         {'_', '_'},
                                                         {'*', '/'},
                                                         {'!', '~'},
                                                         {' ', ' '},
                                                         {'\n', '\n'},
                                                         {'\t', '\t'},
                                                         {U'\u00E0', 0xD7FF},
                                                         {U'\u00A1', U'\u00DF'}}};
  const auto first_in = [&](CharRange wanted) -> std::optional<char32_t> {
    const auto found = std::ranges::lower_bound(ranges_, wanted.first, {}, &CharRange::last);
    if (found == ranges_.end() || found->first > wanted.last) return std::nullopt;
    return std::max(found->first, wanted.first);
  };
  for (const CharRange wanted : kBestFirst) {
    if (const auto found = first_in(wanted)) return found;
  }
  for (const CharRange wanted : {CharRange{'\r', '\r'}, {0xE000, kMaxCodePoint}, {1, 0xA0}, {0, 0}}) {
    if (const auto found = first_in(wanted)) return found;
  }
  return std::nullopt;
}

std::string CharSet::describe() const {
  constexpr std::size_t kMostRangesShown = 12;
  if (*this == any()) return "any character";
  std::string text;
  if (ranges_.size() == 1 && ranges_[0].first == ranges_[0].last) {
    append_escaped(text, ranges_[0].first, U"'\\");
    return "'" + text + "'";
  }
  const bool negated = contains(0) && contains(kMaxCodePoint);
  const CharSet listed = negated ? ~*this : *this;
  for (std::size_t at = 0; at < std::min(listed.ranges_.size(), kMostRangesShown); ++at) {
    const auto [first, last] = listed.ranges_[at];
    append_escaped(text, first, U"]^-\\");
    if (last > first + 1) text += '-';
    if (last > first) append_escaped(text, last, U"]^-\\");
  }
  return (negated ? "[^" : "[") + text + (listed.ranges_.size() > kMostRangesShown ? "…]" : "]");
}

CharPartition partition(std::span<const CharSet> sets) {
  // Sweeps over the places where a set begins or ends; stretches inside the same sets are one class.
  std::vector<std::pair<char32_t, std::uint32_t>> changes;
  for (std::uint32_t set = 0; set < sets.size(); ++set) {
    for (const auto& [first, last] : sets[set].ranges()) {
      changes.emplace_back(first, set);
      changes.emplace_back(last + 1, set);
    }
  }
  std::ranges::sort(changes);
  CharPartition result{.classes_of = std::vector<std::vector<std::uint32_t>>(sets.size())};
  std::map<std::vector<std::uint32_t>, std::uint32_t> class_ids;
  std::vector<std::uint32_t> inside;
  for (std::size_t at = 0; at + 1 < changes.size(); ++at) {
    const auto [place, set] = changes[at];
    const auto slot = std::ranges::lower_bound(inside, set);
    if (slot != inside.end() && *slot == set) {
      inside.erase(slot);
    } else {
      inside.insert(slot, set);
    }
    const char32_t next_place = changes[at + 1].first;
    if (next_place == place || inside.empty()) continue;
    const auto [entry, is_new] = class_ids.try_emplace(inside, result.classes.size());
    if (is_new) {
      result.classes.emplace_back();
      for (const std::uint32_t member : inside) result.classes_of[member].push_back(entry->second);
    }
    result.classes[entry->second] |= CharSet::range(place, next_place - 1);
  }
  return result;
}

}  // namespace ambilint::automata
