#include "automata/bit_matrix.h"

#include <array>
#include <cstring>

#include <algorithm>

namespace ambilint::automata {
namespace {

/// Four words are read before any is written, which lets `-O2` use vector instructions.
void unite_words(std::uint64_t* words, Bits other) {
  std::size_t at = 0;
  for (; at + 4 <= other.size(); at += 4) {
    const std::array united{words[at] | other[at], words[at + 1] | other[at + 1], words[at + 2] | other[at + 2],
                            words[at + 3] | other[at + 3]};
    std::memcpy(words + at, united.data(), sizeof united);
  }
  for (; at < other.size(); ++at) words[at] |= other[at];
}

}  // namespace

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
        unite_words(words_.data() + row * width_, (*this)[included]);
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
