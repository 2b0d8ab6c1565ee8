// Which productions some accepting run of the generated parser reduces.
//
// The table is a pushdown automaton, so this is reachability with a summary for each call, forwards and then backwards.
// The lookahead is not guessed. Each item carries the terminals that can no longer be next, since a reduction on the
// way to it would have lost on them. That is exact, and few such sets arise.
#pragma once

#include "analyzer/context_free/generated/lr/actions.h"

namespace ambilint {

/// By body. Runs that recover from an error count. Nothing if `budget` runs out.
[[nodiscard]] std::optional<std::vector<bool>> bodies_in_accepting_runs(const LrActions& actions,
                                                                        std::span<const Contest> contests,
                                                                        Budget& budget);

}  // namespace ambilint
