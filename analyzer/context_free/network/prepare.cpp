#include "analyzer/context_free/network/prepare.h"

#include "analyzer/context_free/budgets.h"
#include "analyzer/context_free/network/compile.h"

namespace ambilint {

Prepared prepare(const CheckContext& context, LrTableUse use) {
  Budget network_budget = context.budget(kStepsForNetwork);
  Budget lookahead_budget = context.budget(kStepsForLookahead);
  Compiled compiled = compile(context.grammar, network_budget);
  const std::uint64_t states = compiled.network ? compiled.network->states.size() : 0;
  Budget table_budget =
      context.budget(std::clamp(kTableStepsPerState * states, kLeastStepsForTable, kMostStepsForTable));
  Prepared prepared{.too_large = compiled.too_large};
  if (compiled.network)
    prepared.language = Language::of(context.grammar, std::move(*compiled.network), lookahead_budget);
  if (prepared.language && (use == LrTableUse::Always || !prepared.language->can_parse())) {
    prepared.language->build_table(table_budget);
  }
  prepared.steps = network_budget.used() + lookahead_budget.used() + table_budget.used();
  return prepared;
}

}  // namespace ambilint
