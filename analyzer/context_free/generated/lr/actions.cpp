#include "analyzer/context_free/generated/lr/actions.h"

namespace ambilint {

LrActions::LrActions(const Language& language)
    : language_(language),
      table_(*language.table),
      lr_(table_.automaton()),
      forks_(language.grammar.conventions.generator.method == Generator::Method::Glr) {}

LrAction LrActions::winner(LrState state, Symbol terminal) const {
  if (table_.move(state, terminal) != kNone) return kShiftAction;
  const auto rank = [&](BodyId body) {
    const ProductionId production = language_.origin_of(body);
    return std::pair(-language_.grammar.productions[production].priority, production);
  };
  LrAction best = kNoAction;
  for (const LrItem& reduction : lr_.states[state].reductions) {
    const BodyId body = body_of(reduction);
    if (!lr_.lookaheads.test(reduction.node, terminal) || !table_.may_reduce(state, body, terminal)) continue;
    if (best == kNoAction || rank(body) < rank(best)) best = body;
  }
  return best;
}

bool LrActions::lost_to_precedence(LrState state, LrAction action, Symbol terminal) const {
  return action == kShiftAction ? table_.move(state, terminal) == kNone : !table_.may_reduce(state, action, terminal);
}

bool LrActions::allows(LrState state, LrAction action, Symbol terminal) const {
  return forks_ ? !lost_to_precedence(state, action, terminal) : winner(state, terminal) == action;
}

std::vector<Contest> LrActions::contests() const {
  const Network& network = language_.network;
  std::vector<Contest> found;
  for (LrState state = 0; state < lr_.states.size(); ++state) {
    const LrAutomaton::State& own = lr_.states[state];
    if (own.reductions.empty() || own.reductions.size() + own.moves.size() < 2 || !table_.reachable(state)) continue;
    automata::BitMatrix sets(2, network.terminals.size());  // with some action, and with several
    for (const Edge& move : own.moves) {
      if (network.is_terminal(move.symbol)) sets.set(0, move.symbol);
    }
    for (const LrItem& reduction : own.reductions) {
      for (const Symbol both : automata::common_members(sets[0], lr_.lookaheads[reduction.node])) sets.set(1, both);
      sets.unite(0, lr_.lookaheads[reduction.node]);
    }
    for (const Symbol terminal : automata::members(sets[1])) {
      Contest& contest = found.emplace_back(Contest{state, terminal, lr_.move(state, terminal) != kNone});
      std::ranges::copy_if(own.reductions, std::back_inserter(contest.reductions),
                           [&](const LrItem& reduction) { return lr_.lookaheads.test(reduction.node, terminal); });
    }
  }
  return found;
}

std::vector<LrItem> LrActions::shifters(LrState state, Symbol terminal) const {
  if (!shiftable_) shiftable_ = first_sets(language_.network, std::vector<bool>(language_.network.symbol_count()));
  std::vector<LrItem> items;
  for (NodeId node = lr_.states[state].first_kernel; node < lr_.states[state].end_kernel; ++node) {
    if (shiftable_->test(lr_.nodes[node].item, terminal)) items.push_back({node, lr_.nodes[node].item});
  }
  return items;
}

}  // namespace ambilint
