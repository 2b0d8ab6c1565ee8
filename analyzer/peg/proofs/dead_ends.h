// Proofs that a part of a PEG never succeeds: an alternative that earlier ones always pre-empt, and a repetition that
// leaves nothing for what must follow it. A reader may have copied a part, and then it must be dead in every copy.
#pragma once

#include "analyzer/peg/parser/unordered.h"
#include "analyzer/peg/proofs/model.h"

namespace ambilint::peg {

struct DeadAlternative {
  Site site;
  NodeId winner = kNone;  ///< an alternative that pre-empts it all alone, if there is one
};

struct GreedyItem {
  NodeId item = kNone;  ///< a repetition, or a call that ends in one
  NodeId repetition = kNone;
  CallChain calls;  ///< from `repetition` out to `item`
};

struct DeadEnds {
  std::vector<DeadAlternative> alternatives;
  std::vector<GreedyItem> items;
};

/// Each proof may take `steps`, and all of them `total`.
[[nodiscard]] DeadEnds find_dead_ends(Model& model, std::uint64_t steps, std::uint64_t total);

}  // namespace ambilint::peg
