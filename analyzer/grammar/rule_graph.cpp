#include "analyzer/grammar/rule_graph.h"

#include <algorithm>
#include <numeric>

namespace ambilint {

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

std::vector<RuleId> outermost_rules(const Grammar& grammar) {
  const automata::Graph uses = rule_uses(grammar);
  const std::vector<std::uint32_t> component = automata::strong_components(uses);
  std::vector<RuleId> users_first(uses.size());
  std::iota(users_first.begin(), users_first.end(), 0);
  std::ranges::stable_sort(users_first, std::greater(), [&](RuleId rule) { return component[rule]; });

  std::vector<RuleId> outermost;
  std::vector<bool> reached(uses.size());
  for (const RuleId id : users_first) {
    const Rule& rule = grammar.rules[id];
    if (reached[id] || rule.lexical || rule.helper || rule.origin != kNone) continue;
    outermost.push_back(id);
    reached[id] = true;
    for (std::vector<RuleId> pending{id}; !pending.empty();) {
      const RuleId user = pending.back();
      pending.pop_back();
      for (const RuleId used : uses[user]) {
        if (!reached[used]) pending.push_back(used);
        reached[used] = true;
      }
    }
  }
  std::ranges::sort(outermost);
  return outermost;
}

}  // namespace ambilint
