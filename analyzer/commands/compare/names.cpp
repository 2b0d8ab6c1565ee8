#include "analyzer/commands/compare/names.h"

#include <fmt/format.h>

namespace ambilint::comparison {
namespace {

constexpr int kMostHelperDepth = 2;
constexpr int kMostRenamingRounds = 64;
const std::string kUnpaired = "?";

}  // namespace

Names::Names(const Side& old, const Side& now, const TokenPairs& tokens) : sides_{&old, &now} {
  for (const Token& token : now.grammar().tokens) tokens_[1].push_back(token.name);
  for (TokenId id = 0; id < old.grammar().tokens.size(); ++id) {
    const TokenId partner = tokens.partner[0][id];
    tokens_[0].push_back(partner == kNone ? "old " + old.grammar().tokens[id].name : tokens_[1][partner]);
  }
  pair_renamed_rules();
  std::map<std::string, std::uint32_t> keys;
  for (const int side : {0, 1}) {
    const Grammar& grammar = sides_[side]->grammar();
    for (RuleId rule = 0; rule < grammar.rules.size(); ++rule) {
      if (grammar.rules[rule].origin == kNone) rules_by_name_[side].emplace(of_rule(side, rule), rule);
    }
    keys_[side].resize(grammar.productions.size());
    for (ProductionId id = 0; id < grammar.productions.size(); ++id) {
      const Production& production = grammar.productions[id];
      if (production.origin != kNone) continue;
      keys_[side][id] = keys.emplace(of_rule(side, production.rule) + ':' + text_of(side, production.body), keys.size())
                            .first->second;
    }
    for (ProductionId id = 0; id < grammar.productions.size(); ++id)
      keys_[side][id] = keys_[side][grammar.origin_of(id)];
  }
  for (const int side : {0, 1}) {
    firsts_[side].assign(keys.size(), kNone);
    for (ProductionId id = keys_[side].size(); id-- > 0;)
      firsts_[side][keys_[side][id]] = sides_[side]->grammar().origin_of(id);
  }
}

RuleId Names::rule_with(int side, const std::string& name) const {
  const auto found = rules_by_name_[side].find(name);
  return found == rules_by_name_[side].end() ? kNone : found->second;
}

/// Two rules whose names are each on one side only are one, if they alone read alike with all such names blanked.
void Names::pair_renamed_rules() {
  std::array<std::vector<RuleId>, 2> strays;
  for (const int side : {0, 1}) {
    for (const Rule& rule : sides_[side]->grammar().rules) {
      const bool is_stray = !rule.helper && rule.origin == kNone && sides_[1 - side]->rule_named(rule.name) == kNone;
      if (is_stray) strays[side].push_back(rules_[side].size());
      rules_[side].push_back(rule.helper ? "{}" : is_stray ? kUnpaired : rule.name);
    }
  }
  bool pairs_twins = false;  // of several that read alike, in the order of the files
  for (int round = 0; round < kMostRenamingRounds && !strays[0].empty() && !strays[1].empty(); ++round) {
    std::map<std::multiset<std::string>, std::array<std::vector<RuleId>, 2>> alike;
    for (const int side : {0, 1}) {
      const Grammar& grammar = sides_[side]->grammar();
      for (const RuleId rule : strays[side]) {
        std::multiset<std::string> bodies;
        for (const ProductionId id : grammar.rules[rule].productions)
          bodies.insert(text_of(side, grammar.productions[id].body));
        alike[bodies][side].push_back(rule);
      }
    }
    for (const auto& [bodies, rules] : alike) {
      if (rules[0].size() != rules[1].size() || (rules[0].size() > 1 && !pairs_twins)) continue;
      for (std::size_t at = 0; at < rules[0].size(); ++at)
        rules_[0][rules[0][at]] = rules_[1][rules[1][at]] = sides_[1]->grammar().rules[rules[1][at]].name;
    }
    std::size_t paired = 0;
    for (const int side : {0, 1})
      paired += std::erase_if(strays[side], [&](RuleId rule) { return rules_[side][rule] != kUnpaired; });
    if (paired == 0 && pairs_twins) break;
    pairs_twins = paired == 0;
  }
  for (const int side : {0, 1}) {
    const Grammar& grammar = sides_[side]->grammar();
    for (const RuleId rule : strays[side]) rules_[side][rule] = grammar.rules[rule].name;
    for (RuleId rule = 0; rule < grammar.rules.size(); ++rule)
      rules_[side][rule] = rules_[side][grammar.origin_of_rule(rule)];
  }
}

std::string Names::text_of(int side, const Expr& expr) const {
  std::string text;
  append(side, expr, 0, text);
  return text;
}

void Names::append(int side, const Expr& expr, int helper_depth, std::string& text) const {
  const Grammar& grammar = sides_[side]->grammar();
  if (expr.kind == ExprKind::Token) {
    text += tokens_[side][expr.id];
  } else if (expr.kind == ExprKind::Rule) {
    const Rule& rule = grammar.rules[grammar.origin_of_rule(expr.id)];
    text += rules_[side][grammar.origin_of_rule(expr.id)];
    if (!rule.helper || helper_depth == kMostHelperDepth) return;
    for (const ProductionId id : rule.productions) append(side, grammar.productions[id].body, helper_depth + 1, text);
  } else if (expr.kind == ExprKind::Chars) {
    for (const auto& [first, last] : expr.chars.ranges())
      text += fmt::format("{:x}-{:x}.", static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(last));
  } else if (expr.kind == ExprKind::Opaque) {
    text += sides_[side]->context().sources.text(expr.range);
  } else if (expr.kind == ExprKind::Sequence && expr.children.size() == 1) {
    append(side, expr.children.front(), helper_depth, text);
  } else {
    text += fmt::format("({}{},{}{}", static_cast<int>(expr.kind), expr.min, expr.max, expr.lazy ? "?" : "");
    for (const Expr& child : expr.children) append(side, child, helper_depth, text += ' ');
    text += " )";
  }
}

}  // namespace ambilint::comparison
