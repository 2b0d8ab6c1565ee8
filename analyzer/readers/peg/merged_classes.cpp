#include "analyzer/readers/peg/merged_classes.h"

#include <algorithm>
#include <array>
#include <span>

#include "analyzer/readers/peg/peg_reader.h"

namespace ambilint {
namespace {

using automata::CharSet;

constexpr int kDeepestMergedCall = 50;
constexpr char32_t kKelvinSign = 0x212A;

bool has_k(const CharSet& set) { return set.contains('k') || set.contains('K'); }

/// What a part, or a choice or a rule of nothing but such parts, brings to a merged class.
struct Merged {
  bool folded = false;
  bool any_unicode = false;
  bool all_unicode = true;
  CharSet strings;
  CharSet classes;
  CharSet units;  ///< of the classes that read one UTF-16 unit

  void add(const Merged& other) {
    any_unicode = any_unicode || other.any_unicode;
    all_unicode = all_unicode && other.all_unicode;
    strings |= other.strings;
    classes |= other.classes;
    units |= other.units;
  }

  /// A class of one character is made a string again.
  [[nodiscard]] bool is_one_character() const {
    const CharSet all = strings | classes;
    return !all.empty() && all == CharSet::of(all.ranges().front().first);
  }

  /// Peggy joins ranges past U+FFFF by their first units, and a class has its own ways to ignore case.
  [[nodiscard]] bool changes_meaning() const {
    const auto holds = [](const CharSet& set, char32_t first, char32_t last) {
      return set - CharSet::range(first, last) != set;
    };
    if (folded && is_one_character() && (holds(classes, 0x80, 0xFFFF) || has_k(classes))) return true;
    return holds(strings | classes, 0x10000, automata::kMaxCodePoint) ||
           (any_unicode && holds(units | strings, 0xD800, 0xDFFF)) ||
           (folded && (any_unicode != all_unicode || holds(strings, 0x80, 0xFFFF)));
  }
};

class ClassMerger {
 public:
  ClassMerger(GrammarBuilder& builder, const std::map<SourceRange, MergeablePart>& parts)
      : builder_(builder), grammar_(builder.grammar()), parts_(parts) {}

  void run() {
    for (RuleId rule = 0; rule < grammar_.rules.size(); ++rule) {
      const std::vector<Expr*> alternatives = alternatives_of(rule);
      plan(alternatives, rule);
      for (Expr* body : alternatives) {
        for_each_expr(*body, [&](Expr& expr) {
          if (expr.kind == ExprKind::Choice && !parts_.contains(expr.range)) plan(children_of(expr), rule);
        });
      }
    }
    // Inner ones come later, and must be changed while they are still in their place.
    for (auto change = changes_.rbegin(); change != changes_.rend(); ++change) apply(*change);
  }

 private:
  struct Change {
    Expr* alternative;
    RuleId rule;
    bool modelled;  ///< it only loses the Kelvin sign, which `"k"i` matches and `[k]i` does not
  };

  std::vector<Expr*> alternatives_of(RuleId rule) {
    std::vector<Expr*> bodies;
    bodies.reserve(grammar_.rules[rule].productions.size());
    for (const ProductionId id : grammar_.rules[rule].productions) bodies.push_back(&grammar_.productions[id].body);
    return bodies;
  }

  static std::vector<Expr*> children_of(Expr& choice) {
    std::vector<Expr*> children;
    children.reserve(choice.children.size());
    for (Expr& child : choice.children) children.push_back(&child);
    return children;
  }

  std::optional<Merged> as_class(std::span<Expr* const> alternatives, int depth) {
    std::optional<Merged> all;
    for (Expr* alternative : alternatives) {
      const std::optional<Merged> one = as_class(*alternative, depth);
      if (!one || (all && all->folded != one->folded)) return std::nullopt;
      if (all) all->add(*one);
      if (!all) all = one;
    }
    return all;
  }

  std::optional<Merged> as_class(Expr& expr, int depth) {
    if (const auto found = parts_.find(expr.range); found != parts_.end()) {
      const MergeablePart& part = found->second;
      Merged merged{.folded = part.folded, .any_unicode = part.unicode, .all_unicode = part.unicode};
      (part.is_string ? merged.strings : merged.classes) = part.written;
      if (!part.is_string && !part.unicode) merged.units = part.written;
      return merged;
    }
    if (depth > kDeepestMergedCall) return std::nullopt;
    if (expr.kind == ExprKind::Choice) return as_class(children_of(expr), depth + 1);
    if (expr.kind == ExprKind::Rule) {
      const auto [known, is_new] = of_rule_.try_emplace(expr.id);
      if (is_new) known->second = as_class(alternatives_of(expr.id), depth + 1);
      return known->second;
    }
    const bool wraps = expr.kind == ExprKind::Sequence && !expr.literal && expr.children.size() == 1;
    return wraps && is_bare(expr.children[0].range, expr.range) ? as_class(expr.children[0], depth + 1) : std::nullopt;
  }

  /// A label or an action keeps an alternative apart.
  [[nodiscard]] bool is_bare(SourceRange inner, SourceRange outer) const {
    if (inner.begin < outer.begin || inner.end > outer.end) return false;
    return std::ranges::all_of(
        std::array{SourceRange{outer.file, outer.begin, inner.begin}, SourceRange{outer.file, inner.end, outer.end}},
        [&](SourceRange around) { return builder_.sources().text(around).find_first_of(":@{") == std::string::npos; });
  }

  void plan(std::span<Expr* const> alternatives, RuleId rule) {
    for (std::size_t begin = 0, end = 0; begin < alternatives.size(); begin = end) {
      std::optional<Merged> run = as_class(*alternatives[begin], 0);
      for (end = begin + 1; run && end < alternatives.size(); ++end) {
        const std::optional<Merged> next = as_class(*alternatives[end], 0);
        if (!next || next->folded != run->folded) break;
        run->add(*next);
      }
      if (end == begin + 1) continue;
      const bool modelled = !run->changes_meaning();
      for (Expr* alternative : alternatives.subspan(begin, end - begin)) {
        if (!modelled || (run->folded && !run->is_one_character() && has_k(as_class(*alternative, 0)->strings)))
          changes_.push_back({alternative, rule, modelled});
      }
    }
  }

  void apply(const Change& change) {
    Expr& expr = *change.alternative;
    const SourceRange range = expr.range;
    const CharSet kelvin = CharSet::of(kKelvinSign);
    if (!change.modelled) {
      expr = pair_of(
          ExprKind::Sequence, mention_only(std::move(expr)),
          unknown_text_at("a character beyond ASCII that Peggy merges into a class", range, change.rule, grammar_),
          range);
    } else if (expr.literal) {
      expr.children[0].chars = expr.children[0].chars - kelvin;
    } else {
      Expr guard = Expr::predicate(ExprKind::Not, Expr::one_of(kelvin, range), range);
      expr = pair_of(ExprKind::Sequence, std::move(guard), std::move(expr), range);
    }
  }

  GrammarBuilder& builder_;
  Grammar& grammar_;
  const std::map<SourceRange, MergeablePart>& parts_;
  std::map<RuleId, std::optional<Merged>> of_rule_;
  std::vector<Change> changes_;
};

}  // namespace

void merge_classes(GrammarBuilder& builder, const std::map<SourceRange, MergeablePart>& parts) {
  ClassMerger(builder, parts).run();
}

}  // namespace ambilint
