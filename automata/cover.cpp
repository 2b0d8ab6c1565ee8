#include "automata/cover.h"

#include <queue>

#include "automata/dfa.h"
#include "automata/interner.h"

namespace ambilint::automata {

std::vector<CoverGroup> cover(std::span<const IdPair> pairs) {
  TupleInterner<1> rivals;
  std::vector<std::vector<std::size_t>> pairs_of;
  for (std::size_t at = 0; at < pairs.size(); ++at) {
    for (const std::uint32_t rival : {pairs[at].first, pairs[at].second}) {
      if (rival == kNone) continue;
      const auto [id, added] = rivals.intern({rival});
      if (added) pairs_of.emplace_back();
      if (pairs_of[id].empty() || pairs_of[id].back() != at) pairs_of[id].push_back(at);
    }
  }
  std::priority_queue<std::pair<std::size_t, std::uint32_t>> queue;  // an upper bound on the pairs left, and ~id
  for (std::uint32_t id = 0; id < rivals.size(); ++id) queue.emplace(pairs_of[id].size(), ~id);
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
    groups.push_back({rivals[~inverted][0], std::move(left)});
  }
  return groups;
}

}  // namespace ambilint::automata
