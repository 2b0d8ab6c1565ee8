// The deterministic and the generalised LR parser, as `parse` and the witnesses ask them.
#pragma once

#include "analyzer/context_free/parser/workbench.h"

namespace ambilint {

/// Null if the language has no table, or if its generator would refuse the grammar or miscompute the table.
[[nodiscard]] std::unique_ptr<GeneratedParser> make_lr_parser(const Language& language);

/// Bison 3.8 loses track of the last rules when it drops a useless one before them, and its IELR and canonical tables
/// then have wrong lookaheads. The first such production, or `kNone`.
[[nodiscard]] ProductionId production_that_upsets_tables(const Language& language);

/// The pairs of reductions over which the generator refuses the grammar, each with a terminal on which they compete.
struct Refusal {
  ProductionId first;
  ProductionId second;
  Symbol terminal;
};
[[nodiscard]] std::vector<Refusal> refusals_of(const Language& language);

}  // namespace ambilint
