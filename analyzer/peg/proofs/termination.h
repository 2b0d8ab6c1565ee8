// The two ways in which a PEG can run for ever (Ford, 2004, section 3.6).
#pragma once

#include "analyzer/peg/proofs/facts.h"

namespace ambilint::peg {

/// Rules that call each other, or one that calls itself, before anything is consumed.
struct LeftRecursion {
  std::vector<NodeId> cycle;  ///< a shortest round of calls, from the first of the rules
  std::vector<NodeId> calls;  ///< all that are in some round
};

[[nodiscard]] std::vector<LeftRecursion> find_left_recursion(const Facts& facts);

/// The unbounded repetitions whose body the interpreter has seen to match the empty text.
[[nodiscard]] std::vector<NodeId> find_empty_repetitions(const Facts& facts, automata::Budget& budget);

}  // namespace ambilint::peg
