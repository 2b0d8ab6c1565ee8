#include "analyzer/context_free/generated/contextual/continuations.h"

#include <utility>

namespace ambilint {

Continuations::Continuations(const Language& language, Budget& budget)
    : language_(language),
      visited_(language.network.states.size() + (std::size_t{2} * language.network.symbol_count()), kNone) {
  const Network& network = language.network;
  for (std::uint32_t entry = 0; entry < network.entries.size(); ++entry) {
    state_for({network.bodies[network.entries[entry]].start}, {kNone, entry}, budget);
  }
  std::vector<std::vector<StateId>> targets(network.terminals.size());
  for (std::uint32_t state = 0; state < size() && budget.spend(targets.size() / 8); ++state) {
    for (const StateId place : places_[state]) {
      for (const Edge& edge : network.terminal_edges(place)) targets[edge.symbol].push_back(edge.target);
    }
    for (Symbol terminal = 0; terminal < targets.size(); ++terminal) {
      std::vector<StateId>& kernel = targets[terminal];
      if (kernel.empty()) continue;
      budget.spend(1 + (kernel.size() / 4));
      if (terminal == kEndOfInput || language.grammar.tokens[network.terminals[terminal].token].end_of_input) {
        may_end_[state] = true;
      } else if (!network.terminals[terminal].in_no_input) {
        std::ranges::sort(kernel);
        kernel.erase(std::ranges::unique(kernel).begin(), kernel.end());
        const std::uint32_t target = state_for(kernel, {terminal, state}, budget);
        moves_[state].push_back({terminal, target});
      }
      kernel.clear();
    }
  }
}

std::uint32_t Continuations::state_for(const std::vector<StateId>& kernel, Edge reached_by, Budget& budget) {
  const auto [id, is_new] = kernels_.intern(kernel);
  if (!is_new) return states_of_kernels_[id];
  const Network& network = language_.network;
  const auto is_first_visit = [&, stamp = id](std::size_t mark) {
    return std::exchange(visited_[mark], stamp) != stamp;
  };
  std::vector<StateId> reached;
  const auto reach = [&](StateId state) {
    if (is_first_visit(state)) reached.push_back(state);
  };
  for (const StateId state : kernel) reach(state);
  // A rule that is entered here and turns out to be empty returns only to where it was entered from.
  for (const bool entering : {false, true}) {
    for (std::size_t at = 0; at < reached.size(); ++at) {
      const StateId state = reached[at];
      const Symbol own = network.body_of(state).nonterminal;
      if (!entering && network.accepting(state) && is_first_visit(network.states.size() + own)) {
        for (const Call& call : network.callers(own)) reach(call.target);
      }
      for (const Edge& edge : network.call_edges(state)) {
        if (language_.lookahead.nullable(edge.symbol)) reach(edge.target);
        if (!entering || !is_first_visit(network.states.size() + network.symbol_count() + edge.symbol)) continue;
        for (const BodyId body : network.nonterminal(edge.symbol).bodies) reach(network.bodies[body].start);
      }
    }
  }
  budget.spend(reached.size());
  std::erase_if(reached, [&](StateId state) { return network.terminal_edges(state).empty(); });
  std::ranges::sort(reached);
  const auto [state, is_new_state] = places_.intern(reached);
  if (is_new_state) {
    reached_by_.push_back(reached_by);
    may_end_.push_back(false);
    moves_.emplace_back();
  }
  return states_of_kernels_.emplace_back(state);
}

std::uint32_t Continuations::after(std::uint32_t state, Symbol terminal) const {
  const auto found = std::ranges::lower_bound(moves_[state], terminal, {}, &Edge::symbol);
  return found != moves_[state].end() && found->symbol == terminal ? found->target : kNone;
}

bool Continuations::meet(std::uint32_t state, std::uint32_t other) const {
  return (may_end_[state] && may_end_[other]) || std::ranges::any_of(places_[state], [&](StateId place) {
           return std::ranges::binary_search(places_[other], place);
         });
}

Context Continuations::way_to(std::uint32_t state) const {
  Context way;
  for (; reached_by_[state].symbol != kNone; state = reached_by_[state].target)
    way.before.push_back(reached_by_[state].symbol);
  std::ranges::reverse(way.before);
  way.entry = reached_by_[state].target;
  return way;
}

}  // namespace ambilint
