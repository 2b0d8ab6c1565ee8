#include "analyzer/commands/compare/proofs/tables_in_step.h"

namespace ambilint::comparison {
namespace {

constexpr std::size_t kMostForks = 200;

class TableWalk {
 public:
  TableWalk(const Direction& direction, Budget& budget)
      : direction_(direction),
        own_(direction.own.language()),
        other_(direction.other.language()),
        own_actions_(own_),
        other_actions_(other_),
        budget_(budget),
        symbols_(own_.network.symbol_count(), kNone),
        bodies_(own_.network.bodies.size(), kNone) {}

  TablesInStep run() && {
    for (Symbol terminal = 0; terminal < own_.network.terminals.size(); ++terminal)
      symbols_[terminal] = direction_.translation.images[terminal].front();
    for (std::uint32_t entry = 0; entry < direction_.counterparts.size(); ++entry) {
      const std::uint32_t own = direction_.own.network_entry(entry);
      const std::uint32_t other = direction_.other.network_entry(direction_.counterparts[entry].front());
      if (own == kNone) continue;
      if (other == kNone) return {};
      pair_bodies(own_.network.entries[own], other_.network.entries[other]);
      pairs_.intern({own, other});
    }
    while (!pending_.empty()) {
      const Symbol nonterminal = pending_.back();
      pending_.pop_back();
      pair_alternatives(nonterminal);
    }
    for (std::uint32_t at = 0; at < pairs_.size() && !budget_.exhausted(); ++at)
      compare_states(pairs_[at][0], pairs_[at][1]);
    return {holds_ && !budget_.exhausted(), never_part_ && !budget_.exhausted(), std::move(forks_)};
  }

 private:
  void pair_alternatives(Symbol nonterminal) {
    const Names& names = direction_.names;
    std::multimap<std::uint32_t, BodyId> theirs;
    for (const BodyId body : other_.network.nonterminal(symbols_[nonterminal]).bodies)
      theirs.emplace(names.key_of(1 - direction_.side, other_.origin_of(body)), body);
    for (const BodyId body : own_.network.nonterminal(nonterminal).bodies) {
      if (!own_.yields.used(own_.network.bodies[body].start)) continue;
      const std::uint32_t key = names.key_of(direction_.side, own_.origin_of(body));
      const auto twin = theirs.lower_bound(key);
      if (twin == theirs.end() || twin->first != key) {
        holds_ = false;
        continue;
      }
      pair_bodies(body, twin->second);
      theirs.erase(twin);
    }
  }

  /// Names only propose a pair. It holds if the symbols of one body go to those of the other.
  void pair_bodies(BodyId own, BodyId other) {
    StateId ours = own_.network.bodies[own].start;
    StateId theirs = other_.network.bodies[other].start;
    while (own_.network.edges(ours).size() == 1 && other_.network.edges(theirs).size() == 1) {
      const Edge edge = own_.network.edges(ours).front();
      const Edge twin = other_.network.edges(theirs).front();
      if (!own_.network.is_terminal(edge.symbol) && !other_.network.is_terminal(twin.symbol) &&
          symbols_[edge.symbol] == kNone) {
        symbols_[edge.symbol] = twin.symbol;
        pending_.push_back(edge.symbol);
        same_name(edge.symbol, twin.symbol);
      }
      if (symbols_[edge.symbol] != twin.symbol) break;
      ours = edge.target;
      theirs = twin.target;
    }
    const bool both_end = own_.network.edges(ours).empty() && other_.network.edges(theirs).empty();
    if (both_end) bodies_[own] = other;
    holds_ &= both_end;
  }

  void same_name(Symbol own, Symbol other) {
    if (direction_.names.of_rule(direction_.side, own_.network.nonterminal(own).rule) !=
        direction_.names.of_rule(1 - direction_.side, other_.network.nonterminal(other).rule)) {
      holds_ = never_part_ = false;
    }
  }

  void compare_states(LrState own, LrState other) {
    const LrAutomaton& ours = own_.table->automaton();
    const LrAutomaton& theirs = other_.table->automaton();
    for (const Edge& move : ours.states[own].moves) {
      const Symbol twin = symbols_[move.symbol];
      const bool is_terminal = own_.network.is_terminal(move.symbol);
      if (twin == kNone || own_.yields.of_symbol(move.symbol) == kImpossible ||
          !own_.table->keeps_move(own, move.symbol))
        continue;
      const LrState target = other_.table->move(other, twin);
      if (target != kNone) pairs_.intern({move.target, target});
      if (is_terminal && target == kNone && other_actions_.winner(other, twin) != kNoAction) never_part_ = false;
      // With each production paired, a move that the other automaton lacks is on no way to an accepted input.
      if (is_terminal && target == kNone && theirs.move(other, twin) != kNone) note_lost_shift(own, move.symbol);
    }
    budget_.spend(ours.states[own].moves.size());
    for (const LrItem& reduction : ours.states[own].reductions) {
      const BodyId body = own_actions_.body_of(reduction);
      const auto twin = std::ranges::find(theirs.states[other].reductions, bodies_[body],
                                          [&](const LrItem& item) { return other_actions_.body_of(item); });
      for (const Symbol terminal : automata::members(ours.lookaheads[reduction.node])) {
        budget_.spend();
        const Symbol image = symbols_[terminal];
        if (image == kNone || own_.network.terminals[terminal].in_no_input) continue;
        const LrAction answer = other_actions_.winner(other, image);
        if ((answer != kNoAction && answer == bodies_[body]) || own_actions_.winner(own, terminal) != body) continue;
        never_part_ &= answer == kNoAction;
        // Likewise, a lookahead that the other table lacks is one that merging states made up.
        if (twin != theirs.states[other].reductions.end() && theirs.lookaheads.test(twin->node, image))
          note_fork(own, reduction, terminal);
      }
    }
  }

  void note_lost_shift(LrState state, Symbol terminal) {
    const LrAutomaton& ours = own_.table->automaton();
    holds_ = false;
    for (const LrItem& reduction : ours.states[state].reductions) {
      if (ours.lookaheads.test(reduction.node, terminal)) note_fork(state, reduction, terminal);
    }
  }

  void note_fork(LrState state, const LrItem& reduction, Symbol terminal) {
    holds_ = false;
    if (forks_.size() < kMostForks && noted_.intern({reduction.state, terminal}).second)
      forks_.push_back(fork_at(own_actions_, state, reduction, terminal));
  }

  const Direction& direction_;
  const Language& own_;
  const Language& other_;
  LrActions own_actions_;
  LrActions other_actions_;
  Budget& budget_;
  Word symbols_;  ///< what each own symbol and body is to the other
  std::vector<BodyId> bodies_;
  Word pending_;
  automata::TupleInterner<2> pairs_;
  automata::TupleInterner<2> noted_;
  bool holds_ = true;
  bool never_part_ = true;
  std::vector<Conflict> forks_;
};

}  // namespace

TablesInStep run_tables_in_step(const Direction& direction, Budget& budget) {
  return TableWalk(direction, budget).run();
}

Conflict fork_at(const LrActions& actions, LrState state, const LrItem& reduction, Symbol terminal) {
  const std::vector<LrItem> shifters = actions.shifters(state, terminal);
  const LrItem rival = shifters.empty() ? reduction : shifters.front();
  std::vector<std::uint64_t> terminals(automata::BitMatrix::words_for(actions.language().network.terminals.size()));
  terminals[terminal / 64] = 1ULL << (terminal % 64);
  return {.kind = shifters.empty() ? Conflict::Kind::ReduceReduce : Conflict::Kind::ShiftReduce,
          .first = reduction.state,
          .second = rival.state,
          .sites = {{reduction.node, rival.node, std::move(terminals)}}};
}

}  // namespace ambilint::comparison
