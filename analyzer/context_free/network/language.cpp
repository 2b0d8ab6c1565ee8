#include "analyzer/context_free/network/language.h"

#include "analyzer/context_free/budgets.h"

namespace ambilint {

std::unique_ptr<Language> Language::of(const Grammar& grammar, Network network, Budget& budget) {
  std::optional<Lookahead> lookahead = Lookahead::of(network, budget);
  return lookahead ? std::make_unique<Language>(grammar, std::move(network), std::move(*lookahead)) : nullptr;
}

Language::Language(const Grammar& grammar, Network network, Lookahead lookahead)
    : grammar(grammar),
      network(std::move(network)),
      lookahead(std::move(lookahead)),
      yields(grammar, this->network, Yields::Conditional::Allow),
      certain(std::ranges::any_of(this->network.bodies, &Body::conditional)
                  ? Yields(grammar, this->network, Yields::Conditional::Avoid)
                  : yields),
      groupings(grammar, this->network) {}

void Language::build_table(Budget& budget) { table = build_lr_table(grammar, network, lookahead, budget); }

std::uint64_t Language::once_decided(std::uint64_t steps) const {
  const std::uint64_t states = network.states.size();
  return std::min(steps, kLeastStepsOnceDecided + 2 * states * states);
}

bool Language::can_parse() const {
  return table || !grammar.conventions.generator.is_lr() ||
         std::ranges::none_of(grammar.productions, [](const Production& p) { return p.precedence.has_value(); });
}

}  // namespace ambilint
