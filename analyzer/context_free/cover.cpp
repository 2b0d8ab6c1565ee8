#include "analyzer/context_free/cover.h"

#include <queue>

namespace ambilint {

std::vector<CoverGroup> cover(std::span<const ProductionPair> pairs) {
  automata::TupleInterner<1> productions;
  std::vector<std::vector<std::size_t>> pairs_of;
  for (std::size_t at = 0; at < pairs.size(); ++at) {
    for (const ProductionId production : {pairs[at].first, pairs[at].second}) {
      if (production == kNone) continue;
      const auto [id, added] = productions.intern({production});
      if (added) pairs_of.emplace_back();
      if (pairs_of[id].empty() || pairs_of[id].back() != at) pairs_of[id].push_back(at);
    }
  }
  std::priority_queue<std::pair<std::size_t, std::uint32_t>> queue;  // an upper bound on the pairs left, and ~id
  for (std::uint32_t id = 0; id < productions.size(); ++id) queue.emplace(pairs_of[id].size(), ~id);
  std::vector<bool> covered(pairs.size());
  std::vector<CoverGroup> groups;
  while (!queue.empty()) {
    const auto [bound, inverted] = queue.top();
    queue.pop();
    std::vector<std::size_t>& left = pairs_of[~inverted];
    std::erase_if(left, [&](std::size_t at) { return covered[at]; });
    if (left.empty()) continue;
    if (left.size() < bound) {
      queue.emplace(left.size(), inverted);
      continue;
    }
    for (const std::size_t at : left) covered[at] = true;
    groups.push_back({productions[~inverted][0], std::move(left)});
  }
  return groups;
}

}  // namespace ambilint
