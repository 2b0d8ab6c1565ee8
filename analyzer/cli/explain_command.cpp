// `ambilint explain`: the list of lint rules, or one rule's page.
#include <fmt/core.h>

#include "analyzer/cli/commands.h"
#include "analyzer/cli/streams.h"
#include "analyzer/source/source.h"
#include "reports/rules.h"
#include "reports/wording.h"

namespace ambilint::cli {

int run_explain(const Invocation& invocation) {
  if (invocation.operands.empty()) {
    std::string list;
    for (const reports::LintRule& rule : reports::lint_rules()) {
      list += fmt::format("{:<25} {:<8} {}\n", rule.name, reports::name_of(rule.level), rule.summary);
    }
    write_to_stdout(list + "\n`ambilint explain RULE` prints a rule's page.\n");
    return kPassed;
  }
  const std::string& name = invocation.operands.front();
  const reports::LintRule* rule = reports::find_lint_rule(name);
  if (rule == nullptr) {
    const std::string hint = suggestion(name, reports::lint_rule_names());
    throw JobError(
        fmt::format("there is no lint rule `{}`{}", name, hint.empty() ? "; `ambilint explain` lists them" : hint));
  }
  write_to_stdout(rule->page);
  return kPassed;
}

}  // namespace ambilint::cli
