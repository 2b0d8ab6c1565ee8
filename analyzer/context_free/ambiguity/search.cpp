#include "analyzer/context_free/ambiguity/search.h"

#include "analyzer/context_free/budgets.h"

namespace ambilint {
namespace {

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

void ConflictSearch::run(std::span<const Conflict> conflicts, std::uint32_t attempts, Collector& collector,
                         Budget& budget) {
  // Pairs are taken in the order of the table, which does not depend on the order of the file.
  std::vector<std::pair<ProductionPair, std::vector<const Conflict*>>> groups;
  std::map<ProductionPair, std::size_t> group_of;
  for (const Conflict& conflict : conflicts) {
    const auto [found, added] = group_of.try_emplace(productions_of(conflict, language_), groups.size());
    if (added) groups.emplace_back(found->first, std::vector<const Conflict*>());
    groups[found->second].second.push_back(&conflict);
  }
  for (std::uint32_t attempt = 0; attempt < attempts && !groups.empty(); ++attempt) {
    std::erase_if(groups, [&](const auto& group) { return collector.has(group.first); });
    for (const auto& [pair, group] : groups) {
      if (!budget.spend() || collector.full()) return;
      std::uint32_t& made = attempts_made_[pair];
      if (made > attempt || collector.has(pair)) continue;
      ++made;
      std::optional<Sentence> sentence;
      {
        BudgetShare share(budget, kStepsForOneForm);
        sentence = inputs_.make(*group[attempt / 2 % group.size()], attempt, share);
      }
      if (sentence) collector.offer(*sentence, budget);
    }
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
