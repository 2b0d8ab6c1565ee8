#include "analyzer/context_free/product/brackets.h"

#include <map>
#include <set>

namespace ambilint {
namespace {

constexpr std::size_t kMostTerminalsPaired = 8;

/// Fills in the depths of a body's states, or fails if a state has two depths or the body does not end at depth 0.
bool measure(const Network& network, BodyId body, const std::vector<Brackets::Role>& role,
             std::vector<std::uint32_t>& depth) {
  const StateId start = network.bodies[body].start;
  for (StateId state = start; state < network.states.size() && network.states[state].body == body; ++state) {
    depth[state] = kNone;
  }
  depth[start] = 0;
  for (std::vector<StateId> pending{start}; !pending.empty();) {
    const StateId state = pending.back();
    pending.pop_back();
    if (network.accepting(state) && depth[state] != 0) return false;
    for (const Edge& edge : network.edges(state)) {
      const Brackets::Role effect = network.is_terminal(edge.symbol) ? role[edge.symbol] : Brackets::Role::Plain;
      if (effect == Brackets::Role::Closes && depth[state] == 0) return false;
      const std::uint32_t next =
          depth[state] + (effect == Brackets::Role::Opens ? 1 : 0) - (effect == Brackets::Role::Closes ? 1 : 0);
      if (depth[edge.target] == kNone) {
        depth[edge.target] = next;
        pending.push_back(edge.target);
      }
      if (depth[edge.target] != next) return false;
    }
  }
  return true;
}

/// For each terminal that ends a body, the terminals that such bodies begin with: `[` and `[@` for `]`.
std::map<Symbol, std::set<Symbol>> openers_by_closer(const Network& network) {
  std::map<Symbol, std::set<Symbol>> openers;
  for (StateId state = 0; state < network.states.size(); ++state) {
    const StateId start = network.body_of(state).start;
    if (state == start || network.edges(start).size() != 1 || !network.call_edges(start).empty()) continue;
    for (const Edge& edge : network.terminal_edges(state)) {
      if (network.edges(edge.target).empty()) openers[edge.symbol].insert(network.edges(start).front().symbol);
    }
  }
  return openers;
}

}  // namespace

Brackets::Brackets(const Language& language)
    : role(language.network.terminals.size(), Role::Plain), depth(language.network.states.size()) {
  const Network& network = language.network;
  std::vector<std::vector<BodyId>> bodies_with(network.terminals.size());
  for (StateId state = 0; state < network.states.size(); ++state) {
    for (const Edge& edge : network.terminal_edges(state)) {
      std::vector<BodyId>& bodies = bodies_with[edge.symbol];
      if (bodies.empty() || bodies.back() != network.states[state].body) bodies.push_back(network.states[state].body);
    }
  }
  const auto try_family = [&](const std::set<Symbol>& openers, Symbol close) {
    const auto is_free = [&](Symbol terminal) { return role[terminal] == Role::Plain; };
    if (openers.contains(close) || !is_free(close) || !std::ranges::all_of(openers, is_free)) return;
    for (const Symbol open : openers) role[open] = Role::Opens;
    role[close] = Role::Closes;
    const auto balanced = [&](Symbol terminal) {
      return std::ranges::all_of(bodies_with[terminal],
                                 [&](BodyId body) { return measure(network, body, role, depth); });
    };
    if (balanced(close) && std::ranges::all_of(openers, balanced)) return;
    for (const Symbol open : openers) role[open] = Role::Plain;
    role[close] = Role::Plain;
  };
  const auto try_pair = [&](Symbol open, Symbol close) { try_family({open}, close); };
  for (const Groupings::Pair& pair : language.groupings.pairs) try_pair(pair.open, pair.close);

  std::map<std::vector<BodyId>, std::vector<Symbol>> found_together;
  for (Symbol terminal = 1; terminal < network.terminals.size(); ++terminal) {
    if (!bodies_with[terminal].empty()) found_together[bodies_with[terminal]].push_back(terminal);
  }
  for (const auto& [bodies, terminals] : found_together) {
    if (terminals.size() > kMostTerminalsPaired) continue;
    for (const Symbol open : terminals) {
      for (const Symbol close : terminals) try_pair(open, close);
    }
  }
  for (const auto& [close, openers] : openers_by_closer(network)) try_family(openers, close);
  for (BodyId body = 0; body < network.bodies.size(); ++body) measure(network, body, role, depth);
}

automata::Graph Brackets::calls_outside(const Language& language) const {
  const Network& network = language.network;
  automata::Graph calls(network.symbol_count());
  for (StateId state = 0; state < network.states.size(); ++state) {
    if (depth[state] != 0 || !language.yields.used(state)) continue;
    for (const Edge& edge : network.call_edges(state)) calls[network.body_of(state).nonterminal].push_back(edge.symbol);
  }
  return calls;
}

}  // namespace ambilint
