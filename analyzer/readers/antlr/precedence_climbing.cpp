#include "analyzer/readers/antlr/precedence_climbing.h"

#include <algorithm>
#include <map>

#include "analyzer/readers/common/budgets.h"
#include "analyzer/source/source.h"

namespace ambilint {
namespace {

constexpr std::size_t kMostCopies = 5'000;

/// Alternatives are named by their places in the rule, so a lower one binds tighter.
using Place = std::uint32_t;

/// From which place on operators are kept off the left and the right edge of a tree.
struct Edges {
  Place left;
  Place right;
  auto operator<=>(const Edges&) const = default;
};

class Climber {
 public:
  explicit Climber(std::span<const OperatorShape> shapes) : shapes_(shapes), free_{size(), size()} {}

  /// Finds the variants, and the alternatives that each needs. False if there are too many.
  bool plan() {
    std::vector<std::pair<Edges, Place>> pending;
    const auto use = [&](Edges edges) {
      budget_.spend(size());
      const Edges variant = variant_for(edges);
      std::vector<ProductionId>& copies = variants_.try_emplace(variant, size(), kNone).first->second;
      for (Place place = 0; place < size(); ++place) {
        if (!allows(edges, place) || copies[place] != kNone) continue;
        copies[place] = 0;
        pending.emplace_back(variant, place);
      }
    };
    use(free_);
    for (std::size_t at = 0; at < pending.size(); ++at) {
      if (pending.size() > size() + kMostCopies || budget_.exhausted()) return false;
      const auto [variant, place] = pending[at];
      if (shapes_[place].left_operand) use(left_operand(variant, place));
      if (shapes_[place].right_operand) use(right_operand(variant, place));
    }
    copies_ = pending.size() - size();
    return true;
  }

  [[nodiscard]] std::size_t copies() const { return copies_; }

  void apply(Grammar& grammar, RuleId rule) {
    const std::vector<ProductionId> originals = grammar.rules[rule].productions;
    variants_[free_] = originals;
    std::map<Edges, RuleId> rules{{free_, rule}};
    for (auto& [variant, copies] : variants_) {
      if (variant == free_) continue;
      const RuleId id = rules[variant] = grammar.rules.size();
      grammar.rules.push_back({.name = grammar.rules[rule].name, .range = grammar.rules[rule].range, .origin = rule});
      for (Place place = 0; place < size(); ++place) {
        if (copies[place] == kNone) continue;
        Production copy = grammar.productions[originals[place]];
        copy.rule = id;
        copy.origin = originals[place];
        copies[place] = grammar.rules[id].productions.emplace_back(grammar.productions.size());
        grammar.productions.push_back(std::move(copy));
      }
    }
    const auto restrict = [&](Expr& operand, Edges edges) {
      const Edges variant = variant_for(edges);
      operand.id = rules[variant];
      for (Place place = 0; place < size(); ++place) {
        const ProductionId copy = variants_[variant][place];
        if (copy != kNone && !allows(edges, place)) operand.barred.push_back(copy);
      }
    };
    for (const auto& [variant, copies] : variants_) {
      for (Place place = 0; place < size(); ++place) {
        if (copies[place] == kNone) continue;
        std::vector<Expr>& body = grammar.productions[copies[place]].body.children;
        if (shapes_[place].left_operand) restrict(body.front(), left_operand(variant, place));
        if (shapes_[place].right_operand) restrict(body.back(), right_operand(variant, place));
      }
    }
  }

 private:
  [[nodiscard]] Place size() const { return shapes_.size(); }

  /// The first place whose operator the right operand of `place` does not take.
  [[nodiscard]] Place reach(Place place) const {
    return shapes_[place].left_operand && !shapes_[place].right_associative ? place : place + 1;
  }
  [[nodiscard]] Edges left_operand(Edges outer, Place place) const { return {outer.left, place}; }
  [[nodiscard]] Edges right_operand(Edges outer, Place place) const { return {reach(place), outer.right}; }

  /// A right operand that is still open would take the operator at `edges.right` for itself.
  [[nodiscard]] bool allows(Edges edges, Place place) const {
    return !(shapes_[place].left_operand && place >= edges.left) &&
           !(shapes_[place].right_operand && reach(place) > edges.right);
  }

  /// The part of `edges` that marks cannot enforce, in a form that is equal wherever the effect is.
  [[nodiscard]] Edges variant_for(Edges edges) const {
    Edges variant = free_;
    bool left_edge_goes_on = false;
    bool right_edge_goes_on = false;
    for (Place place = size(); place-- > 0;) {
      const auto [left, right, associativity] = shapes_[place];
      if (allows(edges, place)) {
        left_edge_goes_on = left_edge_goes_on || left;
        right_edge_goes_on = right_edge_goes_on || right;
      } else if (left != right) {
        (left ? variant.left : variant.right) = place;
      }
    }
    return {left_edge_goes_on ? variant.left : size(), right_edge_goes_on ? variant.right : size()};
  }

  std::span<const OperatorShape> shapes_;
  Edges free_;
  std::map<Edges, std::vector<ProductionId>> variants_;  ///< by place; none where an alternative is not needed
  std::size_t copies_ = 0;
  automata::Budget budget_{kStepsToClimb};
};

}  // namespace

void climb_precedence(GrammarBuilder& builder, RuleId rule, std::span<const OperatorShape> shapes) {
  if (std::ranges::none_of(shapes, &OperatorShape::left_operand)) return;
  Grammar& grammar = builder.grammar();
  Climber climber(shapes);
  if (climber.plan() && grammar.productions.size() + climber.copies() <= kMaxProductions) {
    return climber.apply(grammar, rule);
  }
  for (std::size_t place = 0; place < shapes.size(); ++place) {
    if (!shapes[place].left_operand) continue;
    grammar.productions[grammar.rules[rule].productions[place]].conditional = true;
  }
  grammar.unsupported.push_back({.range = grammar.rules[rule].range,
                                 .rule = rule,
                                 .what = "the precedence of so many operators",
                                 .effect = "proofs do without it, and no example goes through these operators"});
}

}  // namespace ambilint
