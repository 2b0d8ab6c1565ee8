#include "analyzer/readers/cut_off_rules.h"

#include <fmt/core.h>

#include <algorithm>

#include "automata/graph.h"

namespace ambilint {
namespace {

/// Comparing names takes time in proportion to both lists.
constexpr std::size_t kMostUndefinedNamesCompared = 200;

}  // namespace

void doubt_what_a_typo_cuts_off(ReadResult& result) {
  Grammar& grammar = result.grammar;
  if (std::ranges::count(result.findings, "undefined-symbol", &reports::Finding::rule) == 0) return;
  // Where every unused rule is an entry point, only the first was meant as one for certain.
  const std::vector<RuleId> first(grammar.entry_points.begin(),
                                  grammar.entry_points.begin() + (grammar.entry_points.empty() ? 0 : 1));
  const std::vector<bool> reached = automata::reachable_from(rule_uses(grammar), first);
  std::vector<std::string_view> cut_off;
  for (RuleId rule = 0; rule < grammar.rules.size(); ++rule) {
    const Rule& each = grammar.rules[rule];
    if (!reached[rule] && each.origin == kNone && !each.helper && !each.lexical) cut_off.push_back(each.name);
  }
  std::size_t compared = 0;
  for (const reports::Finding& finding : result.findings) {
    if (finding.rule != "undefined-symbol" || ++compared > kMostUndefinedNamesCompared) continue;
    const std::string_view meant = closest_name(finding.symbol, cut_off);
    const auto token = std::ranges::find(grammar.tokens, finding.symbol, &Token::name);
    if (meant.empty() || token == grammar.tokens.end()) continue;
    grammar.unsupported.push_back({.range = token->range,
                                   .what = fmt::format("`{}`, which may be a slip for `{}`,", finding.symbol, meant),
                                   .effect = "that rule is then cut off from where it belongs, so nothing is proved",
                                   .weakens_proofs = true});
  }
}

}  // namespace ambilint
