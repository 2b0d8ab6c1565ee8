// Precedence is elaborated into marks as the syncon tool does by default, where an operator that is open on one side
// only may stand as an operand on that side whatever its precedence.
#include "analyzer/readers/marked/syncon_declarations.h"

#include <fmt/core.h>

#include <algorithm>

namespace ambilint {
namespace {

/// A pair in a table takes about as much memory as this many marks.
constexpr std::size_t kMarksPerPair = 12;

struct Places {
  Expr* left = nullptr;
  Expr* right = nullptr;
  std::vector<Expr*> inner;
  std::multimap<std::string_view, Expr*> fields;
  Associativity leaning = Associativity::Unspecified;

  [[nodiscard]] bool is_prefix() const { return left == nullptr && right != nullptr && inner.empty(); }
  [[nodiscard]] bool is_postfix() const { return left != nullptr && right == nullptr && inner.empty(); }
};

class Elaborator {
 public:
  Elaborator(const SynconDeclarations& declarations, GrammarBuilder& builder, Disambiguation& disambiguation)
      : builder_(builder), grammar_(builder.grammar()), disambiguation_(disambiguation) {
    for (ProductionId id = 0; id < declarations.operands.size(); ++id) {
      const SynconDeclarations::Operands& operands = declarations.operands[id];
      Places& places = places_.emplace_back();
      for_each_expr(grammar_.productions[id].body, [&](Expr& expr) {
        if (expr.kind != ExprKind::Rule) return;
        if (expr.range == operands.left) places.left = &expr;
        if (expr.range == operands.right) places.right = &expr;
        if (std::ranges::binary_search(operands.inner, expr.range)) places.inner.push_back(&expr);
        if (const auto field = declarations.field_names.find(expr.range); field != declarations.field_names.end()) {
          places.fields.emplace(field->second, &expr);
          grammar_.fields.push_back({expr.range, field->second});
        }
      });
      places.leaning = operands.associativity;
      if (places.leaning == Associativity::Left) disambiguation_.bar(*places.right, id);
      if (places.leaning == Associativity::Right) disambiguation_.bar(*places.left, id);
      if (operands.left && !operands.right) places.leaning = Associativity::Left;
      if (operands.right && !operands.left) places.leaning = Associativity::Right;
    }
  }

  void apply(const SynconDeclarations::Forbid& forbid) {
    const ProductionId parent = disambiguation_.find(forbid.parent);
    if (parent == kNone) return;
    const auto [first, last] = places_[parent].fields.equal_range(forbid.field.text);
    for (auto field = first; field != last; ++field) disambiguation_.bar_named(*field->second, forbid.child);
    if (first != last || builder_.lost_text()) return;
    builder_.invalid_declaration(
        forbid.field.range,
        fmt::format("`{}` has no field `{}` that holds a syntax type", forbid.parent.text, forbid.field.text),
        forbid.parent.text);
  }

  void apply(const SynconDeclarations::Table& table) {
    std::set<std::pair<ProductionId, ProductionId>> excepted;
    for (const std::vector<Mention>& row : table.exceptions) {
      for_each_pair(members_of({&row, 1}),
                    [&](const Member& a, const Member& b) { excepted.insert(std::minmax(a.id, b.id)); });
    }
    const std::vector<Member> members = members_of(table.rows);
    for (const Member& member : members) {
      if (grammar_.productions[member.id].rule == grammar_.productions[members.front().id].rule) continue;
      report(member, fmt::format("`{}` and `{}` are of different types, so one table cannot hold both",
                                 members.front().name->text, member.name->text));
      return;
    }
    bool consistent = true;
    for_each_pair(members, [&](const Member& a, const Member& b) {
      if (consistent && !excepted.contains(std::minmax(a.id, b.id))) consistent = relate(a, b);
    });
  }

  void apply(const SynconDeclarations::Grouping& grouping) {
    const std::optional<Expr> open = disambiguation_.token_of(grouping.open);
    const std::optional<Expr> type = disambiguation_.declared_symbol(grouping.type, ExprKind::Rule);
    const std::optional<Expr> close = disambiguation_.token_of(grouping.close);
    if (open && type && close) disambiguation_.add_grouping(*open, *type, *close, grouping.range);
  }

 private:
  struct Member {
    ProductionId id;
    std::size_t row;
    const Mention* name;
  };

  std::vector<Member> members_of(std::span<const std::vector<Mention>> rows) {
    std::vector<Member> members;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      for (const Mention& name : rows[row]) {
        if (const ProductionId id = disambiguation_.find(name); id != kNone) members.push_back({id, row, &name});
      }
    }
    return members;
  }

  template <class Visit>
  void for_each_pair(const std::vector<Member>& members, const Visit& visit) {
    disambiguation_.spend(members.size() * members.size() / 2 * kMarksPerPair);
    for (std::size_t second = 0; second < members.size(); ++second) {
      for (std::size_t first = 0; first < second; ++first) visit(members[first], members[second]);
    }
  }

  /// `a` is on the row of `b` or a tighter one. False if that contradicts what is known.
  bool relate(const Member& a, const Member& b) {
    const ProductionId tighter = a.row == b.row ? kNone : a.id;
    const ProductionId known = tighter_of_.try_emplace(std::minmax(a.id, b.id), tighter).first->second;
    if (a.id == b.id && tighter == kNone) return true;
    if (a.id == b.id || known != tighter) {
      report(b, a.id == b.id
                    ? fmt::format("`{}` stands on two rows of this table", b.name->text)
                    : fmt::format("another table puts `{}` and `{}` in another order", a.name->text, b.name->text));
      return false;
    }
    if (tighter != kNone) {
      bar_left(a.id, b.id);
      bar_right(a.id, b.id);
      for (Expr* place : places_[a.id].inner) disambiguation_.bar(*place, b.id);
    } else if (leans(a, b, Associativity::Left)) {
      bar_right(a.id, b.id);
      bar_right(b.id, a.id);
    } else if (leans(a, b, Associativity::Right)) {
      bar_left(a.id, b.id);
      bar_left(b.id, a.id);
    }
    return true;
  }

  [[nodiscard]] bool leans(const Member& a, const Member& b, Associativity way) const {
    return places_[a.id].leaning == way && places_[b.id].leaning == way;
  }

  void bar_left(ProductionId parent, ProductionId child) {
    if (places_[parent].left != nullptr && !places_[child].is_postfix())
      disambiguation_.bar(*places_[parent].left, child);
  }

  void bar_right(ProductionId parent, ProductionId child) {
    if (places_[parent].right != nullptr && !places_[child].is_prefix())
      disambiguation_.bar(*places_[parent].right, child);
  }

  void report(const Member& member, std::string message) {
    builder_.invalid_declaration(member.name->range, std::move(message), member.name->text);
  }

  GrammarBuilder& builder_;
  Grammar& grammar_;
  Disambiguation& disambiguation_;
  std::vector<Places> places_;                                                ///< by production
  std::map<std::pair<ProductionId, ProductionId>, ProductionId> tighter_of_;  ///< `kNone` for two of one row
};

}  // namespace

void apply_declarations(const SynconDeclarations& declarations, GrammarBuilder& builder,
                        Disambiguation& disambiguation) {
  Elaborator elaborator(declarations, builder, disambiguation);
  for (const auto& forbid : declarations.forbids) elaborator.apply(forbid);
  for (const auto& table : declarations.tables) elaborator.apply(table);
  // Last, since more productions move the expressions that the others point to.
  for (const auto& grouping : declarations.groupings) elaborator.apply(grouping);
  disambiguation.finish();
}

}  // namespace ambilint
