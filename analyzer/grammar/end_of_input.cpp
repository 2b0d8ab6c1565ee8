#include "analyzer/grammar/end_of_input.h"

#include <algorithm>

#include "analyzer/grammar/rule_graph.h"

namespace ambilint {
namespace {

constexpr std::uint32_t kSeveral = 2;
/// Counts that still grow after this many passes over the rules are taken to reach `kSeveral`.
constexpr int kMostPasses = 16;

std::uint32_t most_ends(const Expr& expr, const Grammar& grammar, const std::vector<std::uint32_t>& of_rule) {
  if (expr.kind == ExprKind::Token) return grammar.tokens[expr.id].end_of_input ? 1 : 0;
  if (expr.kind == ExprKind::Rule) return of_rule[grammar.origin_of_rule(expr.id)];
  std::uint32_t most = 0;
  for (const Expr& child : expr.children) {
    const std::uint32_t ends = most_ends(child, grammar, of_rule);
    most = expr.kind == ExprKind::Sequence ? most + ends : std::max(most, ends);
  }
  return std::min(kSeveral, expr.kind == ExprKind::Repeat ? most * std::min(expr.max, kSeveral) : most);
}

}  // namespace

bool may_end_twice(const Grammar& grammar) {
  if (std::ranges::none_of(grammar.tokens, &Token::end_of_input)) return false;
  const std::vector<RuleId> order = used_first(rule_uses(grammar));
  std::vector<std::uint32_t> of_rule(grammar.rules.size());
  for (int pass = 0; pass < kMostPasses; ++pass) {
    const std::vector<std::uint32_t> before = of_rule;
    for (const RuleId rule : order) {
      std::uint32_t& most = of_rule[grammar.origin_of_rule(rule)];
      for (const ProductionId id : grammar.rules[rule].productions) {
        most = std::max(most, most_ends(grammar.productions[id].body, grammar, of_rule));
      }
    }
    if (of_rule != before) continue;
    return std::ranges::any_of(grammar.entry_points,
                               [&](RuleId entry) { return of_rule[grammar.origin_of_rule(entry)] == kSeveral; });
  }
  return true;
}

void allow_further_ends(Grammar& grammar) {
  if (!may_end_twice(grammar)) return;
  const TokenId end = std::ranges::find_if(grammar.tokens, &Token::end_of_input) - grammar.tokens.begin();
  for (RuleId& entry : grammar.entry_points) {
    Rule variant = grammar.rules[entry];
    variant.origin = grammar.origin_of_rule(entry);
    entry = grammar.rules.size();
    for (ProductionId& id : variant.productions) {
      Production copy = grammar.productions[id];
      copy.rule = entry;
      copy.origin = grammar.origin_of(id);
      const Expr further = Expr::repeat(Expr::token(end, copy.range), 0, kUnbounded, copy.range);
      copy.body = Expr::sequence({copy.body, further}, copy.range);
      id = grammar.productions.size();
      grammar.productions.push_back(std::move(copy));
    }
    grammar.rules.push_back(std::move(variant));
  }
}

}  // namespace ambilint
