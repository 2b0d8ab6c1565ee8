// Sorts pairs of rivals into few groups: an operator without a precedence competes with every other
// one, and is still one thing to mend.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace ambilint::automata {

/// `kNone` in a pair is nobody, and heads no group.
using IdPair = std::pair<std::uint32_t, std::uint32_t>;

struct CoverGroup {
  std::uint32_t shared;              ///< it is in every pair of the group
  std::vector<std::size_t> members;  ///< indices of the pairs, ascending
};

/// Greedy: the id in most pairs first. Of equals the one that is met first wins.
[[nodiscard]] std::vector<CoverGroup> cover(std::span<const IdPair> pairs);

}  // namespace ambilint::automata
