#include "analyzer/context_free/generated/contextual/priorities.h"

#include <fmt/core.h>

#include "analyzer/context_free/generated/lr/actions.h"

namespace ambilint {
namespace {

struct RuleConflicts {
  bool used = false;
  bool with_shift = false;
  bool with_reduction = false;
};

std::vector<RuleConflicts> conflicts_by_rule(const Language& language) {
  std::vector<RuleConflicts> rules(language.grammar.rules.size());
  const auto of_body = [&](BodyId body) -> RuleConflicts& {
    return rules[language.network.nonterminal(language.network.bodies[body].nonterminal).rule];
  };
  for (BodyId body = 0; body < language.network.bodies.size(); ++body) of_body(body).used = true;
  if (!language.grammar.conventions.generator.is_lr()) return rules;
  const LrActions actions(language);
  for (const Contest& contest : actions.contests()) {
    for (const LrItem& item : contest.reductions) {
      RuleConflicts& rule = of_body(actions.body_of(item));
      rule.with_shift = rule.with_shift || contest.shifts;
      rule.with_reduction = rule.with_reduction || contest.reductions.size() > 1;
    }
  }
  return rules;
}

}  // namespace

void check_priorities(const CheckContext& context, const Language& language, reports::FileReport& report) {
  const Grammar& grammar = context.grammar;
  const bool lalr = grammar.conventions.generator.is_lr();
  const bool one_tree = std::ranges::any_of(report.properties, [](const reports::Property& property) {
    return property.name == "unambiguous" && property.verdict == reports::Verdict::Proved;
  });
  if (!context.wants("ineffective-declaration") || !(lalr ? language.table.has_value() : one_tree)) return;
  const std::vector<RuleConflicts> conflicts = conflicts_by_rule(language);
  for (RuleId id = 0; id < grammar.rules.size(); ++id) {
    const Rule& rule = grammar.rules[id];
    const bool is_instance = rule.name.ends_with('}');  // another instance of its template may need the priority
    if (!conflicts[id].used || conflicts[id].with_reduction || is_instance ||
        grammar.productions[rule.productions[0]].priority == 0)
      continue;
    const std::string_view reason = !lalr ? "no text has two trees"
                                    : conflicts[id].with_shift
                                        ? "the rule competes only with a shift, which Lark takes whatever the priority"
                                        : "the rule competes with no other";
    report.findings.push_back(
        {.rule = "ineffective-declaration",
         .level = conflicts[id].with_shift ? reports::Level::Warning : reports::Level::Note,
         .message = fmt::format("the priority of `{}` has no effect: {}", rule.name, reason),
         .symbol = rule.name,
         .location = context.sources.locate(rule.range),
         .help = {lalr ? "remove it; under LALR a priority only chooses between two rules that end together"
                       : "remove it, unless the grammar is also loaded with `parser=\"lalr\"`"},
         .causes = {"priority of " + rule.name}});
  }
}

}  // namespace ambilint
