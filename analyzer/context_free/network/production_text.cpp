#include "analyzer/context_free/network/production_text.h"

#include "automata/utf8.h"

namespace ambilint {
namespace {

constexpr std::size_t kLongestTitle = 60;

void append(const Grammar& grammar, const Expr& expr, bool enclose, std::string& text);

void append_list(const Grammar& grammar, const Expr& expr, std::string_view separator, bool enclose,
                 std::string& text) {
  if (expr.children.size() == 1) return append(grammar, expr.children.front(), true, text);
  enclose = enclose || expr.children.empty();
  if (enclose) text += '(';
  for (const Expr& child : expr.children) {
    if (&child != &expr.children.front()) text += separator;
    append(grammar, child, expr.kind != ExprKind::Choice && child.kind != ExprKind::Sequence, text);
  }
  if (enclose) text += ')';
}

bool append_literal(const Expr& expr, std::string& text) {
  std::string quoted = "\"";
  for (const Expr& child : expr.children) {
    const std::optional<char32_t> character = child.chars.example();
    if (!character || *character < U' ') return false;
    automata::append_utf8(quoted, *character);
  }
  text += quoted + '"';
  return true;
}

std::string repeat_suffix(const Expr& expr) {
  if (expr.max == kUnbounded && expr.min <= 1) return expr.min == 0 ? "*" : "+";
  if (expr.min == 0 && expr.max == 1) return "?";
  return "{" + std::to_string(expr.min) + "," + (expr.max == kUnbounded ? "" : std::to_string(expr.max)) + "}";
}

void append(const Grammar& grammar, const Expr& expr, bool enclose, std::string& text) {
  switch (expr.kind) {
    case ExprKind::Sequence:
      if (!expr.literal || !append_literal(expr, text)) append_list(grammar, expr, " ", enclose, text);
      break;
    case ExprKind::Choice:
      append_list(grammar, expr, " | ", enclose, text);
      break;
    case ExprKind::Difference:
      append_list(grammar, expr, " - ", true, text);
      break;
    case ExprKind::Repeat:
      append(grammar, expr.children.front(), true, text);
      text += repeat_suffix(expr);
      break;
    case ExprKind::Token:
      text += grammar.tokens[expr.id].name;
      break;
    case ExprKind::Rule:
      // Readers number their helpers, so those names change with the order of the rules. A loop's is its text.
      text += grammar.rules[expr.id].helper && !grammar.rules[expr.id].name.ends_with('+')
                  ? "{…}"
                  : grammar.rules[expr.id].name;
      break;
    case ExprKind::Chars:
      text += expr.chars.describe();
      break;
    default:
      text += "()";
  }
}

}  // namespace

std::string expr_text(const Grammar& grammar, const Expr& expr) {
  std::string text;
  append(grammar, expr, false, text);
  return text;
}

std::string production_key(const Grammar& grammar, ProductionId production) {
  const Production& written = grammar.productions[grammar.origin_of(production)];
  const Rule& rule = grammar.rules[written.rule];
  if (written.labelled) return rule.name + "." + written.label;
  return (rule.helper ? "{…}" : rule.name) + " ::= " + expr_text(grammar, written.body);
}

std::string production_cause(const Grammar& grammar, ProductionId production) {
  const ProductionId own = grammar.origin_of(production);
  const Production& written = grammar.productions[own];
  const std::string body = expr_text(grammar, written.body);
  const auto opening = [](const Expr& expr) { return expr.children.empty() ? expr.id : expr.children.front().id; };
  bool shares_label = false;
  std::uint32_t copies = 1;
  for (const ProductionId id : grammar.rules[written.rule].productions) {
    const Production& other = grammar.productions[id];
    if (id == own || other.origin != kNone || other.labelled != written.labelled) continue;
    if (written.labelled && other.label != written.label) continue;
    shares_label = written.labelled;
    if (id < own && opening(other.body) == opening(written.body) && expr_text(grammar, other.body) == body) ++copies;
  }
  return production_key(grammar, own) + (shares_label ? " ::= " + body : "") +
         (copies > 1 ? " #" + std::to_string(copies) : "");
}

std::string production_title(const Grammar& grammar, ProductionId production) {
  const Production& written = grammar.productions[grammar.origin_of(production)];
  if (written.labelled) return written.label;
  const std::u32string key = automata::from_utf8(production_key(grammar, production));
  return automata::to_utf8(key.size() <= kLongestTitle ? key : key.substr(0, kLongestTitle - 1) + U"…");
}

}  // namespace ambilint
