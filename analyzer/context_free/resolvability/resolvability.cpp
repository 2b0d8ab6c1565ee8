#include "analyzer/context_free/resolvability/resolvability.h"

#include <map>

#include "analyzer/context_free/budgets.h"
#include "analyzer/context_free/network/sampler.h"
#include "analyzer/context_free/product/brackets.h"
#include "analyzer/context_free/product/normal_form.h"
#include "analyzer/context_free/product/product.h"

namespace ambilint {
namespace {

constexpr std::uint32_t kTreesExamined = 4;

/// A depth of the walker's stack, and the part of the remaining steps that it may take. A shallow stack is cheap in a
/// small grammar. In a large one it forgets so much that it costs more than a deep one, unless that one explodes.
struct Round {
  std::uint32_t depth;
  std::uint64_t part;
};
constexpr std::array<Round, 4> kRounds{{{2, 64}, {16, 2}, {4, 2}, {2, 1}}};
/// Of the candidates that show one pair of productions, so many go to the dynamic check.
constexpr std::size_t kCandidatesPerPair = 6;

std::pair<ProductionId, ProductionId> unordered(const Unwritable& tree) {
  return {std::min(tree.production, tree.rival), std::max(tree.production, tree.rival)};
}

/// The topmost production under `top` that `other` does not have over the same span.
ProductionId first_unshared(const Derivation& tree, const Derivation& other, std::uint32_t top) {
  for (std::uint32_t at = top; at < tree[top].after; ++at) {
    const auto same = [&](const Derivation::Node& node) {
      return node.production == tree[at].production && node.same_span(tree[at]);
    };
    if (!tree[at].is_leaf() && std::ranges::none_of(other.nodes, same)) return tree[at].production;
  }
  return tree[top].production;
}

Unwritable blame(Example example) {
  const std::uint32_t top = first_difference(example.first, example.second);
  const ProductionId production = example.first[top].production;
  const ProductionId rival = first_unshared(example.second, example.first, top);
  const ProductionId part = first_unshared(example.first, example.second, top);
  return {std::move(example), production, rival, part};
}

/// The two sides of the product for one style of spelling.
struct Sides {
  std::unique_ptr<Language> spelled;
  std::unique_ptr<Language> rival;

  static std::optional<Sides> of(const Language& language, SpellingStyle style, Budget& budget) {
    std::optional<NormalForm> form = normal_form(language, style, budget);
    if (!form) return std::nullopt;
    Sides sides{Language::of(language.grammar, std::move(form->spelled), budget),
                Language::of(language.grammar, std::move(form->all), budget)};
    return sides.spelled && sides.rival ? std::optional(std::move(sides)) : std::nullopt;
  }
};

/// Precedence could reject a spelled input, and then that input spells nothing. It cannot if it never touches a state
/// and terminal that the spelled side meets.
bool survives_precedence(const Language& spelled, const Language& language, Budget& budget) {
  const LrTable* table = language.precedence();
  if (table == nullptr) return language.can_parse();
  const Network& network = spelled.network;
  std::vector<BodyId> body_of(language.grammar.productions.size(), kNone);
  for (BodyId body = 0; body < language.network.bodies.size(); ++body) {
    if (language.origin_of(body) != kNone) body_of[language.network.bodies[body].production] = body;
  }
  automata::TupleInterner<2> places;
  for (LrState entry = 0; entry < network.entries.size(); ++entry) {
    places.intern({network.bodies[network.entries[entry]].start, entry});
  }
  for (std::uint32_t at = 0; at < places.size(); ++at) {
    const auto [state, lr_state] = places[at];
    if (!spelled.yields.used(state)) continue;
    if (!budget.spend(4 + network.edges(state).size())) return false;
    if (const ProductionId production = network.body_of(state).production;
        production != kNone && network.accepting(state)) {
      for (const Symbol next : automata::members(spelled.lookahead.next(state))) {
        if (!table->may_reduce(lr_state, body_of[production], next)) return false;
      }
    }
    for (const Edge& edge : network.edges(state)) {
      if (spelled.yields.through(edge) == kImpossible) continue;
      Symbol symbol = edge.symbol;
      for (const BodyId body :
           network.is_terminal(symbol) ? std::vector<BodyId>() : network.nonterminal(symbol).bodies) {
        places.intern({network.bodies[body].start, lr_state});
        symbol = language.network.bodies[body_of[network.bodies[body].production]].nonterminal;
      }
      const LrState target = table->move(lr_state, symbol);
      if (target == kNone) return false;
      places.intern({edge.target, target});
    }
  }
  return true;
}

/// An entry has no production of its own, so the first of its rule stands in.
ProductionId production_at(const Rivalry& rivalry, const Language& language) {
  const BodyId body = language.network.states[rivalry.fork].body;
  if (language.origin_of(body) != kNone) return language.origin_of(body);
  return language.grammar.origin_of(language.grammar.rules[language.network.rule_of_entry(body)].productions.front());
}

RuleId rule_that_nests(const Language& spelled) {
  const Network& network = spelled.network;
  const Brackets brackets(spelled);
  const std::vector<std::uint32_t> component = automata::strong_components(brackets.calls_outside(spelled));
  for (StateId state = 0; state < network.states.size(); ++state) {
    const Body& body = network.body_of(state);
    if (state == body.start || brackets.depth[state] != 0 || !spelled.yields.used(state)) continue;
    for (const Edge& edge : network.call_edges(state)) {
      if (component[edge.symbol] == component[body.nonterminal] && !network.edges(edge.target).empty())
        return spelled.grammar.origin_of_rule(network.nonterminal(body.nonterminal).rule);
    }
  }
  return kNone;
}

void examine_random_trees(const Language& spelled, UnwritableTrees& trees, Budget& budget) {
  Sampler sampler(spelled, 0);
  automata::ListInterner seen;
  while (trees.found().empty() && !sampler.bodies().empty() && budget.spend(100)) {
    const BodyId body = sampler.random().pick(sampler.bodies());
    const Context context = spelled.certain.context_of(spelled.network.bodies[body].start, budget);
    std::optional<Word> word = spelled.certain.expand(context.around(sampler.form_of(body, budget)), budget);
    if (word && seen.intern(*word).second) trees.examine({context.entry, std::move(*word)}, budget);
  }
}

}  // namespace

std::vector<Unwritable> UnwritableTrees::unwritable_trees(const Sentence& sentence, bool new_only, Budget& budget) {
  Workbench& workbench = speller_.workbench();
  const Start start = Start::of_entry(workbench.language().network, sentence.entry);
  std::vector<Unwritable> result;
  for (const Derivation& tree : workbench.rival_trees(sentence, kTreesExamined, budget)) {
    BudgetShare share(budget, budget.left() / 2);
    Spelling spelling = speller_.spell(tree, start, share);
    if (!spelling.impossible) continue;
    Unwritable found = blame(std::move(*spelling.evidence));
    if (new_only && known_.contains(unordered(found))) continue;
    if (workbench.write(found.example.sentence.word)) result.push_back(std::move(found));
  }
  return result;
}

void UnwritableTrees::examine(const Sentence& sentence, Budget& budget) {
  if (full() || !speller_.workbench().language().can_parse()) return;
  std::vector<Unwritable> candidates;
  {
    BudgetShare share(budget, kStepsForOneInput);
    candidates = unwritable_trees(sentence, true, share);
  }
  for (Unwritable& candidate : candidates) {
    if (known_.contains(unordered(candidate)) || full()) continue;
    BudgetShare share(budget, kStepsForOneInput);
    const auto still_shows = [&](const Sentence& smaller) -> std::optional<Example> {
      std::vector<Unwritable> found = unwritable_trees(smaller, false, share);
      const auto same = std::ranges::find(found, unordered(candidate), unordered);
      if (same == found.end() || same->example.sentence.word.size() > smaller.word.size()) return std::nullopt;
      return std::move(same->example);
    };
    found_.push_back(blame(shrink(candidate.example, speller_.workbench().language(), still_shows, share)));
    known_.insert(unordered(candidate));
  }
}

std::optional<Unwritable> UnwritableTrees::rivalled(const Sentence& sentence, Budget& budget) {
  Workbench& workbench = speller_.workbench();
  if (!workbench.language().can_parse()) return std::nullopt;
  const Network& network = workbench.language().network;
  BudgetShare share(budget, kStepsForOneInput);
  std::vector<Derivation> trees = workbench.rival_trees(sentence, kTreesExamined, share);
  if (trees.empty()) return std::nullopt;
  std::ranges::stable_sort(trees, std::greater(), [&](const Derivation& tree) {
    return tree.nodes.size() - without_groupings(tree, network).nodes.size();
  });
  return blame({sentence, without_groupings(trees[0], network), without_groupings(trees[1], network)});
}

void UnwritableTrees::keep(Example evidence) {
  Unwritable tree = blame(std::move(evidence));
  if (full() || !speller_.workbench().write(tree.example.sentence.word)) return;
  if (known_.insert(unordered(tree)).second) found_.push_back(std::move(tree));
}

Resolvability decide_resolvability(const CheckContext& context, const Language& language, UnwritableTrees& trees,
                                   const automata::Cancellation& cancellation) {
  Resolvability result;
  Budget form_budget = context.budget(kStepsForNormalForm);
  Budget product_budget = context.budget(kStepsForProduct);
  Budget candidate_budget = context.budget(kStepsForCandidates);
  Budget random_budget = context.budget(kStepsForRandomTrees);
  for (Budget* budget : {&form_budget, &product_budget, &candidate_budget, &random_budget})
    budget->stop_on(cancellation);
  std::optional<Sides> fullest;
  automata::ListInterner examined;
  std::map<std::pair<ProductionId, ProductionId>, std::size_t> candidates;
  for (const SpellingStyle style : {SpellingStyle::Fullest, SpellingStyle::BareLeaves}) {
    if (result.proved || !trees.found().empty() || cancellation) break;
    std::optional<Sides> sides = Sides::of(language, style, form_budget);
    if (!sides) break;
    std::uint32_t deepest = 0;  // of the rounds that were complete
    for (const auto [depth, part] : kRounds) {
      if (result.proved || !trees.found().empty() || !context.uses("vpda") || depth <= deepest) break;
      const ProductResult product = [&, stack_depth = depth, most = product_budget.left() / part] {
        BudgetShare share(product_budget, most);
        return find_rivalries(*sides->spelled, *sides->rival, {.stack_depth = stack_depth}, share);
      }();
      if (product.complete) deepest = depth;
      result.proved = product.proves() && !language.groupings.too_many_pairs &&
                      survives_precedence(*sides->spelled, language, form_budget);
      for (const Sentence& input : inputs_of(product, *sides->spelled, candidate_budget)) {
        if (candidate_budget.exhausted() || !examined.intern(input.word).second) continue;
        std::optional<Unwritable> rivalled = trees.rivalled(input, candidate_budget);
        if (!rivalled) continue;
        const std::size_t seen = ++candidates[unordered(*rivalled)];
        if (seen <= kCandidatesPerPair || trees.found().empty()) trees.examine(input, candidate_budget);
        if (seen == 1 && style == SpellingStyle::Fullest) result.rivalled.push_back(std::move(*rivalled));
      }
      if (style != SpellingStyle::Fullest || (!product.complete && !result.in_doubt.empty())) continue;
      result.in_doubt.clear();
      for (const Rivalry& rivalry : product.rivalries) result.in_doubt.insert(production_at(rivalry, *sides->rival));
    }
    result.out_of_budget = result.out_of_budget || (deepest == 0 && context.uses("vpda"));
    if (style == SpellingStyle::Fullest) fullest = std::move(sides);
  }
  if (!result.proved && fullest) result.nesting = rule_that_nests(*fullest->spelled);
  if (!result.proved && fullest && context.uses("random-search")) {
    examine_random_trees(*fullest->spelled, trees, random_budget);
  }
  result.out_of_budget = result.out_of_budget || form_budget.exhausted();
  result.steps = form_budget.used() + product_budget.used() + candidate_budget.used() + random_budget.used();
  return result;
}

}  // namespace ambilint
