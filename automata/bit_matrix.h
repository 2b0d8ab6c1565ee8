// Many sets over one small universe, in one flat array.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "automata/graph.h"

namespace ambilint::automata {

using Bits = std::span<const std::uint64_t>;

class BitMatrix {
 public:
  BitMatrix() = default;
  BitMatrix(std::size_t rows, std::size_t columns) : width_(words_for(columns)), words_(rows * width_) {}

  [[nodiscard]] static std::size_t words_for(std::size_t columns) { return (columns + 63) / 64; }
  [[nodiscard]] std::size_t width() const { return width_; }

  [[nodiscard]] Bits operator[](std::size_t row) const { return {words_.data() + row * width_, width_}; }
  [[nodiscard]] bool test(std::size_t row, std::size_t column) const {
    return (words_[row * width_ + column / 64] >> (column % 64) & 1) != 0;
  }
  void set(std::size_t row, std::size_t column) { words_[row * width_ + column / 64] |= 1ULL << (column % 64); }
  void reset(std::size_t row, std::size_t column) { words_[row * width_ + column / 64] &= ~(1ULL << (column % 64)); }
  void unite(std::size_t row, Bits other) {
    std::uint64_t* words = words_.data() + row * width_;
    for (std::size_t at = 0; at < other.size(); ++at) words[at] |= other[at];
  }

  /// Adds to each row those of all the rows that `includes` leads to from it (DeRemer and Pennello's digraph).
  void close_under(const Graph& includes);

 private:
  std::size_t width_ = 0;
  std::vector<std::uint64_t> words_;
};

[[nodiscard]] inline bool intersects(Bits left, Bits right) {
  for (std::size_t at = 0; at < left.size(); ++at) {
    if ((left[at] & right[at]) != 0) return true;
  }
  return false;
}

/// `bits` must not be empty.
[[nodiscard]] inline std::uint32_t first_member(Bits bits) {
  std::size_t at = 0;
  while (bits[at] == 0) ++at;
  return at * 64 + std::countr_zero(bits[at]);
}

/// The members of both, in ascending order.
[[nodiscard]] std::vector<std::uint32_t> common_members(Bits left, Bits right);
[[nodiscard]] inline std::vector<std::uint32_t> members(Bits bits) { return common_members(bits, bits); }

}  // namespace ambilint::automata
