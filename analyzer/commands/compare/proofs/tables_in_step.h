// Runs two LR tables side by side, where the other grammar has each production of the own one.
#pragma once

#include "analyzer/commands/compare/pairing.h"

namespace ambilint::comparison {

struct TablesInStep {
  /// On each input that the own parser accepts, the other takes the same steps.
  bool proved = false;
  /// Where it does not, in terms of the own table.
  std::vector<Conflict> forks;
};

/// Both sides have a deterministic LR parser.
[[nodiscard]] TablesInStep run_tables_in_step(const Direction& direction, Budget& budget);

/// The `reduction` of `state` on `terminal`, against the shift of that terminal if there is one.
[[nodiscard]] Conflict fork_at(const LrActions& actions, LrState state, const LrItem& reduction, Symbol terminal);

}  // namespace ambilint::comparison
