// Strata as the layers of a textbook's grammar: `E ::= E "+" T | T`, where `E` has all that `T` has and one form more.
#pragma once

#include "analyzer/commands/expand/strata.h"

namespace ambilint::expansion {

struct Layer {
  RuleId rule;
  std::vector<std::uint32_t> forms;     ///< in the order of the file
  std::vector<std::uint32_t> included;  ///< other layers
};

/// A layer for each stratum, and after them some for the forms that several would repeat. A stratum with a preference
/// stays flat, since its forms compete only within one rule.
[[nodiscard]] std::vector<Layer> layers_of(const Strata& all, const Grammar& grammar, Budget& budget);

}  // namespace ambilint::expansion
