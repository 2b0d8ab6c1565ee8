#include "analyzer/readers/entry_points.h"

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

void say_guessed_entry_points(ReadResult& result, const Sources& sources) {
  const Grammar& grammar = result.grammar;
  const bool is_specification = grammar.kind == GrammarKind::ContextFree &&
                                grammar.conventions.unused_rule == reports::Level::Note &&
                                grammar.conventions.generator.method == Generator::Method::None;
  for (std::size_t at = 1; is_specification && at < grammar.entry_points.size(); ++at) {
    const Rule& rule = grammar.rules[grammar.entry_points[at]];
    result.findings.push_back(
        {.rule = "unused-rule",
         .level = reports::Level::Note,
         .message = fmt::format("no rule uses `{}`, so it is taken as an entry point, beside `{}`", rule.name,
                                grammar.rules[grammar.entry_points.front()].name),
         .symbol = rule.name,
         .location = sources.locate(rule.range),
         .help = {"use it if it was meant to be part of another rule, or name the entry points with --start"},
         .causes = {"entry point " + rule.name}});
  }
}

}  // namespace ambilint
