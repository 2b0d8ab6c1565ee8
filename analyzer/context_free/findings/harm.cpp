#include "analyzer/context_free/findings/harm.h"

#include "analyzer/context_free/findings/operators.h"
#include "analyzer/context_free/network/production_text.h"

namespace ambilint {
namespace {

constexpr std::string_view kNearest = "the part in doubt goes to the nearest construct that can take it";

/// For each stretch of more than one token below `top`, the lowest node that covers it.
std::vector<Derivation::Node> bracketing(const Derivation& tree, std::uint32_t top) {
  std::vector<Derivation::Node> nodes;
  for (std::uint32_t node = top; node < tree[top].after; ++node) {
    if (tree[node].end <= tree[node].begin + 1) continue;
    if (!nodes.empty() && nodes.back().same_span(tree[node])) nodes.pop_back();
    nodes.push_back(tree[node]);
  }
  return nodes;
}

/// Whether a node of one overlaps a node of the other, and neither holds the other.
bool cross(const std::vector<Derivation::Node>& one, const std::vector<Derivation::Node>& other) {
  return std::ranges::any_of(one, [&](const Derivation::Node& left) {
    return std::ranges::any_of(other, [&](const Derivation::Node& right) {
      return (left.begin < right.begin && right.begin < left.end && left.end < right.end) ||
             (right.begin < left.begin && left.begin < right.end && right.end < left.end);
    });
  });
}

/// Whether the two are written alike, if any rule may stand for any other.
bool same_shape(const Expr& left, const Expr& right) {
  return left.kind == right.kind && (left.kind == ExprKind::Rule || left.id == right.id) && left.min == right.min &&
         left.max == right.max && std::ranges::equal(left.children, right.children, same_shape);
}

/// Whether one has the token as the same thing as the other, at most wrapped further.
bool same_role(const Role& one, const Role& other) {
  const auto [left, right] = std::ranges::mismatch(one.wrappers, other.wrappers);
  return one.wrappers == other.wrappers ||
         (left != one.wrappers.begin() && (left == one.wrappers.end() || right == other.wrappers.end()));
}

}  // namespace

bool are_duplicates(ProductionId one, ProductionId other, const Grammar& grammar) {
  const auto written_out = [&](ProductionId id) {
    const Expr* body = &grammar.productions[id].body;
    for (std::size_t step = 0; step < grammar.rules.size() && body->kind == ExprKind::Rule; ++step) {
      const std::vector<ProductionId>& inner = grammar.rules[body->id].productions;
      if (inner.size() != 1) break;
      body = &grammar.productions[inner.front()].body;
    }
    return expr_text(grammar, *body);
  };
  return one != other && grammar.productions[one].rule == grammar.productions[other].rule &&
         written_out(one) == written_out(other);
}

Harm::Narrower Harm::narrower(const std::vector<Role>& won, const std::vector<Role>& lost) const {
  const auto breadth = [&](const Role& role) {
    return role.wrappers.empty() ? 1 : std::max<std::size_t>(1, vocabulary_.breadth(role.wrappers.back()));
  };
  for (std::size_t at = 0; at < won.size(); ++at) {
    if (same_role(won[at], lost[at]) || breadth(won[at]) == breadth(lost[at])) continue;
    return breadth(won[at]) < breadth(lost[at]) ? Narrower::Winner : Narrower::Loser;
  }
  return Narrower::Neither;
}

bool Harm::names_agree(const std::vector<Role>& won, const std::vector<Role>& lost) const {
  return std::ranges::equal(won, lost, [&](const Role& one, const Role& other) {
    return same_role(one, other) || (!vocabulary_.is_name(one.terminal) && vocabulary_.list_of(one) == kNone);
  });
}

bool Harm::should_end(const Cause& cause) const {
  const OperatorForm form = operator_of(cause.first, cause.involved, workbench_);
  if (!form.is_familiar) return false;
  const Grammar& grammar = language_.grammar;
  const Expr& body = grammar.productions[cause.second].body;
  RuleId operand = kNone;
  for_each_expr(body, [&](const Expr& expr) {
    if (operand == kNone && expr.kind == ExprKind::Rule) operand = grammar.origin_of_rule(expr.id);
  });
  const OperatorForm next = operator_of(cause.second, operand, workbench_);
  return next.is_familiar &&
         (form.rank > next.rank || (form.rank == next.rank && form.associativity == Associativity::Left));
}

std::string_view Harm::idiom(const Derivation& winner, const Derivation& loser) const {
  const std::uint32_t top = first_difference(winner, loser);
  const Cause cause = cause_of(winner, loser, language_);
  const AmbiguityKind kind = cause.kind;
  const Generator& generator = language_.grammar.conventions.generator;
  const bool goes_on = cause.inside_in == 0;
  if (kind == AmbiguityKind::Associativity || kind == AmbiguityKind::Precedence || kind == AmbiguityKind::Cycle)
    return {};
  if (kind == AmbiguityKind::TwoWaysToBeEmpty) return "the readings differ only in what is empty";
  if (kind == AmbiguityKind::DanglingElse) return goes_on ? kNearest : std::string_view();
  const std::vector<Role> won = roles_in(winner, top);
  const std::vector<Role> lost = roles_in(loser, top);
  const auto [one, other] = std::ranges::mismatch(won, lost, [](const Role& left, const Role& right) {
    return left.holder == right.holder && left.holder_begin == right.holder_begin;
  });
  const bool same_use = one == won.end() || one->holder == other->holder || kind == AmbiguityKind::NestedRepetition;
  const Narrower specific = narrower(won, lost);
  // The order of alternatives is a way to choose. An LR generator warns of a conflict, until `%expect` accepts it.
  if (generator.is_lr()) {
    const bool plain = kind != AmbiguityKind::OpenEnded && specific == Narrower::Neither;
    return plain && goes_on && same_use ? kNearest : std::string_view();
  }
  if (kind == AmbiguityKind::OpenEnded) {
    return goes_on && !should_end(cause) ? "the form reaches as far to the right as it can" : std::string_view();
  }
  if (const std::optional<SoftKeyword> keyword = vocabulary_.soft_keyword(winner, loser)) {
    return keyword->name_in == 1 ? "the keyword wins over the name" : std::string_view();
  }
  if (specific == Narrower::Winner) return "the more specific reading wins";
  if (kind != AmbiguityKind::OverlappingAlternatives) {
    // Where the parts differ in kind, the one that comes first is taken, as a greedy option is.
    const bool greedy = goes_on || (cause.inside_in == kNone && generator.method == Generator::Method::FirstViable);
    return greedy && (same_use || names_agree(won, lost)) ? kNearest : std::string_view();
  }
  // Under ANTLR, `unreachable-alternative` tells of a duplicate.
  if (generator.method == Generator::Method::Earley && are_duplicates(cause.first, cause.second, language_.grammar))
    return {};
  if (specific == Narrower::Loser) return {};
  const std::vector<Production>& productions = language_.grammar.productions;
  const auto alike = [&](const Derivation::Node& left, const Derivation::Node& right) {
    return left.same_span(right) && same_shape(productions[left.production].body, productions[right.production].body);
  };
  const std::vector<Derivation::Node> taken = bracketing(winner, top);
  const std::vector<Derivation::Node> left = bracketing(loser, top);
  if (std::ranges::equal(taken, left, alike)) return "the readings differ only in the names of their rules";
  return names_agree(won, lost) && !cross(taken, left) ? "the readings agree on what each part of the text is"
                                                       : std::string_view();
}

}  // namespace ambilint
