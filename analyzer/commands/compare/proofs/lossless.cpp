#include "analyzer/commands/compare/proofs/lossless.h"

namespace ambilint::comparison {
namespace {

class Rotations {
 public:
  Rotations(const Language& language, Budget& budget)
      : language_(language),
        network_(language.network),
        actions_(language),
        budget_(budget),
        ended_(network_.symbol_count()) {
    for (BodyId body = 0; body < network_.bodies.size(); ++body) {
      const Symbol owner = network_.bodies[body].nonterminal;
      Word production{owner};
      for (StateId state = network_.bodies[body].start; !network_.edges(state).empty();) {
        const Edge edge = network_.edges(state).front();
        production.push_back(edge.symbol);
        state = edge.target;
        if (language.lookahead.can_end(state)) ended_[edge.symbol].push_back(owner);
      }
      known_.intern(production);
      productions_.push_back(std::move(production));
    }
  }

  bool settle_all() {
    return std::ranges::all_of(actions_.contests(), [&](const Contest& contest) {
      if (network_.terminals[contest.terminal].in_no_input) return true;
      if (!contest.shifts || contest.reductions.size() != 1) return false;
      const BodyId body = actions_.body_of(contest.reductions.front());
      const LrAction winner = actions_.winner(contest.state, contest.terminal);
      if (winner == kShiftAction)
        return !tested_.intern({body, contest.terminal}).second || may_sink(body, contest.terminal);
      return winner == body && may_rise(contest.state, body);
    });
  }

 private:
  [[nodiscard]] bool has(Word production, std::span<const Symbol> more) const {
    production.insert(production.end(), more.begin(), more.end());
    return known_.find(production) != kNone;
  }

  /// The tree ends `body`, and an ancestor goes on with `terminal`. That ancestor can do without its rest, and the
  /// rest can go to `body`, or to its last child.
  bool may_sink(BodyId body, Symbol terminal) {
    const Word& inner = productions_[body];
    const std::vector<bool> ancestors = automata::reachable_from(ended_, {inner.data(), 1});
    for (Symbol ancestor = network_.terminals.size(); ancestor < network_.symbol_count(); ++ancestor) {
      if (!ancestors[ancestor]) continue;
      for (const Call& call : network_.callers(ancestor)) {
        if (!budget_.spend()) return false;
        if (!language_.lookahead.starts_with(call.target, terminal)) continue;
        const BodyId user = network_.states[call.from].body;
        const std::span<const Symbol> outer = productions_[user];
        std::size_t kept = 1;
        for (StateId state = network_.bodies[user].start; state != call.target; ++kept)
          state = network_.edges(state).front().target;
        const std::span<const Symbol> rest = outer.subspan(kept);
        const bool stands_alone = (kept == 2 && outer[0] == outer[1]) || has({}, outer.first(kept));
        const bool is_taken = has(inner, rest) || (inner.size() > 1 && has({inner.back(), inner.back()}, rest));
        if (rest.front() != terminal || !stands_alone || !is_taken) return false;
      }
    }
    return budget_.spend(network_.symbol_count() / 8);
  }

  /// The tree goes on within the last child of `body`, with operators that can as well stand above it.
  [[nodiscard]] bool may_rise(LrState state, BodyId body) const {
    const Word& inner = productions_[body];
    if (inner.size() < 3 || inner.back() != inner.front()) return false;
    const LrAutomaton& lr = language_.table->automaton();
    for (NodeId node = lr.states[state].first_kernel; node < lr.states[state].end_kernel; ++node) {
      const StateId item = lr.nodes[node].item;
      const Body& owner = network_.body_of(item);
      const bool is_reduced = network_.states[item].body == body && network_.accepting(item);
      if (!is_reduced && (owner.nonterminal != inner.front() || network_.step(owner.start, inner.front()) != item))
        return false;
    }
    return true;
  }

  const Language& language_;
  const Network& network_;
  LrActions actions_;
  Budget& budget_;
  automata::Graph ended_;          ///< for each symbol, the rules that can end with it
  std::vector<Word> productions_;  ///< of each body: its nonterminal, then its symbols
  automata::ListInterner known_;
  automata::TupleInterner<2> tested_;
};

}  // namespace

bool loses_no_input(const Language& language, Budget& budget) { return Rotations(language, budget).settle_all(); }

}  // namespace ambilint::comparison
