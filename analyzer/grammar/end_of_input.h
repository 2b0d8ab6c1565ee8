// The token that ends the input is spelled as nothing, and a parser may read it again and again.
//
// So where a grammar asks for it twice, `x EOF` and `x EOF EOF` are one text, and their trees are rivals. Letting each
// entry point end in any number of such tokens gives the two trees one string of tokens in common.
#pragma once

#include "analyzer/grammar/model.h"

namespace ambilint {

/// Whether some tree of an entry point may hold the end of the input more than once.
[[nodiscard]] bool may_end_twice(const Grammar& grammar);

/// If so, replaces each entry point by a variant that takes further ends of the input.
void allow_further_ends(Grammar& grammar);

}  // namespace ambilint
