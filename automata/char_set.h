// Sets of Unicode code points, and the partition of several into the classes that none of them tells apart.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ambilint::automata {

inline constexpr char32_t kMaxCodePoint = 0x10FFFF;

struct CharRange {
  char32_t first;
  char32_t last;
  auto operator<=>(const CharRange&) const = default;
};

/// Surrogates are members like any other, since some notations match UTF-16 units.
class CharSet {
 public:
  CharSet() = default;
  [[nodiscard]] static CharSet of(char32_t character);
  [[nodiscard]] static CharSet range(char32_t first, char32_t last);
  [[nodiscard]] static CharSet any();
  /// A Unicode general category, script or binary property, loosely matched: `Lu`, `XID_START`, `Script=Greek`.
  [[nodiscard]] static std::optional<CharSet> unicode_property(std::string_view name);
  /// `alpha`, `digit`, `word` and the other POSIX classes, in ASCII.
  [[nodiscard]] static std::optional<CharSet> posix_class(std::string_view name);

  [[nodiscard]] CharSet operator|(const CharSet& other) const;
  [[nodiscard]] CharSet operator&(const CharSet& other) const;
  [[nodiscard]] CharSet operator-(const CharSet& other) const;
  [[nodiscard]] CharSet operator~() const;
  CharSet& operator|=(const CharSet& other);
  auto operator<=>(const CharSet&) const = default;

  [[nodiscard]] CharSet with_ascii_case_folded() const;
  [[nodiscard]] CharSet with_case_folded() const;

  [[nodiscard]] bool empty() const { return ranges_.empty(); }
  [[nodiscard]] bool contains(char32_t character) const;
  /// Sorted, and neither overlapping nor adjacent.
  [[nodiscard]] const std::vector<CharRange>& ranges() const { return ranges_; }
  /// The member that reads best in an example: a letter or digit before punctuation, blanks and controls.
  /// Nothing if the set is empty or holds only surrogates.
  [[nodiscard]] std::optional<char32_t> example() const;
  /// As a user would write it: `'a'`, `[a-z_]`, `[^"]`.
  [[nodiscard]] std::string describe() const;

 private:
  std::vector<CharRange> ranges_;
};

/// The coarsest partition of the union of some sets in which each of them is a union of classes.
struct CharPartition {
  std::vector<CharSet> classes;                        ///< in the order of their lowest members
  std::vector<std::vector<std::uint32_t>> classes_of;  ///< for each given set, its classes in ascending order
};

[[nodiscard]] CharPartition partition(std::span<const CharSet> sets);

}  // namespace ambilint::automata
