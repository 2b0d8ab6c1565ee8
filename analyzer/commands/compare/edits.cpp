#include "analyzer/commands/compare/edits.h"

#include "automata/subsequence.h"

namespace ambilint::comparison {
namespace {

using Precedences = std::vector<std::pair<LrPrecedence, LrPrecedence>>;

std::uint32_t inversions(const std::optional<LrPrecedence>& own, const std::optional<LrPrecedence>& other,
                         const Precedences& common) {
  if (!own && !other) return 0;
  if (!own || !other) return 1 + common.size();
  const auto differs = [&](const auto& pair) {
    return (own->level <=> pair.first.level) != (other->level <=> pair.second.level);
  };
  return std::ranges::count_if(common, differs) + (own->associativity == other->associativity ? 0 : 1 + common.size());
}

/// All but its body and its precedence that bears on where it may be used.
std::vector<std::int64_t> standing_of(const Production& production, int side, const Names& names) {
  std::vector<std::int64_t> standing{production.preference, production.priority, production.conditional};
  for_each_expr(production.body, [&](const Expr& expr) {
    const auto first = static_cast<std::ptrdiff_t>(standing.size());
    for (const ProductionId barred : expr.barred) {
      const std::uint32_t key = names.key_of(side, barred);
      if (names.production_with(1 - side, key) != kNone) standing.push_back(key);
    }
    std::sort(standing.begin() + first, standing.end());
    if (expr.kind == ExprKind::Rule) standing.push_back(-1);
  });
  return standing;
}

std::vector<std::uint32_t> keys_of_rule(const Grammar& grammar, RuleId rule, int side, const Names& names) {
  std::vector<std::uint32_t> keys;
  for (const ProductionId id : grammar.rules[rule].productions) keys.push_back(names.key_of(side, id));
  return keys;
}

}  // namespace

Edits::Edits(std::array<const Side*, 2> sides, int side, const Names& names, const TokenPairs& pairs) {
  const Grammar& own = sides[side]->grammar();
  const Grammar& other = sides[1 - side]->grammar();
  const auto partner_precedence = [&](TokenId id) {
    return pairs.partner[side][id] == kNone ? std::nullopt : other.tokens[pairs.partner[side][id]].precedence;
  };
  Precedences common;
  for (TokenId id = 0; id < own.tokens.size(); ++id) {
    if (own.tokens[id].precedence && partner_precedence(id))
      common.emplace_back(*own.tokens[id].precedence, *partner_precedence(id));
  }
  for (TokenId id = 0; id < own.tokens.size(); ++id) {
    const bool is_paired = pairs.partner[side][id] != kNone;
    tokens.push_back(is_paired ? inversions(own.tokens[id].precedence, partner_precedence(id), common) : 0);
  }

  productions.assign(own.productions.size(), Kind::None);
  for (RuleId rule = 0; rule < own.rules.size(); ++rule) {
    const RuleId twin = names.rule_with(1 - side, names.of_rule(side, rule));
    if (own.rules[rule].origin != kNone || own.rules[rule].helper || twin == kNone) continue;
    for (const ProductionId id : own.rules[rule].productions) productions[id] = Kind::Moved;
    for (const auto& [place, theirs] : automata::common_subsequence(keys_of_rule(own, rule, side, names),
                                                                    keys_of_rule(other, twin, 1 - side, names))) {
      productions[own.rules[rule].productions[place]] = Kind::None;
    }
  }
  for (ProductionId id = 0; id < own.productions.size(); ++id) {
    const Production& production = own.productions[id];
    const ProductionId twin = names.production_with(1 - side, names.key_of(side, id));
    if (twin == kNone) {
      productions[id] = Kind::Written;
    } else if (production.origin == kNone && !own.rules[production.rule].helper && !has(id) &&
               (inversions(production.precedence, other.productions[twin].precedence, common) > 0 ||
                standing_of(production, side, names) != standing_of(other.productions[twin], 1 - side, names))) {
      productions[id] = Kind::Ranked;
    }
  }
  for (ProductionId id = 0; id < own.productions.size(); ++id) productions[id] = productions[own.origin_of(id)];
}

}  // namespace ambilint::comparison
