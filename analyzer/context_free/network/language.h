// A network with the tables that several analyses share. Nothing in it changes, so threads may share it too.
#pragma once

#include <memory>

#include "analyzer/context_free/network/groupings.h"
#include "analyzer/context_free/network/lr_table.h"
#include "analyzer/context_free/network/yields.h"

namespace ambilint {

struct Language {
  /// Null if `budget` runs out.
  [[nodiscard]] static std::unique_ptr<Language> of(const Grammar& grammar, Network network, Budget& budget);

  Language(const Grammar& grammar, Network network, Lookahead lookahead);
  Language(const Language&) = delete;
  Language& operator=(const Language&) = delete;

  /// Leaves `table` empty if `budget` runs out.
  void build_table(Budget& budget);
  /// The table, if its precedence removes any trees.
  [[nodiscard]] const LrTable* precedence() const { return table && table->precedence_applies() ? &*table : nullptr; }
  /// False if the grammar's trees depend on a table that is not there.
  [[nodiscard]] bool can_parse() const;
  /// The part of `steps` that is worth spending on further causes once the verdict is known: little in a small grammar.
  [[nodiscard]] std::uint64_t once_decided(std::uint64_t steps) const;
  /// Some terminal that can follow `nonterminal`.
  [[nodiscard]] Symbol any_follower(Symbol nonterminal) const {
    return automata::first_member(lookahead.next(network.callers(nonterminal).front().target));
  }
  [[nodiscard]] ProductionId origin_of(BodyId body) const {
    const ProductionId production = network.bodies[body].production;
    return production == kNone ? kNone : grammar.origin_of(production);
  }

  const Grammar& grammar;
  Network network;
  Lookahead lookahead;
  Yields yields;   ///< what may occur in some input: proofs must cover this
  Yields certain;  ///< without conditional productions: examples keep to this
  Groupings groupings;
  std::optional<LrTable> table;
};

}  // namespace ambilint
