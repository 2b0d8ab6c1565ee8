#include "analyzer/context_free/generated/lr/parsers.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "analyzer/context_free/generated/lr/departure.h"
#include "analyzer/context_free/generated/lr/machine.h"
#include "analyzer/context_free/network/production_text.h"
#include "analyzer/context_free/parser/forest.h"

namespace ambilint {
namespace {

using Outcome = ParserRun::Outcome;

/// Past this, the rival trees of a GLR parser are too many to compare.
constexpr std::uint32_t kMostGlrTrees = 64;

ParserRun accepted_as(Derivation tree, const Network& network) {
  if (is_conditional(tree, network)) return {};
  return {.outcome = Outcome::Accepts, .tree = std::move(tree)};
}

ParserRun rejected_because(const Sentence& sentence, PlainReader& plain, const Language& language, Budget& budget) {
  ParserRun run{.outcome = Outcome::Rejects};
  if (const std::optional<PlainReader::Blamed> blamed = plain.blame(sentence, budget)) {
    Reason reason = reason_for(blamed->departure, language);
    run.cause = std::move(reason.text);
    run.culprit = reason.culprit;
  }
  return run;
}

/// The terminal for the token that ends the input, if the rules name it.
Symbol named_end_of(const Language& language) {
  for (const Edge& edge : language.network.all_edges) {
    const TokenId token =
        language.network.is_terminal(edge.symbol) ? language.network.terminals[edge.symbol].token : kNone;
    if (token != kNone && language.grammar.tokens[token].end_of_input) return edge.symbol;
  }
  return kNone;
}

/// The real table has one column for the end that the rules name and the end that accepts. Ours has two, and tells
/// what the real one does only if no state has different actions in them.
bool mixes_ends(const LrActions& actions, Symbol named_end) {
  for (LrState state = 0; named_end != kNone && state < actions.language().table->automaton().states.size(); ++state) {
    const LrAction named = actions.winner(state, named_end);
    const LrAction last = actions.winner(state, kEndOfInput);
    if (named != kNoAction && last != kNoAction && (named != last || named == kShiftAction)) return true;
  }
  return false;
}

class DeterministicParser : public GeneratedParser {
 public:
  explicit DeterministicParser(const Language& language)
      : language_(language),
        machine_(language),
        plain_(machine_.actions()),
        named_end_(named_end_of(language)),
        mixes_ends_(mixes_ends(machine_.actions(), named_end_)) {}

  ParserRun run(const Input& tokens, std::string_view /*text*/, std::uint32_t entry, Budget& budget) override {
    LrMachine::Step step = LrMachine::Step::Shifted;
    machine_.start(entry);
    for (const Symbol terminal : tokens.symbols) {
      if (step == LrMachine::Step::Shifted && terminal != named_end_) step = machine_.feed(terminal, budget);
    }
    if (step == LrMachine::Step::Shifted) {
      if (mixes_ends_) return {};
      step = finish(std::ranges::count(tokens.symbols, named_end_), budget);
    }
    if (step == LrMachine::Step::Accepted) return accepted_as(machine_.tree(), language_.network);
    if (step == LrMachine::Step::Rejected) return rejected_because({entry, tokens.symbols}, plain_, language_, budget);
    if (step != LrMachine::Step::Endless) return {};
    const ProductionId production = machine_.finished().back().production;
    return {.outcome = Outcome::Rejects,
            .cause = fmt::format("the parser reduces `{}` for ever", production_title(language_.grammar, production)),
            .culprit = language_.grammar.productions[production].label_range};
  }

 private:
  /// The lexer gives the end as often as it is asked, so a run that reads it another number of times tells nothing.
  LrMachine::Step finish(std::size_t named_ends, Budget& budget) {
    LrMachine::Step step = LrMachine::Step::Shifted;
    for (; named_ends > 0 && step == LrMachine::Step::Shifted; --named_ends) step = machine_.feed(named_end_, budget);
    if (step == LrMachine::Step::Shifted) step = machine_.feed(kEndOfInput, budget);
    const bool could_go_on = named_end_ != kNone && (machine_.expects(named_end_) || machine_.expects(kEndOfInput));
    return step == LrMachine::Step::Rejected && could_go_on ? LrMachine::Step::OutOfSteps : step;
  }

  const Language& language_;
  LrMachine machine_;
  PlainReader plain_;
  Symbol named_end_;
  bool mixes_ends_;
};

/// Whether the parser can go round without reading anything, which a GLR parser then does until its memory is full.
bool loops_on_nothing(const Language& language) {
  const Network& network = language.network;
  const LrAutomaton& lr = language.table->automaton();
  automata::Graph steps(lr.states.size() + network.symbol_count());
  for (LrState state = 0; state < lr.states.size(); ++state) {
    for (const Edge& move : lr.states[state].moves) {
      if (language.lookahead.nullable(move.symbol)) steps[state].push_back(move.target);
    }
  }
  for (const Body& body : network.bodies) {
    for (StateId state = body.start; state != kNone && !network.call_edges(state).empty();) {
      const Edge edge = network.call_edges(state).front();
      if (language.lookahead.can_end(edge.target))
        steps[lr.states.size() + body.nonterminal].push_back(lr.states.size() + edge.symbol);
      state = language.lookahead.nullable(edge.symbol) ? edge.target : kNone;
    }
  }
  const std::vector<std::uint32_t> component = automata::strong_components(steps);
  for (std::uint32_t from = 0; from < steps.size(); ++from) {
    if (std::ranges::any_of(steps[from], [&](std::uint32_t to) { return component[to] == component[from]; }))
      return true;
  }
  return false;
}

/// Finds every tree that precedence leaves. Where they part, from the top down, `%dprec` has to rank the ways.
class GeneralisedParser : public GeneratedParser {
 public:
  explicit GeneralisedParser(const Language& language)
      : language_(language),
        actions_(language),
        plain_(actions_),
        parser_(language.network, language.lookahead, language.precedence()),
        is_modelled_(named_end_of(language) == kNone && !loops_on_nothing(language)) {
    for (const Declaration& declaration : language.grammar.declarations) {
      if (declaration.kind == Declaration::Kind::Merge) mergers_[declaration.subject] = declaration.value;
    }
  }

  ParserRun run(const Input& tokens, std::string_view /*text*/, std::uint32_t entry, Budget& budget) override {
    const Chart* chart =
        is_modelled_ ? parser_.parse(tokens, Start::of_entry(language_.network, entry), budget) : nullptr;
    if (chart == nullptr) return {};
    if (chart->roots.empty()) return rejected_because({entry, tokens.symbols}, plain_, language_, budget);
    Forest forest(language_.grammar, language_.network, *chart, kMostGlrTrees, budget);
    std::vector<Derivation> trees = forest.trees(forest.root());
    const auto conditional = [&](const Derivation& tree) { return is_conditional(tree, language_.network); };
    if (budget.exhausted() || trees.size() == kMostGlrTrees || std::ranges::any_of(trees, conditional)) return {};
    while (trees.size() > 1) {
      if (std::optional<ParserRun> failure = keep_best_way(trees)) return std::move(*failure);
    }
    return accepted_as(std::move(trees.front()), language_.network);
  }

 private:
  /// At the first node in doubt, keeps the trees that take the best way. Otherwise says how the run ends.
  std::optional<ParserRun> keep_best_way(std::vector<Derivation>& trees) const {
    std::uint32_t node = kNone;
    for (const Derivation& other : std::span(trees).subspan(1))
      node = std::min(node, first_difference(trees.front(), other));
    std::set<std::vector<std::uint32_t>> ways;
    for (const Derivation& tree : trees) {
      std::vector<std::uint32_t> way{tree[node].production};
      for (const std::uint32_t child : tree.children(node)) way.push_back(tree[child].end);
      ways.insert(std::move(way));
    }
    const auto priority = [&](ProductionId production) { return language_.grammar.productions[production].priority; };
    std::multimap<int, ProductionId> ranked;
    for (const std::vector<std::uint32_t>& way : ways) ranked.emplace(priority(way.front()), way.front());
    const int best = ranked.rbegin()->first;
    const bool settled = ranked.begin()->first > 0 && ranked.count(best) == 1;
    const bool merges = std::ranges::any_of(ranked, [&](const auto& way) { return mergers_.contains(way.second); });
    // The parser compares the ways in an order of its own, and fails at the first tie that it meets.
    const bool ties = std::ranges::any_of(ranked, [&](const auto& way) { return ranked.count(way.first) > 1; });
    if (ways.size() < 2 || (settled && ties) || (!settled && merges)) return ParserRun();
    if (settled) {
      std::erase_if(trees, [&](const Derivation& tree) { return priority(tree[node].production) != best; });
      return std::nullopt;
    }
    const Production& production = language_.grammar.productions[ranked.begin()->second];
    return ParserRun{
        .outcome = Outcome::Rejects,
        .cause = fmt::format(
            "`{}` has two readings that no `%dprec` ranks, so the parser stops with \"syntax is ambiguous\"",
            language_.grammar.rules[production.rule].name),
        .culprit = production.label_range};
  }

  const Language& language_;
  LrActions actions_;
  PlainReader plain_;
  EarleyParser parser_;
  bool is_modelled_;
  std::map<ProductionId, std::uint32_t> mergers_;
};

}  // namespace

ProductionId production_that_upsets_tables(const Language& language) {
  if (language.grammar.conventions.generator.tables == Generator::Tables::Lalr) return kNone;
  std::set<ProductionId> useful;
  for (BodyId body = 0; body < language.network.bodies.size(); ++body) useful.insert(language.origin_of(body));
  useful.erase(kNone);
  ProductionId first_useless = 0;
  while (useful.contains(first_useless)) ++first_useless;
  return first_useless < useful.size() ? first_useless : kNone;
}

std::vector<Refusal> refusals_of(const Language& language) {
  if (!language.table || !language.grammar.conventions.generator.refuses_reduce_reduce) return {};
  if (language.table->conflict_counts().reduce_reduce == 0) return {};
  const LrActions actions(language);
  std::map<std::pair<ProductionId, ProductionId>, Symbol> pairs;
  for (const Contest& contest : actions.contests()) {
    std::vector<std::pair<int, ProductionId>> ranked;
    ranked.reserve(contest.reductions.size());
    for (const LrItem& reduction : contest.reductions) {
      const ProductionId production = language.origin_of(actions.body_of(reduction));
      ranked.emplace_back(-language.grammar.productions[production].priority, production);
    }
    std::ranges::sort(ranked);
    if (ranked.size() > 1 && ranked[0].first == ranked[1].first) {
      pairs.try_emplace({ranked[0].second, ranked[1].second}, contest.terminal);
    }
  }
  std::vector<Refusal> refusals;
  refusals.reserve(pairs.size());
  for (const auto& [pair, terminal] : pairs) refusals.push_back({pair.first, pair.second, terminal});
  return refusals;
}

std::unique_ptr<GeneratedParser> make_lr_parser(const Language& language) {
  if (!language.table || !refusals_of(language).empty() || production_that_upsets_tables(language) != kNone)
    return nullptr;
  if (language.grammar.conventions.generator.method == Generator::Method::Glr)
    return std::make_unique<GeneralisedParser>(language);
  return std::make_unique<DeterministicParser>(language);
}

}  // namespace ambilint
