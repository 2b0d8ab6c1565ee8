#include "automata/bit_matrix.h"

#include <algorithm>

namespace ambilint::automata {

void BitMatrix::close_under(const Graph& includes) {
  // Components are found on the way: asking Boost.Graph for them first was a fifth of the time of a large LR proof.
  constexpr std::uint32_t kFinished = UINT32_MAX;
  struct Visit {
    std::uint32_t row;
    std::uint32_t height;
    std::uint32_t next_edge;
  };
  std::vector<std::uint32_t> lowest(includes.size(), 0);
  std::vector<std::uint32_t> unfinished;
  std::vector<Visit> path;
  const auto enter = [&](std::uint32_t row) {
    unfinished.push_back(row);
    lowest[row] = unfinished.size();
    path.push_back({row, lowest[row], 0});
  };
  for (std::uint32_t root = 0; root < includes.size(); ++root) {
    if (lowest[root] == 0) enter(root);
    while (!path.empty()) {
      auto& [row, height, next_edge] = path.back();
      if (next_edge < includes[row].size()) {
        const std::uint32_t included = includes[row][next_edge];
        if (lowest[included] == 0) {
          enter(included);
          continue;
        }
        lowest[row] = std::min(lowest[row], lowest[included]);
        unite(row, (*this)[included]);
        ++next_edge;
        continue;
      }
      for (const bool leads = lowest[row] == height; leads && unfinished.size() >= height; unfinished.pop_back()) {
        unite(unfinished.back(), (*this)[row]);
        lowest[unfinished.back()] = kFinished;
      }
      path.pop_back();
    }
  }
}

std::vector<std::uint32_t> common_members(Bits left, Bits right) {
  std::vector<std::uint32_t> result;
  for (std::size_t at = 0; at < left.size(); ++at) {
    for (std::uint64_t word = left[at] & right[at]; word != 0; word &= word - 1) {
      result.push_back(at * 64 + std::countr_zero(word));
    }
  }
  return result;
}

}  // namespace ambilint::automata
