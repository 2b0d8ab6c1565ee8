// Inputs on which a later alternative reads further than an earlier one that nests. The conditions of such a rival soon
// grow too large for a walk through a whole input, so the two are first compared alone.
#pragma once

#include "analyzer/peg/proofs/samples.h"

namespace ambilint::peg {

struct Outrunning {
  std::vector<std::pair<RuleId, Word>> inputs;  ///< each with its start; no parser has seen them whole
  bool ran_out = false;
};

/// Each walk may take `steps`.
[[nodiscard]] Outrunning find_outrunning(Model& model, NodeId alternative, NodeId rival, std::uint64_t steps);

}  // namespace ambilint::peg
