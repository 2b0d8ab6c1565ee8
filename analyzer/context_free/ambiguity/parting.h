// The two trees of an input that part at one given conflict.
//
// In a grammar with many ambiguities an input has many trees, and the first few seldom differ at the conflict that it
// was made for. So it is parsed twice from the conflict's own stack, and each parse is held to one of the two actions.
#pragma once

#include <map>

#include "analyzer/context_free/ambiguity/conflict_inputs.h"
#include "analyzer/context_free/parser/shrink.h"

namespace ambilint {

class PartingTrees {
 public:
  explicit PartingTrees(Workbench& workbench);

  /// Not where a tree can lose to another, or to a table: a parse that is held to one action would not see that.
  [[nodiscard]] bool applies_to(const Conflict& conflict) const {
    return keeps_all_trees_ && conflict.kind != Conflict::Kind::Convergence;
  }

  struct Result {
    std::optional<Example> example;
    bool needs_condition = false;  ///< there are two such trees, but only through a conditional production
  };
  [[nodiscard]] Result find(const Conflict& conflict, const ConflictInput& input, Budget& budget);

 private:
  /// Of the shortest text of `nonterminal`; null if `budget` runs out.
  [[nodiscard]] const Derivation* shortest_tree(Symbol nonterminal, Budget& budget);
  /// `tree` without the leaf of its `FirstAction`, and with a shortest tree for each nonterminal that was left
  /// standing.
  [[nodiscard]] std::optional<Derivation> written_out(const Derivation& tree, Budget& budget);

  Workbench& workbench_;
  const Language& language_;
  bool keeps_all_trees_;
  std::map<Symbol, Derivation> shortest_;
};

}  // namespace ambilint
