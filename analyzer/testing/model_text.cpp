#include "analyzer/testing/model_text.h"

#include <fmt/core.h>

#include <algorithm>

namespace ambilint::testing {
namespace {

std::string model_expr_text(const Grammar& grammar, const Expr& expr, bool outermost = false) {
  const auto joined = [&](std::string_view separator) {
    std::string text;
    for (const Expr& child : expr.children)
      text += std::string(text.empty() ? "" : separator) + model_expr_text(grammar, child);
    return (outermost && !text.empty()) || expr.children.size() == 1 ? text : "(" + text + ")";
  };
  switch (expr.kind) {
    case ExprKind::Sequence:
      return joined(" ");
    case ExprKind::Choice:
      return joined(" | ");
    case ExprKind::Difference:
      return joined(" - ");
    case ExprKind::Repeat:
      return fmt::format("{}{{{},{}}}", joined(""), expr.min, expr.max == kUnbounded ? "" : std::to_string(expr.max));
    case ExprKind::Token:
      return grammar.tokens[expr.id].name;
    case ExprKind::Chars:
      return expr.chars.describe();
    case ExprKind::Rule: {
      std::string text = grammar.rules[expr.id].name;
      for (const ProductionId barred : expr.barred) text += "!" + grammar.productions[barred].label;
      return text;
    }
    default:
      return expr.kind == ExprKind::And ? "&" + joined("") : expr.kind == ExprKind::Not ? "!" + joined("") : "?";
  }
}

}  // namespace

std::string body_text(const Grammar& grammar, std::string_view label) {
  const auto production = std::ranges::find(grammar.productions, label, &Production::label);
  return production == grammar.productions.end() ? "no such label" : model_expr_text(grammar, production->body, true);
}

std::string rules_text(const Grammar& grammar) {
  std::string text;
  for (const Rule& rule : grammar.rules) {
    text += fmt::format("{}{} =", text.empty() ? "" : "; ", rule.name);
    for (const ProductionId id : rule.productions) {
      const Production& production = grammar.productions[id];
      text +=
          fmt::format("{} {}{}", id == rule.productions.front() ? "" : " |",
                      model_expr_text(grammar, production.body, true), production.conditional ? " (conditional)" : "");
    }
  }
  return text;
}

std::string entry_points_text(const Grammar& grammar) {
  std::string text;
  for (const RuleId rule : grammar.entry_points) text += (text.empty() ? "" : " ") + grammar.rules[rule].name;
  return text;
}

std::string findings_text(std::span<const reports::Finding> findings) {
  std::string text;
  for (const reports::Finding& finding : findings) {
    text += fmt::format("{}{}:{} {}: {}", text.empty() ? "" : "\n", finding.location.line, finding.location.column,
                        finding.rule, finding.message);
  }
  return text;
}

}  // namespace ambilint::testing
