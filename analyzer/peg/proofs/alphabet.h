// The classes of characters that no part of a PEG tells apart, and quick supersets of them.
#pragma once

#include <array>
#include <bitset>
#include <optional>
#include <span>

#include "analyzer/peg/parser/program.h"
#include "automata/budget.h"

namespace ambilint::peg {

using ClassId = std::uint32_t;

/// What may come next in an input. Rare classes share a bit, so a mask can rule a class out but never in.
using Mask = std::bitset<128>;
inline constexpr std::size_t kUnmentionedBit = 126;  ///< a character that the part in question never tests
inline constexpr std::size_t kEndBit = 127;

[[nodiscard]] inline Mask everything() { return Mask().set(); }
[[nodiscard]] inline bool meet(const Mask& first, const Mask& second) { return (first & second).any(); }
[[nodiscard]] inline std::size_t bit_of(ClassId id) { return id < kUnmentionedBit ? id : 64 + (id % 62); }

/// Classes are numbered by how well they read in an example, best first.
class Alphabet {
 public:
  /// Nothing if `budget` runs out.
  [[nodiscard]] static std::optional<Alphabet> of(const Program& program, automata::Budget& budget);

  [[nodiscard]] std::span<const ClassId> all() const { return classes_of_.front(); }
  /// For a `Chars` node, in ascending order.
  [[nodiscard]] std::span<const ClassId> classes(NodeId node) const { return classes_of_[set_of_[node]]; }
  [[nodiscard]] const Mask& mask(NodeId node) const { return masks_[set_of_[node]]; }
  /// The classes that hold a blank or a line end, and no letter or digit.
  [[nodiscard]] const Mask& blanks() const { return blanks_; }

  [[nodiscard]] char32_t member(ClassId id) const { return members_[id]; }
  /// Whether `member` can stand in an example: it takes one unit of the parser's input, and fits on a command line.
  [[nodiscard]] bool is_writable(ClassId id) const { return id < writable_; }
  [[nodiscard]] std::u32string spell(std::span<const ClassId> word) const;
  /// For a character of ASCII.
  [[nodiscard]] ClassId class_of(char32_t character) const { return ascii_.at(character); }

 private:
  std::vector<std::uint32_t> set_of_;
  std::vector<std::vector<ClassId>> classes_of_;
  std::vector<Mask> masks_;
  Mask blanks_;
  std::vector<char32_t> members_;
  std::array<ClassId, 0x80> ascii_{};
  ClassId writable_ = 0;
};

[[nodiscard]] bool is_word_character(char32_t character);

}  // namespace ambilint::peg
