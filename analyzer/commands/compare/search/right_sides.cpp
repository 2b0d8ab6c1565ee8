#include "analyzer/commands/compare/search/right_sides.h"

#include "automata/utf8.h"

namespace ambilint::comparison {
namespace {

constexpr std::uint32_t kMostMatchSteps = 200'000;
constexpr std::uint32_t kMostOpenHelpers = 12;

/// Follows sets of positions in the list of children.
class ChildMatcher {
 public:
  using Positions = std::set<std::size_t>;

  ChildMatcher(const Direction& direction, std::span<const Child> children)
      : grammar_(direction.other.grammar()), names_(direction.names), side_(1 - direction.side), children_(children) {}

  Positions after_rule(RuleId rule, const Positions& from) {
    Positions to;
    for (const ProductionId id : grammar_.rules[rule].productions) to.merge(after(grammar_.productions[id].body, from));
    return to;
  }

 private:
  Positions after(const Expr& expr, Positions from) {
    if (from.empty() || ++steps_ > kMostMatchSteps) return {};
    switch (expr.kind) {
      case ExprKind::Sequence:
        for (const Expr& child : expr.children) from = after(child, std::move(from));
        return from;
      case ExprKind::Choice: {
        Positions to;
        for (const Expr& child : expr.children) to.merge(after(child, from));
        return to;
      }
      case ExprKind::Repeat:
        return after_repeat(expr, std::move(from));
      case ExprKind::Difference:
        return after(expr.children.front(), std::move(from));
      case ExprKind::Token:
        if (grammar_.tokens[expr.id].end_of_input) return from;
        return past(from, [&](const Child& child) { return child == Child{names_.of_token(side_, expr.id)}; });
      case ExprKind::Chars:
        return past(from,
                    [&](const Child& child) { return child.name.empty() && expr.chars.contains(child.character); });
      case ExprKind::Rule:
        return after_call(grammar_.origin_of_rule(expr.id), from);
      default:
        return from;
    }
  }

  Positions after_repeat(const Expr& repeat, Positions round) {
    Positions to;
    for (std::uint32_t count = 0; !round.empty(); ++count) {
      if (count >= repeat.min) {
        std::erase_if(round, [&](std::size_t position) { return !to.insert(position).second; });
      }
      if (count == repeat.max) break;
      round = after(repeat.children.front(), std::move(round));
    }
    return to;
  }

  Positions after_call(RuleId rule, const Positions& from) {
    if (grammar_.peg && grammar_.peg->implicit_space == rule) return from;
    if (!grammar_.rules[rule].helper) {
      return past(from, [&](const Child& child) { return child == Child{names_.of_rule(side_, rule), true}; });
    }
    if (open_helpers_ == kMostOpenHelpers) return {};
    ++open_helpers_;
    Positions to = after_rule(rule, from);
    --open_helpers_;
    return to;
  }

  template <class Fits>
  Positions past(const Positions& from, const Fits& fits) const {
    Positions to;
    for (const std::size_t position : from) {
      if (position < children_.size() && fits(children_[position])) to.insert(position + 1);
    }
    return to;
  }

  const Grammar& grammar_;
  const Names& names_;
  int side_;
  std::span<const Child> children_;
  std::uint32_t steps_ = 0;
  std::uint32_t open_helpers_ = 0;
};

}  // namespace

std::vector<Child> children_of(const Direction& direction, const Outline& tree, std::uint32_t node,
                               std::string_view text) {
  std::vector<Child> children;
  for (const std::uint32_t at : tree.children(node)) {
    const Outline::Node& child = tree[at];
    if (!child.is_leaf()) {
      children.push_back({direction.names.of_rule(direction.side, direction.own.rule_of(child.production)), true});
    } else if (child.token == kNone) {
      for (const char32_t character : automata::from_utf8(child.bytes.in(text)))
        children.push_back({.character = character});
    } else if (!direction.own.grammar().tokens[child.token].end_of_input) {
      children.push_back({direction.names.of_token(direction.side, child.token)});
    }
  }
  return children;
}

bool other_allows(const Direction& direction, RuleId rule, std::span<const Child> children) {
  const RuleId twin = direction.names.rule_with(1 - direction.side, direction.names.of_rule(direction.side, rule));
  return twin != kNone && ChildMatcher(direction, children).after_rule(twin, {0}).contains(children.size());
}

}  // namespace ambilint::comparison
