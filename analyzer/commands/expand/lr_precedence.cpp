#include "analyzer/commands/expand/lr_precedence.h"

#include <set>

namespace ambilint::expansion {
namespace {

/// Terminals before which precedence refuses the same reductions are of one kind, which the first of them names.
using Kind = Symbol;
constexpr Kind kAnyKind = kNone;

class Splitter {
 public:
  Splitter(const Language& language, Budget& budget)
      : language_(language), network_(language.network), table_(*language.precedence()), budget_(budget) {
    find_what_precedence_touches();
  }

  Strata run() {
    all_.terminal_count = network_.terminals.size();
    for (LrState entry = 0; entry < network_.entries.size(); ++entry) {
      for (const Symbol root : network_.roots_of(network_.entries[entry]))
        all_.entries.push_back(stratum_for(entry, root, kAnyKind, kEndOfInput));
    }
    while (all_.strata.size() < settings_.size() && !budget_.exhausted()) {
      const auto [state, symbol, first, next] = settings_[all_.strata.size()];
      all_.strata.push_back({network_.nonterminal(symbol).rule});
      for (const BodyId body : network_.nonterminal(symbol).bodies) add_form(state, body, first, next);
    }
    return std::move(all_);
  }

 private:
  void find_what_precedence_touches() {
    const LrAutomaton& automaton = table_.automaton();
    std::vector<std::vector<std::uint32_t>> refusals(network_.terminals.size());
    automata::Graph users(network_.symbol_count());
    automata::Graph ended(network_.symbol_count());
    std::vector<Symbol> refused;
    std::vector<Symbol> touched;
    for (LrState state = 0; state < automaton.states.size(); ++state) {
      for (const LrItem& item : automaton.states[state].reductions) {
        const BodyId body = network_.states[item.state].body;
        for (const Symbol next : automata::members(automaton.lookaheads[item.node])) {
          if (table_.may_reduce(state, body, next)) continue;
          refusals[next].insert(refusals[next].end(), {state, body});
          refusals_.intern({state, body, next});
          refused.push_back(network_.bodies[body].nonterminal);
        }
      }
    }
    std::vector<bool> shift_refused(network_.terminals.size());
    for (LrState state = 0; state < automaton.states.size(); ++state) {
      for (const Edge& move : automaton.states[state].moves) {
        if (table_.move(state, move.symbol) == kNone) shift_refused[move.symbol] = true;
      }
    }
    for (StateId state = 0; state < network_.states.size(); ++state) {
      const Symbol owner = network_.body_of(state).nonterminal;
      for (const Edge& edge : network_.edges(state)) {
        users[edge.symbol].push_back(owner);
        if (language_.lookahead.can_end(edge.target)) ended[edge.symbol].push_back(owner);
        if (network_.is_terminal(edge.symbol) && shift_refused[edge.symbol]) touched.push_back(owner);
      }
    }
    touched.insert(touched.end(), refused.begin(), refused.end());
    minds_state_ = automata::reachable_from(users, touched);
    minds_next_ = automata::reachable_from(ended, refused);
    automata::ListInterner kinds;
    std::vector<Symbol> firsts;
    for (Symbol terminal = 0; terminal < network_.terminals.size(); ++terminal) {
      const auto [kind, added] = kinds.intern(refusals[terminal]);
      if (added) firsts.push_back(terminal);
      kind_of_.push_back(firsts[kind]);
    }
  }

  /// The trees of `symbol` that, with a token of kind `next` after them, begin with one of kind `first`.
  std::uint32_t stratum_for(LrState state, Symbol symbol, Kind first, Kind next) {
    return settings_
        .intern({minds_state_[symbol] ? state : kNone, symbol, first, needs_next(symbol, first) ? next : kAnyKind})
        .first;
  }

  [[nodiscard]] bool needs_next(Symbol symbol, Kind first) const {
    return minds_next_[symbol] || (first != kAnyKind && language_.lookahead.nullable(symbol));
  }

  /// Of the token that comes next at `state`, if `outer` comes after the production.
  std::set<Kind> kinds_at(StateId state, Kind outer) {
    std::set<Kind> kinds;
    if (language_.lookahead.can_end(state)) kinds.insert(outer);
    for (const Symbol terminal : automata::members(language_.lookahead.first(state))) kinds.insert(kind_of_[terminal]);
    budget_.spend(kinds.size());
    return kinds;
  }

  void add_form(LrState begin, BodyId body, Kind first, Kind next) {
    const StateId start = network_.bodies[body].start;
    if (first != kAnyKind && !kinds_at(start, next).contains(first)) return;
    // Most states lead to the same one on a production's first symbol, and so share its form.
    const std::span<const Edge> edges = network_.edges(start);
    const bool is_shared = begin != kNone && edges.size() == 1 && !minds_state_[edges.front().symbol];
    const LrState second = is_shared ? table_.move(begin, edges.front().symbol) : kNone;
    const auto [id, added] = form_ids_.intern({body, is_shared ? kNone : begin, second, first, next});
    all_.strata.back().forms.push_back(id);
    if (!budget_.spend() || !added) return;
    Form form{network_.bodies[body].production};
    automata::TupleInterner<3> places;
    places.intern({start, begin, first});
    while (form.dfa.states.size() < places.size() && budget_.spend(kStepsPerState)) {
      const auto [state, lr_state, wanted] = places[form.dfa.states.size()];
      automata::Dfa::State& made = form.dfa.states.emplace_back();
      if (network_.accepting(state) && (wanted == kAnyKind || wanted == next) &&
          refusals_.find({lr_state, body, next}) == kNone) {
        made.accepts = 0;
      }
      for (const Edge& edge : network_.edges(state)) {
        const LrState moved = lr_state == kNone ? kNone : table_.move(lr_state, edge.symbol);
        if (moved == kNone && lr_state != kNone) continue;
        const auto target = [&](Kind kind) { return places.intern({edge.target, moved, kind}).first; };
        if (network_.is_terminal(edge.symbol)) {
          if (wanted == kAnyKind || wanted == kind_of_[edge.symbol])
            made.edges.push_back({edge.symbol, target(kAnyKind)});
          continue;
        }
        const Kind own = wanted == kAnyKind || kinds_at(state, next).size() == 1 ? kAnyKind : wanted;
        const std::set<Kind> kinds = needs_next(edge.symbol, own) ? kinds_at(edge.target, next) : std::set{kAnyKind};
        for (const Kind kind : kinds) {
          made.edges.push_back({all_.terminal_count + stratum_for(lr_state, edge.symbol, own, kind),
                                target(kinds.size() == 1 ? kAnyKind : kind)});
        }
      }
      std::ranges::sort(made.edges);
    }
    all_.forms.push_back(std::move(form));
  }

  static constexpr std::uint64_t kStepsPerState = 10;
  const Language& language_;
  const Network& network_;
  const LrTable& table_;
  Budget& budget_;
  std::vector<bool> minds_state_;  ///< of each symbol: whether precedence bears on any part of its trees
  std::vector<bool> minds_next_;   ///< whether it bears on a reduction at their end
  std::vector<Kind> kind_of_;
  automata::TupleInterner<3> refusals_;
  automata::TupleInterner<4> settings_;
  automata::TupleInterner<5> form_ids_;
  Strata all_;
};

}  // namespace

Strata strata_of_lr_precedence(const Language& language, Budget& budget) { return Splitter(language, budget).run(); }

}  // namespace ambilint::expansion
