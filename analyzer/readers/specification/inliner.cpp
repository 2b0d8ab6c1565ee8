#include "analyzer/readers/specification/inliner.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "analyzer/grammar/grammar.h"
#include "analyzer/readers/specification/specification.h"
#include "analyzer/source/source.h"

namespace ambilint {
namespace {

using automata::CharSet;
using automata::Dfa;
using automata::StateId;
using automata::Symbol;

bool is_chars(const Expr& expr) { return expr.kind == ExprKind::Chars; }

/// One set for what only ever matches one character, which is what most differences are made of.
Expr folded(Expr expr) {
  if (expr.children.empty() || !std::ranges::all_of(expr.children, is_chars)) return expr;
  std::vector<CharSet> sets;
  sets.reserve(expr.children.size());
  for (const Expr& child : expr.children) sets.push_back(child.chars);
  if (expr.kind == ExprKind::Difference) return Expr::one_of(sets[0] - sets[1], expr.range);
  const bool single = expr.kind == ExprKind::Choice || (expr.kind == ExprKind::Sequence && sets.size() == 1);
  return single ? Expr::one_of(union_of(sets), expr.range) : expr;
}

/// Whether two accepted words differ only in their symbols from `first_marker` up; also true if `budget` runs out.
bool markers_can_differ(const Dfa& dfa, Symbol first_marker, automata::Budget& budget) {
  // Every state leads on to acceptance, so two paths of markers to one state settle it.
  std::vector<std::vector<StateId>> past_markers(dfa.states.size());
  for (StateId state = 0; state < dfa.states.size(); ++state) {
    std::vector<StateId>& reached = past_markers[state] = {state};
    for (std::size_t next = 0; next < reached.size(); ++next) {
      for (const automata::Edge& edge : dfa.states[reached[next]].edges) {
        if (edge.symbol < first_marker) continue;
        if (!budget.spend(reached.size()) || std::ranges::count(reached, edge.target) > 0) return true;
        reached.push_back(edge.target);
      }
    }
  }
  using Walkers = std::tuple<StateId, StateId, bool>;
  std::set<Walkers> seen{{0, 0, false}};
  for (std::vector<Walkers> pending(seen.begin(), seen.end()); !pending.empty();) {
    const auto [first, second, had_parted] = pending.back();
    pending.pop_back();
    for (const StateId one : past_markers[first]) {
      for (const StateId other : past_markers[second]) {
        const bool parted = had_parted || one != other;
        if (!budget.spend(1 + dfa.states[one].edges.size())) return true;
        if (parted && dfa.accepting(one) && dfa.accepting(other)) return true;
        for (const automata::Edge& edge : dfa.states[one].edges) {
          const StateId along = edge.symbol < first_marker ? dfa.step(other, edge.symbol) : kNone;
          if (along != kNone && seen.emplace(edge.target, along, parted).second) {
            pending.emplace_back(edge.target, along, parted);
          }
        }
      }
    }
  }
  return false;
}

}  // namespace

PatternAutomata pattern_automata(std::span<const Expr> patterns, automata::Budget& budget) {
  std::map<CharSet, std::size_t> index_of;
  std::vector<CharSet> sets;
  std::size_t ranges = 0;
  for (const Expr& pattern : patterns) {
    for_each_expr(pattern, [&](const Expr& part) {
      if (!is_chars(part) || !index_of.try_emplace(part.chars, sets.size()).second) return;
      sets.push_back(part.chars);
      ranges += part.chars.ranges().size();
    });
  }
  PatternAutomata result;
  result.dfas.resize(patterns.size());
  if (!budget.spend(sets.size() * ranges / 8)) return result;
  automata::CharPartition partition = automata::partition(sets);
  result.classes = std::move(partition.classes);
  const LeafSymbols symbols = [&](const Expr& leaf) {
    if (is_chars(leaf)) return partition.classes_of[index_of.at(leaf.chars)];
    return std::vector{static_cast<Symbol>(result.classes.size() + leaf.id)};
  };
  for (std::size_t index = 0; index < patterns.size(); ++index) {
    result.dfas[index] = minimal_dfa(patterns[index], symbols, budget);
  }
  return result;
}

std::optional<Expr> Inliner::strings_of(const Expr& expr) { return expand(expr, Keep::Strings, 0); }

bool Inliner::has_one_tree_a_string(const Expr& expr) {
  const std::optional<Expr> marked = expand(expr, Keep::Trees, 0);
  if (!marked) return false;
  const PatternAutomata built = pattern_automata({&*marked, 1}, searches_);
  return built.dfas.front() && !markers_can_differ(*built.dfas.front(), built.classes.size(), searches_);
}

std::optional<Expr> Inliner::expand(const Expr& expr, Keep keep, std::size_t depth) {
  if (depth > kMaxNesting || !copies_.spend(1 + (expr.chars.ranges().size() / 16))) return std::nullopt;
  if (expr.kind == ExprKind::Token || expr.kind == ExprKind::Opaque) return std::nullopt;
  if (expr.kind == ExprKind::Rule) {
    if (!open_.insert(expr.id).second) return std::nullopt;
    std::optional<Expr> body = expand_rule(expr, keep, depth);
    open_.erase(expr.id);
    return body;
  }
  // Removing strings adds no trees.
  if (expr.kind == ExprKind::Difference && keep == Keep::Trees) return expand(expr.children.front(), keep, depth + 1);

  Expr copy{.kind = expr.kind, .range = expr.range, .min = expr.min, .max = expr.max, .chars = expr.chars};
  for (const Expr& child : expr.children) {
    std::optional<Expr> expanded = expand(child, keep, depth + 1);
    if (!expanded) return std::nullopt;
    copy.children.push_back(std::move(*expanded));
  }
  return folded(std::move(copy));
}

/// `A = h A | A t | b` matches `h* b t*`. To keep trees, each production is put between two markers instead.
std::optional<Expr> Inliner::expand_rule(const Expr& use, Keep keep, std::size_t depth) {
  constexpr std::size_t kLevelsAdded = 5;
  const auto is_self = [&](const Expr& part) { return part.kind == ExprKind::Rule && part.id == use.id; };
  std::vector<Expr> heads;
  std::vector<Expr> bases;
  std::vector<Expr> tails;
  for (const ProductionId id : grammar_.rules[use.id].productions) {
    const Production& production = grammar_.productions[id];
    if (production.conditional) return std::nullopt;
    std::span<const Expr> parts(&production.body, 1);
    std::vector<Expr>* group = &bases;
    if (const auto& terms = production.body.children;
        keep == Keep::Strings && production.body.kind == ExprKind::Sequence && !terms.empty()) {
      if (is_self(terms.front())) {
        parts = std::span(terms).subspan(1);
        group = &tails;
      } else if (is_self(terms.back())) {
        parts = std::span(terms).first(terms.size() - 1);
        group = &heads;
      }
    }
    std::vector<Expr> expanded;
    if (keep == Keep::Trees) expanded.push_back(Expr::token(id + 1, use.range));
    for (const Expr& part : parts) {
      std::optional<Expr> copy = expand(part, keep, depth + kLevelsAdded);
      if (!copy) return std::nullopt;
      expanded.push_back(std::move(*copy));
    }
    if (keep == Keep::Trees) expanded.push_back(Expr::token(0, use.range));
    group->push_back(Expr::sequence(std::move(expanded), use.range));
  }
  std::vector<Expr> whole;
  for (std::vector<Expr>* group : {&heads, &bases, &tails}) {
    if (group != &bases && group->empty()) continue;
    Expr any = folded(Expr::choice(std::move(*group), use.range));
    whole.push_back(group == &bases ? std::move(any) : Expr::repeat(std::move(any), 0, kUnbounded, use.range));
  }
  return Expr::sequence(std::move(whole), use.range);
}

}  // namespace ambilint
