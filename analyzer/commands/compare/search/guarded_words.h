// Text that a PEG's edited predicates look for, such as a word that became reserved. No tree has it.
#pragma once

#include "analyzer/commands/compare/pairing.h"

namespace ambilint::comparison {

struct GuardedWord {
  ProductionId production;  ///< one of that side, in which such a predicate stands on either side
  std::string text;
};

[[nodiscard]] std::vector<GuardedWord> guarded_words(const Pairing& pairing, int side);

}  // namespace ambilint::comparison
