// pest's `~` and `|` have two operands and nest to the right. Here such a chain is one list, so the right operand is
// all of a list but its first item.
#include "analyzer/readers/peg/pest_optimiser.h"

#include <algorithm>
#include <span>

#include "analyzer/readers/peg/peg_reader.h"

namespace ambilint {
namespace {

constexpr std::size_t kMostPartsUnrolled = 500;

bool is_chain(const Expr& expr, ExprKind kind = ExprKind::Sequence) { return expr.kind == kind && !expr.literal; }

bool is_star(const Expr& expr) { return expr.kind == ExprKind::Repeat && expr.min == 0 && expr.max == kUnbounded; }

/// Makes one list again of a chain whose last item has become a chain.
void join_tail(Expr& chain) {
  if (!is_chain(chain) && !is_chain(chain, ExprKind::Choice)) return;
  if (is_chain(chain.children.back(), chain.kind)) {
    Expr tail = std::move(chain.children.back());
    chain.children.pop_back();
    std::ranges::move(tail.children, std::back_inserter(chain.children));
  }
  if (chain.children.size() == 1) chain = Expr(std::move(chain.children.front()));
}

Expr right_operand(Expr chain) {
  chain.children.erase(chain.children.begin());
  join_tail(chain);
  return chain;
}

class PestPasses {
 public:
  PestPasses(const GrammarBuilder& builder, const PestMarks& marks, RuleId rule) : builder_(builder), marks_(marks) {
    if (const auto found = marks.modifiers.find(rule); found != marks.modifiers.end()) modifier_ = found->second;
  }

  /// The passes that come before choices are factored.
  [[nodiscard]] Expr prepared(const Expr& written) const {
    Expr expr = flattened(written);
    unroll(expr);
    if (modifier_ == '@') concatenate(expr);
    return expr;
  }

  /// Takes the common first item out of the last two alternatives of `choice`, if they have one.
  bool factor_last(Expr& choice) const {
    if (!is_chain(choice, ExprKind::Choice)) return false;
    Expr& left = choice.children[choice.children.size() - 2];
    const Expr& right = choice.children.back();
    std::optional<Expr> rest;
    if (is_chain(left) && is_chain(right)) {
      if (!same(left.children.front(), right.children.front())) return false;
      rest = pair_of(ExprKind::Choice, right_operand(left), right_operand(right), choice.range);
      join_tail(*rest);
    } else if (is_chain(left) && (modifier_ == '@' || modifier_ == '$') && same(left.children.front(), right)) {
      rest = Expr::repeat(right_operand(left), 0, 1, left.range);
    } else if (!is_chain(right) || !same(left, right.children.front())) {
      return false;
    }
    if (rest) left = pair_of(ExprKind::Sequence, left.children.front(), std::move(*rest), left.range);
    choice.children.pop_back();
    if (choice.children.size() == 1) join_tail(choice);
    return true;
  }

  /// The remaining passes. True if they found a list.
  bool finish(Expr& expr) const {
    factor_last(expr);
    bool found = false;
    for (Expr& child : expr.children) found = finish(child) || found;
    join_tail(expr);
    if (!is_chain(expr)) return found;
    std::vector<Expr>& items = expr.children;
    for (std::size_t at = items.size() - 1; at-- > 0;) {
      if (!is_star(items[at]) || !is_chain(items[at].children.front()) || is_skip(items[at])) continue;
      std::vector<Expr>& round = items[at].children.front().children;
      const std::span<const Expr> rest = std::span(items).subspan(at + 1);
      const bool repeats = is_chain(round.front()) ? same(round.front().children, rest)
                                                   : rest.size() == 1 && same(round.front(), rest.front());
      if (!repeats) continue;
      std::ranges::rotate(round, round.begin() + 1);
      std::rotate(items.begin() + at, items.begin() + at + 1, items.end());
      found = true;
    }
    return found;
  }

 private:
  [[nodiscard]] std::string_view text_of(const Expr& expr) const { return builder_.sources().text(expr.range); }
  [[nodiscard]] bool is_folded(const Expr& text) const { return text_of(text).starts_with('^'); }

  [[nodiscard]] bool same(std::span<const Expr> first, std::span<const Expr> second) const {
    return std::ranges::equal(first, second, [&](const Expr& a, const Expr& b) { return same(a, b); });
  }

  [[nodiscard]] bool same(const Expr& a, const Expr& b) const {
    if (a.kind != b.kind || a.literal != b.literal || (a.literal && is_folded(a) != is_folded(b))) return false;
    if (a.kind == ExprKind::Rule || a.kind == ExprKind::Opaque) return text_of(a) == text_of(b);
    return a.min == b.min && a.max == b.max && a.chars == b.chars && same(a.children, b.children);
  }

  /// `(!"end" ~ ANY)*` in an atomic rule has become a search by now.
  [[nodiscard]] bool is_skip(const Expr& star) const {
    const std::vector<Expr>& round = star.children.front().children;
    if (modifier_ != '@' || round.size() != 2 || round[0].kind != ExprKind::Not || text_of(round[1]) != "ANY")
      return false;
    const auto is_string = [&](const Expr& expr) { return expr.literal && !is_folded(expr); };
    const Expr& ends = round[0].children.front();
    return ends.kind == ExprKind::Choice ? std::ranges::all_of(ends.children, is_string) : is_string(ends);
  }

  /// Without parentheses. A `PUSH` stays apart from its neighbours, as a repeat of one round.
  [[nodiscard]] Expr flattened(const Expr& written) const {
    if (written.literal || written.children.empty()) return written;
    Expr expr{.kind = written.kind, .range = written.range, .min = written.min, .max = written.max};
    for (const Expr& child : written.children) {
      Expr item = flattened(child);
      if ((is_chain(item) || is_chain(item, ExprKind::Choice)) && item.kind == expr.kind) {
        std::ranges::move(item.children, std::back_inserter(expr.children));
      } else {
        expr.children.push_back(std::move(item));
      }
    }
    join_tail(expr);
    return marks_.pushes.contains(written.range) ? Expr::repeat(std::move(expr), 1, 1, written.range) : expr;
  }

  void unroll(Expr& expr) const {
    for (Expr& child : expr.children) unroll(child);
    if (expr.kind == ExprKind::Repeat && !marks_.pushes.contains(expr.range) && expr.max > 0) {
      const std::size_t copies = expr.max == kUnbounded ? expr.min + 1 : expr.max;
      if (copies * size_of(expr) > kMostPartsUnrolled) return;
      const Expr item = std::move(expr.children.front());
      std::vector<Expr> items(expr.min, item);
      items.resize(copies, Expr::repeat(item, 0, expr.max == kUnbounded ? kUnbounded : 1, expr.range));
      expr = {.kind = ExprKind::Sequence, .range = expr.range, .children = std::move(items)};
    }
    join_tail(expr);
  }

  void concatenate(Expr& expr) const {
    for (Expr& child : expr.children) concatenate(child);
    while (is_chain(expr)) {
      Expr& left = expr.children[expr.children.size() - 2];
      const Expr& right = expr.children.back();
      if (!left.literal || !right.literal || is_folded(left) != is_folded(right)) return;
      left.children.insert(left.children.end(), right.children.begin(), right.children.end());
      left.range.end = std::max(left.range.end, right.range.end);
      expr.children.pop_back();
      join_tail(expr);
    }
  }

  const GrammarBuilder& builder_;
  const PestMarks& marks_;
  char modifier_ = 0;
};

}  // namespace

void rewrite_pest_lists(GrammarBuilder& builder, const PestMarks& marks) {
  Grammar& grammar = builder.grammar();
  for (RuleId rule = 0; rule < grammar.rules.size(); ++rule) {
    const PestPasses passes(builder, marks, rule);
    std::span<const ProductionId> alone = grammar.rules[rule].productions;
    if (alone.size() > 1) {
      Production& left = grammar.productions[alone[alone.size() - 2]];
      Production& right = grammar.productions[alone.back()];
      const SourceRange range{left.range.file, left.range.begin, right.range.end};
      Expr both = pair_of(ExprKind::Choice, passes.prepared(left.body), passes.prepared(right.body), range);
      const bool factored = passes.factor_last(both);
      if (factored) alone = alone.first(alone.size() - 2);
      if (factored && passes.finish(both)) {
        for (Production* const production : {&left, &right}) {
          production->body =
              pair_of(ExprKind::Sequence, mention_only(std::move(production->body)),
                      unknown_text_at("a list that pest makes of two alternatives", range, rule, grammar), range);
        }
      }
    }
    for (const ProductionId id : alone) {
      Production& production = grammar.productions[id];
      Expr optimised = passes.prepared(production.body);
      if (passes.finish(optimised)) production.body = spanning(std::move(optimised), production.range);
    }
  }
}

}  // namespace ambilint
