#include "analyzer/context_free/ambiguity/search.h"

#include "analyzer/context_free/ambiguity/cause.h"
#include "analyzer/context_free/budgets.h"

namespace ambilint {
namespace {

/// From here on, the trees that an input happens to have cost much, and are mostly those of conflicts that have their
/// example.
constexpr std::size_t kManyExamples = 24;
constexpr std::size_t kManyStates = 400;
/// A conflict to which so many tries find no way is taken to lie behind a conditional production.
constexpr std::size_t kAttemptsToReach = 4;

/// Gives each standing nonterminal a terminal to look ahead at, and drops those that can only be empty.
class FormReader {
 public:
  FormReader(const Language& language, Budget& budget)
      : language_(language), budget_(budget), first_(language.network.symbol_count(), kNone) {}

  Input input_of(const Word& form) {
    Input input;
    for (const Symbol symbol : form) {
      if (first_terminal(symbol) == kEndOfInput) continue;
      input.symbols.push_back(symbol);
      input.first_terminals.push_back(first_terminal(symbol));
    }
    return input;
  }

 private:
  Symbol first_terminal(Symbol symbol) {
    if (first_[symbol] != kNone) return first_[symbol];
    Word start = language_.certain.expand({&symbol, 1}, budget_).value_or(Word());
    if (start.empty()) start = automata::members(language_.lookahead.first_of_symbol(symbol));
    return first_[symbol] = start.empty() ? kEndOfInput : start.front();
  }

  const Language& language_;
  Budget& budget_;
  std::vector<Symbol> first_;
};

}  // namespace

ConflictSearch::ConflictSearch(const Language& language, Collector& collector, Budget& budget)
    : language_(language),
      inputs_(language, budget),
      collector_(collector),
      parting_(collector.workbench()),
      has_conditions_(std::ranges::any_of(language.network.bodies, &Body::conditional)) {}

bool ConflictSearch::is_shown(const Conflict& conflict) const {
  const auto found = progress_.find(key_of(conflict));
  return collector_.has(productions_of(conflict, language_)) || (found != progress_.end() && found->second.parted);
}

bool ConflictSearch::is_guarded(const Conflict& conflict) const {
  const auto found = progress_.find(key_of(conflict));
  return has_conditions_ && found != progress_.end() && found->second.attempts > 0 &&
         (!found->second.reached || found->second.needs_condition);
}

void ConflictSearch::attempt(const Conflict& conflict, std::uint32_t number, Progress& progress, Budget& budget) {
  std::optional<ConflictInput> input;
  {
    BudgetShare share(budget, kStepsForOneForm);
    input = inputs_.lead_into(conflict, number, share);
    progress.reached = progress.reached || input || share.exhausted();
  }
  if (!input) return;
  const bool can_part = parting_.applies_to(conflict);
  const std::size_t states = language_.network.states.size();
  const bool crowded = collector_.examples().size() >= kManyExamples && states >= kManyStates;
  const bool ambiguous = (can_part && crowded) || collector_.offer(input->sentence, budget);
  if (!can_part || !(ambiguous || has_conditions_) || collector_.has(productions_of(conflict, language_))) return;
  PartingTrees::Result found;
  {
    BudgetShare share(budget, kStepsToConfirm);
    found = parting_.find(conflict, *input, share);
  }
  progress.needs_condition = progress.needs_condition || found.needs_condition;
  if (!found.example) return;
  const ProductionPair parting = first_conflict(found.example->first, found.example->second);
  // The first two inputs are nearly as short as can be, which has to do where there are thousands.
  const std::uint64_t steps_to_shrink = number < 2 && states > kUsualStates ? 0 : kStepsToShrinkParted;
  const bool kept = collector_.has(parting) || collector_.keep(std::move(*found.example), steps_to_shrink, budget);
  progress.parted = kept && is_between_copies(conflict, language_);
}

void ConflictSearch::run(std::span<const Conflict> conflicts, std::uint32_t attempts, Budget& budget) {
  // Pairs are taken in the order of the table, which does not depend on the order of the file.
  struct Rivalry {
    ProductionPair pair;
    Progress* progress;
    std::vector<const Conflict*> conflicts;
  };
  std::vector<Rivalry> open;
  std::map<Key, std::size_t> numbers;
  std::uint32_t fewest = attempts;
  for (const Conflict& conflict : conflicts) {
    const Key key = key_of(conflict);
    const auto [found, added] = numbers.try_emplace(key, open.size());
    if (added) open.push_back({key.first, &progress_[key]});
    open[found->second].conflicts.push_back(&conflict);
  }
  const auto is_done = [&](const Rivalry& one) {
    const bool out_of_reach =
        !one.progress->reached && one.progress->attempts >= kAttemptsToReach * one.conflicts.size();
    return one.progress->parted || (has_conditions_ && out_of_reach) || collector_.has(one.pair);
  };
  std::erase_if(open, is_done);
  for (const Rivalry& one : open) fewest = std::min(fewest, one.progress->attempts);
  for (std::uint32_t number = fewest; number < attempts && !open.empty(); ++number) {
    for (const Rivalry& one : open) {
      if (!budget.spend() || collector_.full()) return;
      if (one.progress->attempts > number || is_done(one)) continue;
      ++one.progress->attempts;
      attempt(*one.conflicts[number / 2 % one.conflicts.size()], number, *one.progress, budget);
    }
    std::erase_if(open, is_done);
  }
}

void RandomSearch::run(Collector& collector, Budget& budget) const {
  Workbench& workbench = collector.workbench();
  const Language& language = workbench.language();
  Sampler sampler(language, seed);
  FormReader reader(language, budget);
  std::vector<BodyId> bodies = sampler.bodies();
  // A production of terminals alone has one form, which its parents will try.
  std::erase_if(bodies, [&](BodyId body) {
    const StateId start = language.network.bodies[body].start;
    const std::span<const Edge> edges = language.network.edges(start);
    return edges.size() == 1 && language.network.is_terminal(edges[0].symbol) &&
           language.network.edges(edges[0].target).empty();
  });
  for (std::uint64_t tried = 0; tried < most_forms && !bodies.empty() && budget.spend(10); ++tried) {
    if (collector.full() || (first_only && !collector.examples().empty())) return;
    const BodyId id = sampler.random().pick(bodies);
    const Body& body = language.network.bodies[id];
    Word form = sampler.form_of(id, budget);
    std::erase_if(
        form, [&](Symbol symbol) { return language.certain.of_symbol(symbol) == 0 && sampler.random().percent(50); });

    // Precedence depends on the parser's state, so there the form is parsed in its context.
    const bool in_context = language.precedence() != nullptr || body.production == kNone;
    std::optional<Context> context;
    if (in_context) context = language.certain.context_of(body.start, budget);
    const Start start = in_context
                            ? Start::of_entry(language.network, context->entry)
                            : Start{.roots = {body.nonterminal}, .follow = language.any_follower(body.nonterminal)};
    {
      BudgetShare share(budget, kStepsForOneForm);
      if (workbench.rival_trees(reader.input_of(in_context ? context->around(form) : form), start, 2, share).empty())
        continue;
    }
    if (!in_context) context = language.certain.context_of(body.start, budget);
    if (std::optional<Word> word = language.certain.expand(context->around(form), budget)) {
      collector.offer({context->entry, std::move(*word)}, budget);
    }
  }
}

}  // namespace ambilint
