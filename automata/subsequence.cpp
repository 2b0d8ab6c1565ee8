#include "automata/subsequence.h"

#include <algorithm>
#include <map>

namespace ambilint::automata {

std::vector<std::pair<std::uint32_t, std::uint32_t>> common_subsequence(std::span<const std::uint32_t> left,
                                                                        std::span<const std::uint32_t> right) {
  std::multimap<std::uint32_t, std::uint32_t> unpaired;
  for (std::uint32_t at = 0; at < right.size(); ++at) unpaired.emplace(right[at], at);
  // Patience sorting: `ends[n]` is the place in `left` that ends the best run of n + 1 pairs.
  std::vector<std::uint32_t> partner(left.size());
  std::vector<std::uint32_t> before(left.size());
  std::vector<std::uint32_t> ends;
  for (std::uint32_t at = 0; at < left.size(); ++at) {
    const auto found = unpaired.lower_bound(left[at]);
    if (found == unpaired.end() || found->first != left[at]) continue;
    partner[at] = found->second;
    unpaired.erase(found);
    const std::size_t length =
        std::ranges::lower_bound(ends, partner[at], {}, [&](std::uint32_t end) { return partner[end]; }) - ends.begin();
    if (length > 0) before[at] = ends[length - 1];
    if (length == ends.size()) ends.emplace_back();
    ends[length] = at;
  }
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs(ends.size());
  std::uint32_t at = ends.empty() ? 0 : ends.back();
  for (std::size_t place = pairs.size(); place-- > 0; at = before[at]) pairs[place] = {at, partner[at]};
  return pairs;
}

}  // namespace ambilint::automata
