#include "analyzer/context_free/prepare.h"

#include "analyzer/network/compile.h"

namespace ambilint {
namespace {

constexpr std::uint64_t kStepsForNetwork = 8'000'000;
constexpr std::uint64_t kStepsForLookahead = 8'000'000;
constexpr std::uint64_t kLeastStepsForTable = 6'000'000;
constexpr std::uint64_t kMostStepsForTable = 20'000'000;
constexpr std::uint64_t kTableStepsPerState = 150;

}  // namespace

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
