// Sorts pairs of competing productions into few groups: an operator without a precedence competes with every other
// one, and is still one thing to mend.
#pragma once

#include <span>
#include <vector>

#include "analyzer/ambiguity/conflicts.h"

namespace ambilint {

struct CoverGroup {
  ProductionId shared;               ///< it is in every pair of the group
  std::vector<std::size_t> members;  ///< indices of the pairs, ascending
};

/// Greedy: the production in most pairs first. Of equals the one that is met first wins.
[[nodiscard]] std::vector<CoverGroup> cover(std::span<const ProductionPair> pairs);

}  // namespace ambilint
