#include "analyzer/context_free/prepare.h"

#include "analyzer/network/compile.h"

namespace ambilint {
namespace {

constexpr std::uint64_t kStepsForNetwork = 8'000'000;
constexpr std::uint64_t kStepsForLookahead = 8'000'000;
constexpr std::uint64_t kStepsForTable = 6'000'000;

}  // namespace

Prepared prepare(const CheckContext& context, LrTableUse use) {
  Budget network_budget = context.budget(kStepsForNetwork);
  Budget lookahead_budget = context.budget(kStepsForLookahead);
  Budget table_budget = context.budget(kStepsForTable);
  Compiled compiled = compile(context.grammar, network_budget);
  Prepared prepared{.too_large = compiled.too_large};
  if (compiled.network) prepared.language = Language::of(context.grammar, std::move(*compiled.network), lookahead_budget);
  if (prepared.language && (use == LrTableUse::Always || !prepared.language->can_parse())) {
    prepared.language->build_table(table_budget);
  }
  prepared.steps = network_budget.used() + lookahead_budget.used() + table_budget.used();
  return prepared;
}

}  // namespace ambilint
