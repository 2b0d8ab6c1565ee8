#include "analyzer/context_free/network/lookahead.h"

namespace ambilint {

using automata::BitMatrix;

BitMatrix first_sets(const Network& network, const std::vector<bool>& skippable) {
  const std::size_t states = network.states.size();
  BitMatrix first(states + network.symbol_count(), network.terminals.size());
  automata::Graph includes(states + network.symbol_count());
  for (Symbol terminal = 0; terminal < network.terminals.size(); ++terminal) first.set(states + terminal, terminal);
  for (const Body& body : network.bodies) includes[states + body.nonterminal].push_back(body.start);
  for (StateId state = 0; state < states; ++state) {
    for (const Edge& edge : network.terminal_edges(state)) first.set(state, edge.symbol);
    for (const Edge& edge : network.call_edges(state)) {
      includes[state].push_back(states + edge.symbol);
      if (skippable[edge.symbol]) includes[state].push_back(edge.target);
    }
  }
  first.close_under(includes);
  return first;
}

void Lookahead::find_nullable(const Network& network) {
  nullable_.resize(network.symbol_count());
  can_end_.resize(states_);
  std::vector<std::vector<Edge>> incoming(states_);
  std::vector<StateId> pending;
  for (StateId state = 0; state < states_; ++state) {
    if (network.accepting(state)) pending.push_back(state);
    for (const Edge& edge : network.call_edges(state)) incoming[edge.target].push_back({edge.symbol, state});
  }
  while (!pending.empty()) {
    const StateId state = pending.back();
    pending.pop_back();
    if (can_end_[state]) continue;
    can_end_[state] = true;
    for (const Edge& edge : incoming[state]) {
      if (nullable_[edge.symbol]) pending.push_back(edge.target);
    }
    const Body& body = network.body_of(state);
    if (body.start != state || nullable_[body.nonterminal]) continue;
    nullable_[body.nonterminal] = true;
    for (const Call& call : network.callers(body.nonterminal)) {
      if (can_end_[call.target]) pending.push_back(call.from);
    }
  }
}

std::optional<Lookahead> Lookahead::of(const Network& network, Budget& budget) {
  const std::size_t states = network.states.size();
  const std::size_t rows = states + network.symbol_count();
  if (!budget.spend((rows + network.all_edges.size() / 8) * BitMatrix::words_for(network.terminals.size()) / 4)) {
    return std::nullopt;
  }
  Lookahead result;
  result.states_ = states;
  result.find_nullable(network);
  result.first_ = first_sets(network, result.nullable_);

  // A symbol's row is its FOLLOW set.
  result.next_ = BitMatrix(rows, network.terminals.size());
  automata::Graph includes(rows);
  for (StateId state = 0; state < states; ++state) {
    result.next_.unite(state, result.first(state));
    if (result.can_end(state)) includes[state].push_back(states + network.body_of(state).nonterminal);
    for (const Edge& edge : network.call_edges(state)) includes[states + edge.symbol].push_back(edge.target);
  }
  result.next_.close_under(includes);
  return result;
}

}  // namespace ambilint
