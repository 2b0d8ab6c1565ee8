#include "analyzer/context_free/network/groupings.h"

namespace ambilint {

Groupings::Groupings(const Grammar& grammar, const Network& network)
    : around_production(grammar.productions.size()),
      around_origin(grammar.productions.size()),
      own_pair(grammar.productions.size()) {
  std::vector<bool> enclosed(grammar.productions.size());
  const auto first_edge = [&](StateId state) {
    return state == kNone || network.edges(state).empty() ? Edge{kNone, kNone} : network.edges(state).front();
  };
  for (BodyId body = 0; body < network.bodies.size(); ++body) {
    if (!network.nonterminal(network.bodies[body].nonterminal).grouping) continue;
    const Edge open = first_edge(network.bodies[body].start);
    const Symbol close = first_edge(first_edge(open.target).target).symbol;
    if (close == kNone) continue;  // a restricted network keeps bodies that it cannot finish
    auto pair = std::ranges::find_if(pairs, [&](const Pair& p) { return p.open == open.symbol && p.close == close; });
    if (pair == pairs.end() && pairs.size() == kMostPairs) {
      too_many_pairs = true;
      continue;
    }
    if (pair == pairs.end()) pair = pairs.insert(pair, {open.symbol, close});
    pair->bodies.push_back(body);
    const PairSet bit = PairSet{1} << (pair - pairs.begin());
    const Production& grouping = grammar.productions[network.bodies[body].production];
    own_pair[network.bodies[body].production] = bit;

    const std::vector<ProductionId>& contents = grammar.rules[grouping.body.children[1].id].productions;
    for (const ProductionId content : contents) {
      enclosed[grammar.origin_of(content)] = true;
      around_origin[grammar.origin_of(content)] |= bit;
    }
    for (const ProductionId sibling : grammar.rules[grouping.rule].productions) {
      if (enclosed[grammar.origin_of(sibling)]) around_production[sibling] |= bit;
    }
    for (const ProductionId content : contents) enclosed[grammar.origin_of(content)] = false;
  }
}

}  // namespace ambilint
