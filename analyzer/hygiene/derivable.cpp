#include "analyzer/hygiene/derivable.h"

#include <algorithm>

namespace ambilint {

DerivableRules::DerivableRules(const Grammar& grammar, Input input)
    : grammar_(grammar), input_(input), waiting_for_(grammar.rules.size()), derivable_(grammar.rules.size()) {
  for (ProductionId id = 0; id < grammar.productions.size(); ++id) {
    const std::uint32_t body = add(grammar.productions[id].body, kNone);
    nodes_[body].body_of = id;
  }
  propagate();
}

std::uint32_t DerivableRules::add(const Expr& expr, std::uint32_t parent) {
  const std::uint32_t node = nodes_.size();
  nodes_.push_back({.parent = parent});
  std::span<const Expr> needed;
  std::uint32_t missing = 1;
  switch (expr.kind) {
    case ExprKind::Sequence:
      needed = expr.children;
      missing = needed.size();
      break;
    case ExprKind::Choice:
      needed = expr.children;
      break;
    case ExprKind::Repeat:
    case ExprKind::Difference:
      missing = expr.kind == ExprKind::Repeat && expr.min == 0 ? 0 : 1;
      needed = std::span(expr.children).first(missing);
      break;
    case ExprKind::Rule:
      std::ranges::sort(waiting_for_[expr.id].emplace_back(Use{node, expr.barred}).barred);
      break;
    case ExprKind::Token:
    case ExprKind::Chars:
      missing = input_ == Input::Any ? 0 : 1;
      break;
    default:
      missing = 0;
  }
  nodes_[node].missing = missing;
  if (missing == 0) ready_.push_back(node);
  for (const Expr& child : needed) add(child, node);
  return node;
}

void DerivableRules::assume(RuleId rule) {
  derive(rule, kNone);
  propagate();
}

/// A use that stays bars this production, so these passes take no longer than reading the marks does.
void DerivableRules::derive(RuleId rule, ProductionId by) {
  derivable_[rule] = true;
  std::erase_if(waiting_for_[rule], [&](const Use& use) {
    if (std::ranges::binary_search(use.barred, by)) return false;
    supply(use.node);
    return true;
  });
}

void DerivableRules::supply(std::uint32_t node) {
  if (nodes_[node].missing == 0) return;
  if (--nodes_[node].missing == 0) ready_.push_back(node);
}

void DerivableRules::propagate() {
  while (!ready_.empty()) {
    const Node node = nodes_[ready_.back()];
    ready_.pop_back();
    if (node.parent != kNone) supply(node.parent);
    if (node.body_of != kNone) derive(grammar_.productions[node.body_of].rule, node.body_of);
  }
}

}  // namespace ambilint
