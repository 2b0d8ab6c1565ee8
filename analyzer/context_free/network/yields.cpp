#include "analyzer/context_free/network/yields.h"

#include <array>
#include <cctype>
#include <queue>

namespace ambilint {
namespace {

using Queue = std::priority_queue<std::pair<Cost, StateId>, std::vector<std::pair<Cost, StateId>>, std::greater<>>;

/// A plain name or number draws no attention in an example, as a keyword that may serve as a name would.
Cost oddness_of(std::string name) {
  constexpr std::array<std::string_view, 10> kPlain{"id",  "ident", "identifier", "name",   "var",
                                                    "int", "num",   "integer",    "number", "int_lit"};
  if (name.starts_with('"') || name.starts_with('\'')) return 2;
  for (char& letter : name) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  for (const std::string_view prefix : {"token_", "tok_", "tk_", "t_", "t"}) {
    if (name.starts_with(prefix) && std::ranges::count(kPlain, name.substr(prefix.size())) > 0) return 0;
  }
  return std::ranges::count(kPlain, name) > 0 ? 0 : 1;
}

Cost cost_of(const Grammar& grammar, const Terminal& terminal) {
  if (terminal.in_no_input) return kImpossible;
  if (terminal.token != kNone) {
    const Token& token = grammar.tokens[terminal.token];
    if (token.end_of_input || grammar.over_characters) return 4 * kTerminalCost;
    return kTerminalCost + oddness_of(token.name);
  }
  const char32_t example = terminal.chars.example().value_or(0);
  if (example < U' ' || example > U'~') return kTerminalCost + 6;
  return kTerminalCost + (std::isalnum(static_cast<int>(example)) != 0 ? 0 : 2);
}

}  // namespace

Word Context::around(std::span<const Symbol> middle) const {
  Word word = before;
  word.insert(word.end(), middle.begin(), middle.end());
  word.insert(word.end(), after.begin(), after.end());
  return word;
}

Yields::Yields(const Grammar& grammar, const Network& network, Conditional conditional)
    : network_(network),
      symbol_cost_(network.symbol_count(), kImpossible),
      best_symbols_(network.symbol_count()),
      end_cost_(network.states.size(), kImpossible),
      best_edge_(network.states.size(), {kNone, kNone}),
      reach_cost_(network.states.size(), kImpossible),
      reached_by_(network.states.size(), {kNone, kNone}),
      called_by_(network.symbol_count(), {kNone, kNone}) {
  symbol_cost_[kEndOfInput] = 0;
  for (Symbol symbol = 1; symbol < network.terminals.size(); ++symbol) {
    symbol_cost_[symbol] = cost_of(grammar, network.terminals[symbol]);
  }
  find_texts(conditional);
  find_contexts();
}

void Yields::find_texts(Conditional conditional) {
  Queue queue;
  std::vector<bool> settled(network_.states.size());
  std::vector<std::vector<Edge>> incoming(network_.states.size());
  const auto offer = [&](StateId state, Edge edge, Cost cost) {
    if (cost >= end_cost_[state]) return;
    end_cost_[state] = cost;
    best_edge_[state] = edge;
    queue.emplace(cost, state);
  };
  for (StateId state = 0; state < network_.states.size(); ++state) {
    if (network_.body_of(state).conditional && conditional == Conditional::Avoid) continue;
    if (network_.accepting(state)) offer(state, {kNone, kNone}, 0);
    for (const Edge& edge : network_.edges(state)) incoming[edge.target].push_back({edge.symbol, state});
  }
  while (!queue.empty()) {
    const auto [cost, state] = queue.top();
    queue.pop();
    if (settled[state]) continue;
    settled[state] = true;
    for (const auto& [symbol, from] : incoming[state]) offer(from, {symbol, state}, add_costs(of_symbol(symbol), cost));
    const Body& body = network_.body_of(state);
    if (body.start != state || of_symbol(body.nonterminal) != kImpossible) continue;
    Word& best = best_symbols_[body.nonterminal];
    append_rest(state, best);
    std::erase_if(best, [&](Symbol symbol) { return of_symbol(symbol) == 0; });
    if (best.size() == 1 && best_symbols_[best[0]].size() == 1) best = best_symbols_[best[0]];
    symbol_cost_[body.nonterminal] = cost;
    for (const Call& call : network_.callers(body.nonterminal)) {
      if (settled[call.target]) offer(call.from, {body.nonterminal, call.target}, add_costs(cost, to_end(call.target)));
    }
  }
}

void Yields::find_contexts() {
  Queue queue;
  std::vector<Cost> context_cost(network_.symbol_count(), kImpossible);
  const auto offer = [&](StateId state, Edge by, Cost cost) {
    if (cost >= reach_cost_[state] || to_end(state) == kImpossible) return;
    reach_cost_[state] = cost;
    reached_by_[state] = by;
    queue.emplace(cost, state);
  };
  for (const BodyId entry : network_.entries) offer(network_.bodies[entry].start, {kNone, kNone}, 0);
  while (!queue.empty()) {
    const auto [cost, state] = queue.top();
    queue.pop();
    if (cost != reach_cost_[state]) continue;
    for (const Edge& edge : network_.edges(state)) {
      offer(edge.target, {edge.symbol, state}, add_costs(cost, of_symbol(edge.symbol)));
      const Cost around = add_costs(cost, to_end(edge.target));
      if (network_.is_terminal(edge.symbol) || around >= context_cost[edge.symbol]) continue;
      context_cost[edge.symbol] = around;
      called_by_[edge.symbol] = {state, edge.target};
      for (const BodyId body : network_.nonterminal(edge.symbol).bodies) {
        offer(network_.bodies[body].start, {kNone, kNone}, around);
      }
    }
  }
}

void Yields::append_rest(StateId state, Word& symbols) const {
  for (Edge edge = best_edge_[state]; edge.symbol != kNone; edge = best_edge_[edge.target]) {
    if (edge.symbol != kEndOfInput) symbols.push_back(edge.symbol);
  }
}

Context Yields::context_of(StateId state, Budget& budget) const {
  Context context;
  while (true) {
    budget.spend();
    for (; reached_by_[state].symbol != kNone; state = reached_by_[state].target) {
      if (reached_by_[state].symbol != kEndOfInput) context.before.push_back(reached_by_[state].symbol);
    }
    if (network_.body_of(state).production == kNone) break;
    const Call call = called_by_[network_.body_of(state).nonterminal];
    append_rest(call.target, context.after);
    state = call.from;
  }
  budget.spend((context.before.size() + context.after.size()) / 4);
  std::ranges::reverse(context.before);
  context.entry = std::ranges::find(network_.entries, network_.states[state].body) - network_.entries.begin();
  return context;
}

std::optional<Word> Yields::expand(std::span<const Symbol> symbols, Budget& budget) const {
  Cost cost = 0;
  for (const Symbol symbol : symbols) cost = add_costs(cost, of_symbol(symbol));
  if (cost > kLongestExample * kTerminalCost) return std::nullopt;
  Word word;
  Word pending(symbols.rbegin(), symbols.rend());
  while (!pending.empty()) {
    const Symbol symbol = pending.back();
    pending.pop_back();
    if (word.size() > kLongestExample) return std::nullopt;
    if (network_.is_terminal(symbol)) word.push_back(symbol);
    pending.insert(pending.end(), best_symbols_[symbol].rbegin(), best_symbols_[symbol].rend());
  }
  budget.spend(word.size() / 4);
  return word;
}

}  // namespace ambilint
