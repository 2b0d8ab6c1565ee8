#include "analyzer/grammar/expr.h"

#include "automata/utf8.h"

namespace ambilint {
namespace {

Expr list_of(ExprKind kind, std::vector<Expr> children, SourceRange range) {
  if (children.size() == 1) return std::move(children.front());
  return {.kind = kind, .range = range, .children = std::move(children)};
}

}  // namespace

Expr Expr::sequence(std::vector<Expr> children, SourceRange range) {
  return list_of(ExprKind::Sequence, std::move(children), range);
}

Expr Expr::choice(std::vector<Expr> children, SourceRange range) {
  return list_of(ExprKind::Choice, std::move(children), range);
}

Expr Expr::repeat(Expr child, std::uint32_t min, std::uint32_t max, SourceRange range) {
  Expr result{.kind = ExprKind::Repeat, .range = range, .min = min, .max = max};
  result.children.push_back(std::move(child));
  return result;
}

Expr Expr::token(TokenId id, SourceRange range) { return {.kind = ExprKind::Token, .range = range, .id = id}; }

Expr Expr::rule(RuleId id, SourceRange range) { return {.kind = ExprKind::Rule, .range = range, .id = id}; }

Expr Expr::one_of(automata::CharSet chars, SourceRange range) {
  return {.kind = ExprKind::Chars, .range = range, .chars = std::move(chars)};
}

Expr Expr::text(std::string_view utf8, SourceRange range) {
  Expr result{.kind = ExprKind::Sequence, .range = range, .literal = true};
  for (const char32_t character : automata::from_utf8(utf8)) {
    result.children.push_back(one_of(automata::CharSet::of(character), range));
  }
  return result;
}

Expr Expr::difference(Expr kept, Expr removed, SourceRange range) {
  Expr result{.kind = ExprKind::Difference, .range = range};
  result.children.push_back(std::move(kept));
  result.children.push_back(std::move(removed));
  return result;
}

Expr Expr::predicate(ExprKind kind, Expr child, SourceRange range) {
  Expr result{.kind = kind, .range = range};
  result.children.push_back(std::move(child));
  return result;
}

}  // namespace ambilint
