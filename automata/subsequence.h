// What two lists have in common, in order.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace ambilint::automata {

/// Pairs of places with equal items, ascending in both lists. The nth copy of an item pairs only with the nth, and of
/// such lists of pairs this is a longest.
[[nodiscard]] std::vector<std::pair<std::uint32_t, std::uint32_t>> common_subsequence(
    std::span<const std::uint32_t> left, std::span<const std::uint32_t> right);

}  // namespace ambilint::automata
