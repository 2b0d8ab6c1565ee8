#include "analyzer/context_free/product/left_corners.h"

namespace ambilint {

LeftCorners::LeftCorners(const Network& network)
    : network_(network), begun_by_(network.symbol_count()), goal_of_state_(network.states.size(), kNone) {
  for (const Body& body : network.bodies) {
    for (const Edge& edge : network.edges(body.start)) begun_by_[edge.symbol].push_back({body.start, edge.target});
  }
}

LeftCorners::Goal LeftCorners::goal_at(StateId state, Budget& budget) {
  if (goal_of_state_[state] != kNone) return goal_of_state_[state];
  std::vector<Symbol> symbols;
  for (const Edge& edge : network_.call_edges(state)) symbols.push_back(edge.symbol);
  const auto [called, is_new] = called_.intern(symbols);
  if (!is_new) return goal_of_state_[state] = goal_of_called_[called];

  Closure closure{.wanted = std::vector<bool>(network_.symbol_count())};
  for (const Symbol symbol : symbols) closure.wanted[symbol] = true;
  budget.spend(network_.symbol_count() / 32);
  for (std::size_t at = 0; at < symbols.size(); ++at) {
    for (const BodyId body : network_.nonterminal(symbols[at]).bodies) {
      const StateId start = network_.bodies[body].start;
      budget.spend(1 + network_.call_edges(start).size() / 8);
      if (network_.accepting(start)) closure.empty_starts.push_back(start);
      for (const Edge& edge : network_.call_edges(start)) {
        if (!closure.wanted[edge.symbol]) symbols.push_back(edge.symbol);
        closure.wanted[edge.symbol] = true;
      }
    }
  }
  std::ranges::sort(symbols);
  const auto [goal, added] = closures_.intern(symbols);
  if (added) goals_.push_back(std::move(closure));
  goal_of_called_.push_back(goal);
  return goal_of_state_[state] = goal;
}

}  // namespace ambilint
