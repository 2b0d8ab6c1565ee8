// An operator alternative may match what another alternative of its rule does, as a call and a cast both match `f(x)`.
// The search for ambiguity keeps one example for each LR conflict, and all of these share the conflict at `f`.
#include "analyzer/context_free/budgets.h"
#include "analyzer/context_free/findings/ambiguity_findings.h"
#include "analyzer/context_free/generated/first_viable/first_viable.h"

namespace ambilint::first_viable {
namespace {

ProductionPair rivals_in(const Derivation& first, const Derivation& second) {
  const std::uint32_t top = first_difference(first, second);
  return std::minmax(first[top].production, second[top].production);
}

}  // namespace

void report_hidden_overlaps(const CheckContext& context, Workbench& workbench, const Decisions& decisions,
                            const Unambiguity& unambiguity, reports::FileReport& report) {
  const Language& language = workbench.language();
  std::set<ProductionPair> known;
  for (const auto& [conflict, example] : unambiguity.examples) {
    known.insert(conflict);
    known.insert(rivals_in(example.first, example.second));
  }
  std::vector<bool> has_operators(context.grammar.rules.size());
  std::vector<bool> is_operator(context.grammar.productions.size());
  for (PointId id = 0; id < decisions.size(); ++id) {
    if (decisions[id].is_operator()) has_operators[decisions[id].rule] = is_operator[decisions[id].production] = true;
  }
  Budget budget = context.budget(kStepsForHiddenOverlaps);
  Unambiguity found;
  for (PointId id = 0; id < decisions.size() && !budget.exhausted(); ++id) {
    const Point& way = decisions[id];
    if (!way.opens_node() || way.is_operator() || !has_operators[way.rule] ||
        decisions.body_of(way.production) == kNone)
      continue;
    const StateId start = language.network.bodies[decisions.body_of(way.production)].start;
    if (!language.certain.used(start)) continue;
    Word symbols;
    language.certain.append_rest(start, symbols);
    const Context around = language.certain.context_of(start, budget);
    const std::optional<Word> word = language.certain.expand(around.around(symbols), budget);
    if (!word) continue;
    const Sentence sentence{around.entry, *word};
    const std::vector<Derivation> trees = workbench.rival_trees(sentence, 4, budget);
    for (std::size_t second = 1; second < trees.size(); ++second) {
      for (const Derivation& first : std::span(trees).first(second)) {
        const ProductionPair pair = rivals_in(first, trees[second]);
        const bool wanted = (pair.first == way.production && is_operator[pair.second]) ||
                            (pair.second == way.production && is_operator[pair.first]);
        if (wanted && workbench.write(*word) && known.insert(pair).second) {
          found.examples.emplace_back(pair, Example{sentence, first, trees[second]});
        }
      }
    }
  }
  report.steps += budget.used();
  std::ranges::move(ambiguity_findings(found, context, workbench), std::back_inserter(report.findings));
}

}  // namespace ambilint::first_viable
