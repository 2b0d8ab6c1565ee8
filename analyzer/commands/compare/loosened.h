// A PEG as a context-free grammar whose inputs are likely to be the PEG's too.
#pragma once

#include "analyzer/grammar/grammar.h"

namespace ambilint::comparison {

/// Rules and productions keep their numbers. Optional blanks are always there, since they stand between words.
[[nodiscard]] Grammar loosened(const Grammar& peg);

}  // namespace ambilint::comparison
