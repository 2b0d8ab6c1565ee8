// Runs two LR tables side by side.
#pragma once

#include "analyzer/commands/compare/pairing.h"

namespace ambilint::comparison {

struct TablesInStep {
  /// On each input that the own parser accepts, the other takes the same steps.
  bool proved = false;
  /// The same on each input that both accept: wherever their actions differ, one of them has none.
  bool keeps_trees = false;
  /// Where it does not, in terms of the own table.
  std::vector<Conflict> forks;
};

/// Both sides have a deterministic LR parser.
[[nodiscard]] TablesInStep run_tables_in_step(const Direction& direction, Budget& budget);

/// The `reduction` of `state` on `terminal`, against the shift of that terminal if there is one.
[[nodiscard]] Conflict fork_at(const LrActions& actions, LrState state, const LrItem& reduction, Symbol terminal);

}  // namespace ambilint::comparison
