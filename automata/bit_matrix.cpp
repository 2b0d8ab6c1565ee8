#include "automata/bit_matrix.h"

#include <algorithm>
#include <numeric>

namespace ambilint::automata {

void BitMatrix::close_under(const Graph& includes) {
  const std::vector<std::uint32_t> component = strong_components(includes);
  std::vector<std::uint32_t> order(includes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::uint32_t row) { return component[row]; });
  for (std::size_t first = 0, last = 0; first < order.size(); first = last) {
    const std::uint32_t leader = order[first];
    for (; last < order.size() && component[order[last]] == component[leader]; ++last) {
      unite(leader, (*this)[order[last]]);
      for (const std::uint32_t included : includes[order[last]]) unite(leader, (*this)[included]);
    }
    for (std::size_t at = first + 1; at < last; ++at) unite(order[at], (*this)[leader]);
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
