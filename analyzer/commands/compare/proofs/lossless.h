// Whether an LR parser accepts every input of its rules, as it does if it only has to choose between operators, or
// gives an `else` to the nearest `if`.
//
// Take a tree, and the first step at which the parser does something else. If the tree can be turned into another of
// the same input that agrees with the parser up to that step and in it, then in the end there is one that it builds.
#pragma once

#include "analyzer/context_free/context_free.h"

namespace ambilint::comparison {

/// `language` has a deterministic LR parser. False says nothing.
[[nodiscard]] bool loses_no_input(const Language& language, Budget& budget);

}  // namespace ambilint::comparison
