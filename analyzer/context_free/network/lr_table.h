// The actions of an LR table, less those that Yacc's precedence removes.
//
// Precedence is no filter on trees: it drops one action of a shift/reduce conflict. The trees of such a grammar are
// those that the table can build when every remaining conflict is taken both ways.
#pragma once

#include "analyzer/context_free/network/lr_automaton.h"
#include "automata/interner.h"

namespace ambilint {

class LrTable {
 public:
  LrTable(const Grammar& grammar, const Network& network, LrAutomaton automaton);

  [[nodiscard]] const LrAutomaton& automaton() const { return automaton_; }
  [[nodiscard]] bool precedence_applies() const { return removed_.size() > 0; }
  [[nodiscard]] bool reachable(LrState state) const { return reachable_[state]; }

  /// `kNone` if there is no such move, or precedence removed it.
  [[nodiscard]] LrState move(LrState from, Symbol symbol) const {
    return removed(from, kShift, symbol) ? kNone : automaton_.move(from, symbol);
  }
  /// For a move that the automaton has.
  [[nodiscard]] bool keeps_move(LrState from, Symbol symbol) const { return !removed(from, kShift, symbol); }
  /// Whether precedence leaves this reduction in place.
  [[nodiscard]] bool may_reduce(LrState state, BodyId body, Symbol lookahead) const {
    return !removed(state, body, lookahead) && !removed(state, kEveryReduction, lookahead);
  }
  /// Whether `%nonassoc` makes this terminal a syntax error here.
  [[nodiscard]] bool is_error(LrState state, Symbol terminal) const {
    return removed(state, kEveryReduction, terminal);
  }
  /// Whether precedence settles a conflict of this reduction against it. Another's `%nonassoc` does not count.
  [[nodiscard]] bool loses(LrState state, BodyId body, Symbol lookahead) const {
    return removed(state, body, lookahead);
  }
  [[nodiscard]] const reports::ConflictCounts& conflict_counts() const { return counts_; }
  /// The states with more than one action on some terminal.
  [[nodiscard]] const std::vector<LrState>& conflicted_states() const { return conflicted_; }

 private:
  static constexpr BodyId kShift = kNone;
  static constexpr BodyId kEveryReduction = kNone - 1;

  [[nodiscard]] bool removed(LrState state, BodyId action, Symbol terminal) const {
    return touched_[state] && removed_.find({state, action, terminal}) != kNone;
  }
  void remove(LrState state, BodyId action, Symbol terminal);
  void apply_precedence(const Grammar& grammar, const Network& network, LrState state);
  void rank_reductions(const Grammar& grammar, const Network& network, LrState state);
  void find_reachable(const Network& network);
  void count_conflicts(const Network& network, LrState state, Generator::Counts counts);

  LrAutomaton automaton_;
  automata::TupleInterner<3> removed_;
  std::vector<bool> touched_;
  std::vector<bool> reachable_;
  reports::ConflictCounts counts_;
  std::vector<LrState> conflicted_;
};

/// The kind of table that the grammar's generator builds, or else LALR(1). Nothing if `budget` runs out.
[[nodiscard]] std::optional<LrTable> build_lr_table(const Grammar& grammar, const Network& network,
                                                    const Lookahead& lookahead, Budget& budget);

}  // namespace ambilint
