#include "analyzer/commands/compare/search/ways.h"

#include <queue>

namespace ambilint::comparison {

Word joined(Word left, std::span<const Symbol> right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

Ways::Ways(const Language& language)
    : language_(language),
      network_(language.network),
      yields_(language.certain),
      reached_by_(network_.states.size(), {kNone, kNone}),
      bodies_(language.grammar.rules.size()) {
  std::vector<Cost> costs(network_.states.size(), kImpossible);
  std::priority_queue<std::pair<Cost, StateId>, std::vector<std::pair<Cost, StateId>>, std::greater<>> pending;
  std::vector<BodyId> first_bodies(language.grammar.productions.size(), kNone);
  for (BodyId id = 0; id < network_.bodies.size(); ++id) {
    const Body& body = network_.bodies[id];
    if (!yields_.used(body.start)) continue;
    pending.emplace(costs[body.start] = 0, body.start);
    if (body.production == kNone) continue;
    BodyId& first = first_bodies[language.origin_of(id)];
    if (first == kNone || body.production < network_.bodies[first].production) first = id;
  }
  for (const BodyId body : first_bodies) {
    if (body != kNone) bodies_[rule_of(network_.bodies[body].nonterminal)].push_back(body);
  }
  while (!pending.empty()) {
    const auto [cost, state] = pending.top();
    pending.pop();
    if (cost > costs[state]) continue;
    for (const Edge& edge : network_.edges(state)) {
      const Cost next = add_costs(cost, add_costs(yields_.of_symbol(edge.symbol), 1));
      if (next >= costs[edge.target]) continue;
      reached_by_[edge.target] = {edge.symbol, state};
      pending.emplace(costs[edge.target] = next, edge.target);
    }
  }
}

bool Ways::is_usable(StateId from, const Edge& edge) const {
  return yields_.used(from) && yields_.through(edge) <= kLongestExample * kTerminalCost;
}

Word Ways::before(StateId state) const {
  Word symbols;
  for (; reached_by_[state].symbol != kNone; state = reached_by_[state].target)
    symbols.push_back(reached_by_[state].symbol);
  std::ranges::reverse(symbols);
  return symbols;
}

Word Ways::after(StateId state) const {
  Word symbols;
  yields_.append_rest(state, symbols);
  return symbols;
}

RuleId Ways::rule_of(Symbol nonterminal) const {
  return language_.grammar.origin_of_rule(network_.nonterminal(nonterminal).rule);
}

std::array<std::uint32_t, 2> Ways::kind_of(const Edge& edge) const {
  if (!network_.is_terminal(edge.symbol)) return {network_.symbol_count() + rule_of(edge.symbol), edge.target};
  if (!language_.grammar.over_characters) return {edge.symbol, edge.target};
  const char32_t example = network_.terminals[edge.symbol].chars.example().value_or(U' ');
  const bool is_letter = (example | 0x20U) >= U'a' && (example | 0x20U) <= U'z';
  const bool is_digit = example >= U'0' && example <= U'9';
  return {kNone - (is_letter ? 1 : 0) - (is_digit ? 2 : 0), edge.target};
}

std::vector<Word> Ways::covering(BodyId body, std::size_t most) const {
  const StateId start = network_.bodies[body].start;
  std::vector<Word> words{after(start)};
  std::set<std::array<std::uint32_t, 2>> taken;
  for (StateId state = start; state < network_.states.size() && network_.states[state].body == body; ++state) {
    for (const Edge& edge : network_.edges(state)) {
      if (words.size() == most) return words;
      if (!is_usable(state, edge) || !taken.insert(kind_of(edge)).second) continue;
      Word word = joined(joined(before(state), {&edge.symbol, 1}), after(edge.target));
      if (std::ranges::count(words, word) == 0) words.push_back(std::move(word));
    }
  }
  return words;
}

}  // namespace ambilint::comparison
