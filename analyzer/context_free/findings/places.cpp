#include "analyzer/context_free/findings/places.h"

#include <functional>

namespace ambilint {
namespace {

using LeafTest = std::function<bool(const Expr&)>;

/// The leaves of a body whose neighbour on one side can pass a test.
class Neighbours {
 public:
  enum class Side { Before, After };

  /// `at_edge` says whether having no neighbour passes.
  static std::vector<const Expr*> of(const Expr& body, Side side, const LeafTest& test, bool at_edge) {
    Neighbours walk(side, test);
    walk.visit(body, at_edge);
    return std::move(walk.found_);
  }

 private:
  Neighbours(Side side, const LeafTest& test) : side_(side), test_(test) {}

  /// `passes` is of what stands on that side of `expr`. The result is the same for what stands on its other side.
  bool visit(const Expr& expr, bool passes) {
    switch (expr.kind) {
      case ExprKind::Sequence:
        for (std::size_t at = 0; at < expr.children.size(); ++at)
          passes = visit(expr.children[side_ == Side::Before ? at : expr.children.size() - 1 - at], passes);
        return passes;
      case ExprKind::Choice: {
        bool any = false;
        for (const Expr& child : expr.children) any = visit(child, passes) || any;
        return any;
      }
      case ExprKind::Repeat: {
        const bool once = visit(expr.children.front(), passes);
        if (once && !passes && expr.max > 1) visit(expr.children.front(), true);
        return once || (passes && expr.min == 0);
      }
      default:
        if (passes) found_.push_back(&expr);
        return test_(expr);
    }
  }

  Side side_;
  const LeafTest& test_;
  std::vector<const Expr*> found_;
};

}  // namespace

std::vector<const Expr*> places_like(const Derivation& tree, std::uint32_t parent, std::uint32_t child,
                                     const Language& language) {
  const Grammar& grammar = language.grammar;
  const auto reads = [&](const Expr& leaf, std::uint32_t node) {
    if (!tree[node].is_leaf()) return leaf.kind == ExprKind::Rule && grammar.origin_of_rule(leaf.id) == tree[node].rule;
    return leaf.kind == ExprKind::Token && leaf.id == language.network.terminals[tree[node].symbol].token;
  };
  const Expr& body = grammar.productions[tree[parent].production].body;
  const bool is_first = child == parent + 1;
  const bool is_last = tree[child].after == tree[parent].after;
  // An infix operator that is barred from itself on one side would only lean the other way.
  const std::vector<std::uint32_t> children = tree.children(parent);
  const auto is_operand = [&](std::uint32_t node) {
    return !tree[node].is_leaf() && tree[node].rule == tree[child].rule;
  };
  if (tree[parent].production == tree[child].production && children.size() == 3 && is_operand(children.front()) &&
      tree[children[1]].is_leaf() && is_operand(children.back())) {
    std::vector<const Expr*> uses;
    for_each_expr(body, [&](const Expr& expr) {
      if (reads(expr, child)) uses.push_back(&expr);
    });
    return uses;
  }
  const std::vector<const Expr*> same_start =
      Neighbours::of(body, Neighbours::Side::Before, [&](const Expr&) { return !is_first; }, is_first);
  std::vector<const Expr*> places = Neighbours::of(
      body, Neighbours::Side::After, [&](const Expr& leaf) { return !is_last && reads(leaf, tree[child].after); },
      is_last);
  std::erase_if(places,
                [&](const Expr* place) { return !reads(*place, child) || std::ranges::count(same_start, place) == 0; });
  return places;
}

}  // namespace ambilint
