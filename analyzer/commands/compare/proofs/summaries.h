// Runs every input of one grammar through the other's LR table at once.
//
// What the other parser does over one subtree depends only on the state on top of its stack, as long as it pops nothing
// below. So each call has a summary: the states that it leaves on top of that one, and the tokens that may come next.
// Rules need not correspond, and an own LR table rules out the trees that its parser never builds.
#pragma once

#include "analyzer/commands/compare/pairing.h"

namespace ambilint::comparison {

/// Whether the other side's deterministic LR parser accepts each input of the own. False says nothing.
[[nodiscard]] bool is_accepted_by_table(const Direction& direction, bool own_is_lr, Budget& budget);

}  // namespace ambilint::comparison
