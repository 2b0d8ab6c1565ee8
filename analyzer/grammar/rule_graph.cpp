#include "analyzer/grammar/rule_graph.h"

#include <algorithm>
#include <numeric>

namespace ambilint {
namespace {

template <class Order>
std::vector<RuleId> by_component(const automata::Graph& uses, Order order) {
  const std::vector<std::uint32_t> component = automata::strong_components(uses);
  std::vector<RuleId> rules(uses.size());
  std::iota(rules.begin(), rules.end(), 0);
  std::ranges::sort(rules, [&](RuleId a, RuleId b) {
    return component[a] == component[b] ? a < b : order(component[a], component[b]);
  });
  return rules;
}

}  // namespace

automata::Graph rule_uses(const Grammar& grammar) {
  automata::Graph uses(grammar.rules.size());
  for (const Production& production : grammar.productions) {
    for_each_expr(production.body, [&](const Expr& expr) {
      if (expr.kind != ExprKind::Rule) return;
      uses[grammar.origin_of_rule(production.rule)].push_back(grammar.origin_of_rule(expr.id));
    });
  }
  return uses;
}

std::vector<RuleId> users_first(const automata::Graph& uses) { return by_component(uses, std::greater()); }

std::vector<RuleId> used_first(const automata::Graph& uses) { return by_component(uses, std::less()); }

std::vector<RuleId> mark_reached(const automata::Graph& uses, RuleId root, std::vector<bool>& marked) {
  std::vector<RuleId> reached{root};
  marked[root] = true;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const RuleId used : uses[reached[next]]) {
      if (!marked[used]) reached.push_back(used);
      marked[used] = true;
    }
  }
  return reached;
}

std::vector<RuleId> outermost_rules(const Grammar& grammar) {
  const automata::Graph uses = rule_uses(grammar);
  std::vector<RuleId> outermost;
  std::vector<bool> reached(uses.size());
  for (const RuleId id : users_first(uses)) {
    const Rule& rule = grammar.rules[id];
    if (reached[id] || rule.origin != kNone || (rule.helper && !rule.lexical)) continue;
    // What only a token or white-space rule uses is a part of that rule.
    if (!rule.lexical) outermost.push_back(id);
    mark_reached(uses, id, reached);
  }
  std::ranges::sort(outermost);
  return outermost;
}

}  // namespace ambilint
