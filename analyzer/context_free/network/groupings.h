// Which pairs of tokens may enclose which nodes.
#pragma once

#include "analyzer/context_free/network/network.h"

namespace ambilint {

/// A bit for each of `Groupings::pairs`.
using PairSet = std::uint32_t;

struct Groupings {
  struct Pair {
    Symbol open;
    Symbol close;
    std::vector<BodyId> bodies;
  };
  static constexpr std::size_t kMostPairs = 32;

  Groupings(const Grammar& grammar, const Network& network);

  std::vector<Pair> pairs;
  bool too_many_pairs = false;
  std::vector<PairSet> around_production;  ///< the pairs that may enclose it, wherever it stands
  std::vector<PairSet> around_origin;      ///< the pairs that may enclose some variant of it
  std::vector<PairSet> own_pair;           ///< of a grouping production
};

}  // namespace ambilint
