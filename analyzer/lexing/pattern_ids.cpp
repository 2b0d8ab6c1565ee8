#include "analyzer/lexing/pattern_ids.h"

#include <algorithm>
#include <utility>

#include "analyzer/lexing/budgets.h"

namespace ambilint::lexing {
namespace {

constexpr std::size_t kMostOpenFragments = 24;
constexpr std::uint32_t kBackReference = 100;
constexpr std::uint32_t kUnique = 101;
constexpr std::uint32_t kWholeRule = 102;

}  // namespace

std::vector<std::uint32_t> PatternIds::of_rules(const Grammar& grammar, const Sources& sources) {
  grammar_ = &grammar;
  sources_ = &sources;
  finished_.clear();
  visits_ = 0;
  std::vector<std::uint32_t> ids;
  if (!grammar.lexical) return ids;
  for (const LexicalRule& rule : grammar.lexical->rules) {
    std::vector<std::uint32_t> key{kWholeRule,     of_expr(rule.pattern), rule.mode,
                                   rule.continued, rule.first_match,      rule.token == kNone};
    key.push_back(rule.priority);
    for (const auto& [kind, mode] : rule.mode_changes) key.insert(key.end(), {static_cast<std::uint32_t>(kind), mode});
    ids.push_back(ids_.intern(key).first);
  }
  return ids;
}

std::uint32_t PatternIds::of_expr(const Expr& expr) {
  if (expr.kind == ExprKind::Rule) return of_fragment(expr.id);
  if (expr.kind == ExprKind::Sequence && expr.children.size() == 1) return of_expr(expr.children.front());
  std::vector<std::uint32_t> key{static_cast<std::uint32_t>(expr.kind), expr.min, expr.max, expr.lazy,
                                 static_cast<std::uint32_t>(expr.children.size())};
  for (const Expr& child : expr.children) key.push_back(of_expr(child));
  for (const auto& [first, last] : expr.chars.ranges()) key.insert(key.end(), {first, last});
  if (expr.kind == ExprKind::Opaque) {
    const std::string_view code = sources_->text(expr.range);
    key.insert(key.end(), code.begin(), code.end());
  }
  return ids_.intern(key).first;
}

std::uint32_t PatternIds::of_fragment(std::uint32_t fragment) {
  if (const auto known = finished_.find(fragment); known != finished_.end()) return known->second;
  if (const std::size_t place = std::ranges::find(open_, fragment) - open_.begin(); place < open_.size()) {
    lowest_open_met_ = std::min(lowest_open_met_, place);
    return ids_.intern({kBackReference, static_cast<std::uint32_t>(open_.size() - place)}).first;
  }
  if (open_.size() == kMostOpenFragments || ++visits_ > kMostFragmentVisits) {
    return ids_.intern({kUnique, ids_.size()}).first;
  }
  const std::size_t outer = std::exchange(lowest_open_met_, SIZE_MAX);
  open_.push_back(fragment);
  const std::uint32_t id = of_expr(grammar_->lexical->fragments[fragment]);
  open_.pop_back();
  // A number that refers to a fragment further out means something else when this one is met alone.
  if (lowest_open_met_ >= open_.size()) finished_[fragment] = id;
  lowest_open_met_ = std::min(outer, lowest_open_met_);
  return id;
}

}  // namespace ambilint::lexing
