// The conflicts of an LALR(1) table, as pairs of items.
//
// Two trees of one input are two runs of the LR parser, which part at a conflict. So a grammar is unambiguous if no
// conflict can be taken both ways to the end of one input.
#pragma once

#include "analyzer/context_free/network/language.h"

namespace ambilint {

struct Conflict {
  enum class Kind {
    ShiftReduce,   ///< `first` ends, while the kernel item `second` goes on
    ReduceReduce,  ///< both end
    Convergence,   ///< both go on to `merged`, in productions that began at different places
  };
  /// The conflict in one LR state.
  struct Site {
    NodeId first;
    NodeId second;
    std::vector<std::uint64_t> terminals;
  };

  Kind kind;
  StateId first;
  StateId second;
  StateId merged = kNone;
  Symbol merged_by = kNone;
  std::vector<Site> sites;
};

/// The user's productions in a conflict, in ascending order; `kNone` stands for the end of the input.
using ProductionPair = std::pair<ProductionId, ProductionId>;
[[nodiscard]] ProductionPair productions_of(const Conflict& conflict, const Language& language);

/// Whether two copies of one alternative end, as those do that a reader makes for each level of precedence. The user's
/// trees then agree here, and part later if at all.
[[nodiscard]] bool is_between_copies(const Conflict& conflict, const Language& language);

/// Those that precedence leaves and some input could meet. Nothing if `budget` runs out.
[[nodiscard]] std::optional<std::vector<Conflict>> find_conflicts(const Language& language, Budget& budget);

}  // namespace ambilint
