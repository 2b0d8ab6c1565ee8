// The power of LR(1) at the cost of LALR(1).
//
// Merging states adds no shift/reduce conflict. For any other, the two items are traced backwards together: the
// conflict is in the canonical table only if one path gives both of them the same lookahead. No state is ever split.
#pragma once

#include "analyzer/context_free/ambiguity/conflicts.h"

namespace ambilint {

/// Whether the canonical LR(1) table has this conflict too. True as well if `budget` runs out.
class CanonicalLr1 {
 public:
  explicit CanonicalLr1(const Language& language) : language_(language), lr_(language.table->automaton()) {}

  [[nodiscard]] bool has(const Conflict& conflict, Budget& budget);

 private:
  [[nodiscard]] bool share_lookahead(NodeId first, NodeId second, Symbol terminal, Budget& budget);

  const Language& language_;
  const LrAutomaton& lr_;
  automata::TupleInterner<3> apart_;  ///< pairs of nodes known not to share a terminal
};

}  // namespace ambilint
