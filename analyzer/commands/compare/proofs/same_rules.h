// The proof that needs to know nothing of the parser: both grammars say the same, whatever they call their rules.
#pragma once

#include "analyzer/commands/compare/pairing.h"

namespace ambilint::comparison {

/// If so, the other parser accepts each input of the own one, with the same trees. Not for PEGs.
[[nodiscard]] bool has_same_rules(const Direction& direction);

/// What decides whether a conditional production may be used, as text.
[[nodiscard]] std::string guard_of(const Side& side, ProductionId production);

}  // namespace ambilint::comparison
