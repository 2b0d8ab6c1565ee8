#include "analyzer/context_free/network/network.h"

namespace ambilint {
namespace {

void add_state(Network& network, BodyId body, bool accepting, std::span<const Edge> edges) {
  const auto first = static_cast<std::uint32_t>(network.all_edges.size());
  Network::State state{first, first, static_cast<std::uint32_t>(first + edges.size()), body, accepting};
  for (const Edge& edge : edges) {
    network.all_edges.push_back(edge);
    if (network.is_terminal(edge.symbol)) {
      ++state.first_call;
    } else {
      network.all_callers[edge.symbol - network.terminals.size()].push_back(
          {static_cast<StateId>(network.states.size()), edge.target});
    }
  }
  network.states.push_back(state);
}

/// The drafts as they are, but for a fresh start state each.
void add_untrimmed(Network& network, const std::vector<BodyDraft>& drafts) {
  std::vector<Edge> edges;
  for (const BodyDraft& draft : drafts) {
    const auto body = static_cast<BodyId>(network.bodies.size());
    const auto start = static_cast<StateId>(network.states.size());
    network.bodies.push_back(draft.body);
    network.bodies.back().start = start;
    network.nonterminals[draft.body.nonterminal - network.terminals.size()].bodies.push_back(body);
    for (std::size_t copy = 0; copy <= draft.dfa.states.size(); ++copy) {
      const automata::Dfa::State& state = draft.dfa.states[copy == 0 ? 0 : copy - 1];
      edges = state.edges;
      for (Edge& edge : edges) edge.target += start + 1;
      add_state(network, body, state.accepts != kNone, edges);
    }
  }
}

struct Productive {
  std::vector<bool> symbols;
  std::vector<bool> states;
};

Productive find_productive(const Network& network) {
  Productive productive{std::vector<bool>(network.symbol_count()), std::vector<bool>(network.states.size())};
  std::fill_n(productive.symbols.begin(), network.terminals.size(), true);
  std::vector<std::vector<Edge>> incoming(network.states.size());
  std::vector<StateId> pending;
  for (StateId state = 0; state < network.states.size(); ++state) {
    if (network.accepting(state)) pending.push_back(state);
    for (const Edge& edge : network.edges(state)) incoming[edge.target].push_back({edge.symbol, state});
  }
  while (!pending.empty()) {
    const StateId state = pending.back();
    pending.pop_back();
    if (productive.states[state]) continue;
    productive.states[state] = true;
    for (const Edge& edge : incoming[state]) {
      if (productive.symbols[edge.symbol]) pending.push_back(edge.target);
    }
    const Body& body = network.body_of(state);
    if (body.start != state || productive.symbols[body.nonterminal]) continue;
    productive.symbols[body.nonterminal] = true;
    for (const Call& call : network.callers(body.nonterminal)) {
      if (productive.states[call.target]) pending.push_back(call.from);
    }
  }
  return productive;
}

std::vector<bool> find_useful_states(const Network& network, const Productive& productive) {
  std::vector<bool> useful(network.states.size());
  std::vector<bool> called(network.symbol_count());
  std::vector<StateId> pending;
  for (const Body& body : network.bodies) {
    if (body.production == kNone) pending.push_back(body.start);
  }
  while (!pending.empty()) {
    const StateId state = pending.back();
    pending.pop_back();
    if (useful[state] || !productive.states[state]) continue;
    useful[state] = true;
    for (const Edge& edge : network.edges(state)) {
      if (!productive.symbols[edge.symbol] || !productive.states[edge.target]) continue;
      pending.push_back(edge.target);
      if (network.is_terminal(edge.symbol) || called[edge.symbol]) continue;
      called[edge.symbol] = true;
      for (const BodyId body : network.nonterminal(edge.symbol).bodies) pending.push_back(network.bodies[body].start);
    }
  }
  return useful;
}

}  // namespace

std::vector<Symbol> Network::roots_of(BodyId entry) const {
  std::vector<Symbol> roots;
  for (const Edge& edge : call_edges(bodies[entry].start)) roots.push_back(edge.symbol);
  return roots;
}

RuleId Network::rule_of_entry(BodyId entry) const { return nonterminal(bodies[entry].nonterminal).rule; }

Network Network::restricted_to(const std::vector<bool>& kept) const {
  Network result{.terminals = terminals, .nonterminals = nonterminals, .bodies = bodies, .entries = entries};
  result.all_callers.resize(nonterminals.size());
  for (const State& state : states) {
    std::vector<Edge> edges;
    for (std::uint32_t edge = state.first_edge; edge < state.end_edge; ++edge) {
      if (kept[edge]) edges.push_back(all_edges[edge]);
    }
    add_state(result, state.body, state.accepting, edges);
  }
  return result;
}

Network assemble(std::vector<Terminal> terminals, std::vector<Nonterminal> nonterminals,
                 const std::vector<BodyDraft>& drafts) {
  for (Nonterminal& nonterminal : nonterminals) nonterminal.bodies.clear();
  Network whole{.terminals = terminals, .nonterminals = nonterminals};
  whole.all_callers.resize(nonterminals.size());
  add_untrimmed(whole, drafts);
  const Productive productive = find_productive(whole);
  const std::vector<bool> useful = find_useful_states(whole, productive);

  std::vector<StateId> renumbered(whole.states.size(), kNone);
  for (StateId state = 0, next = 0; state < whole.states.size(); ++state) {
    if (useful[state]) renumbered[state] = next++;
  }
  Network result{.terminals = std::move(terminals), .nonterminals = std::move(nonterminals)};
  result.all_callers.resize(result.nonterminals.size());
  std::vector<Edge> edges;
  for (StateId state = 0; state < whole.states.size(); ++state) {
    if (!useful[state]) continue;
    if (Body body = whole.body_of(state); body.start == state) {
      body.start = renumbered[state];
      result.nonterminals[body.nonterminal - result.terminals.size()].bodies.push_back(result.bodies.size());
      if (body.production == kNone) result.entries.push_back(result.bodies.size());
      result.bodies.push_back(body);
    }
    edges.clear();
    for (const Edge& edge : whole.edges(state)) {
      if (productive.symbols[edge.symbol] && useful[edge.target]) {
        edges.push_back({edge.symbol, renumbered[edge.target]});
      }
    }
    add_state(result, result.bodies.size() - 1, whole.accepting(state), edges);
  }
  return result;
}

}  // namespace ambilint
