#include "automata/subsequence.h"

#include <doctest/doctest.h>

#include <algorithm>

#include "automata/random.h"

namespace ambilint::automata {
namespace {

using List = std::vector<std::uint32_t>;

/// Of distinct numbers below ten.
List random_list(Random& random) {
  List list;
  for (std::uint32_t value = 0; value < 10; ++value) {
    if (random.below(4) > 0) list.insert(list.begin() + random.below(list.size() + 1), value);
  }
  return list;
}

std::size_t longest_length(std::span<const std::uint32_t> left, std::span<const std::uint32_t> right) {
  std::vector<std::size_t> row(right.size() + 1);
  for (const std::uint32_t value : left) {
    const std::vector<std::size_t> above = row;
    for (std::size_t at = 0; at < right.size(); ++at)
      row[at + 1] = value == right[at] ? above[at] + 1 : std::max(row[at], above[at + 1]);
  }
  return row.back();
}

TEST_CASE("a common subsequence of lists without repeats is a longest one") {
  Random random(1);
  for (int round = 0; round < 500; ++round) {
    const List left = random_list(random);
    const List right = random_list(random);
    const auto pairs = common_subsequence(left, right);
    CHECK(pairs.size() == longest_length(left, right));
    for (std::size_t at = 0; at < pairs.size(); ++at) {
      const auto [own, other] = pairs[at];
      CHECK(left[own] == right[other]);
      if (at == 0) continue;
      const auto [own_before, other_before] = pairs[at - 1];
      CHECK((own_before < own && other_before < other));
    }
  }
}

}  // namespace
}  // namespace ambilint::automata
