#include "analyzer/commands/compare/loosened.h"

#include <algorithm>
#include <cctype>

namespace ambilint::comparison {
namespace {

using automata::CharSet;

constexpr int kMostPasses = 20;

/// How a part can begin, as far as some passes over the rules show.
struct Opening {
  bool nullable = false;
  CharSet first;
  bool operator==(const Opening&) const = default;

  [[nodiscard]] bool is_optional_blank() const {
    return nullable && first.contains(' ') && !first.contains('x') && !first.contains('0') && !first.contains(',');
  }
};

Opening opening_of(const Expr& expr, const std::vector<Opening>& rules) {
  if (expr.kind == ExprKind::Rule) return rules[expr.id];
  if (expr.kind == ExprKind::Chars) return {false, expr.chars & CharSet::range(' ', 'z')};
  if (expr.kind != ExprKind::Sequence && expr.kind != ExprKind::Choice && expr.kind != ExprKind::Repeat) return {true};
  Opening whole{expr.kind != ExprKind::Choice};
  for (const Expr& child : expr.children) {
    const Opening part = opening_of(child, rules);
    whole.first |= part.first;
    whole.nullable = expr.kind == ExprKind::Choice ? whole.nullable || part.nullable : part.nullable;
    if (expr.kind == ExprKind::Sequence && !part.nullable) break;
  }
  whole.nullable |= expr.kind == ExprKind::Repeat && expr.min == 0;
  return whole;
}

std::vector<Opening> openings_of(const Grammar& grammar) {
  std::vector<Opening> rules(grammar.rules.size());
  const std::vector<RuleId> order = used_first(rule_uses(grammar));
  for (int pass = 0; pass < kMostPasses; ++pass) {
    const std::vector<Opening> before = rules;
    for (const RuleId rule : order) {
      for (const ProductionId production : grammar.rules[rule].productions) {
        const Opening part = opening_of(grammar.productions[production].body, rules);
        rules[rule] = {rules[rule].nullable || part.nullable, rules[rule].first | part.first};
      }
    }
    if (rules == before) break;
  }
  return rules;
}

void add_blanks(Expr& expr, const std::vector<Opening>& rules) {
  if (expr.kind == ExprKind::Repeat && opening_of(expr, rules).is_optional_blank() &&
      !opening_of(expr.children.front(), rules).nullable) {
    const SourceRange range = expr.range;
    expr = Expr::sequence({Expr::one_of(CharSet::of(' '), range), std::move(expr)}, range);
    return;
  }
  for (Expr& child : expr.children) add_blanks(child, rules);
}

}  // namespace

Grammar loosened(const Grammar& peg) {
  Grammar loose = peg;
  loose.kind = GrammarKind::ContextFree;
  loose.conventions = {};
  const std::vector<Opening> rules = openings_of(peg);
  for (Production& production : loose.productions) add_blanks(production.body, rules);
  return loose;
}

std::vector<std::string> spacings_of(const std::string& text) {
  const auto is_in_word = [](char byte) { return std::isalnum(static_cast<unsigned char>(byte)) != 0 || byte == '_'; };
  std::string needed;
  std::string none;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == ' ') continue;
    if (!needed.empty() && text[at - 1] == ' ' && is_in_word(needed.back())) {
      const bool follows_keyword = needed.size() > 1 && is_in_word(needed[needed.size() - 2]);
      if (follows_keyword || is_in_word(text[at])) needed += ' ';
    }
    needed += text[at];
    none += text[at];
  }
  return {needed, text, none};
}

}  // namespace ambilint::comparison
