// Trimming: finds the part of a VPDA that lies on some accepting run.
//
// Plain reachability is not enough, since a return may need a stack symbol that no path has pushed. A forward pass
// finds where well-matched paths lead from each state that a call enters; a backward pass over the same steps keeps
// those that lead on to acceptance. The time is cubic in the states at worst.
#pragma once

#include "automata/vpda.h"

namespace ambilint::automata {

struct UsefulPart {
  std::vector<bool> states;
  std::vector<bool> transitions;
};

/// Nothing if `budget` runs out.
[[nodiscard]] std::optional<UsefulPart> trim(const Vpda& vpda, Budget& budget);

}  // namespace ambilint::automata
