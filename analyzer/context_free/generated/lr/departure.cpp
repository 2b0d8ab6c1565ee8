#include "analyzer/context_free/generated/lr/departure.h"

#include <fmt/core.h>

#include "analyzer/context_free/network/production_text.h"
#include "analyzer/context_free/parser/forest.h"

namespace ambilint {
namespace {

constexpr std::uint32_t kTreesBlamed = 12;

/// Fills in what the parser does instead.
void add_rival(Departure& departure, LrAction wanted, const LrActions& actions) {
  const Language& language = actions.language();
  const LrTable& table = *language.table;
  departure.kind = table.is_error(departure.state, departure.terminal) ? Departure::Kind::Nonassoc
                   : actions.lost_to_precedence(departure.state, wanted, departure.terminal)
                       ? Departure::Kind::Precedence
                       : Departure::Kind::Conflict;
  LrAction taken = actions.winner(departure.state, departure.terminal);
  for (const LrItem& reduction : table.automaton().states[departure.state].reductions) {
    if (taken == kNoAction && table.loses(departure.state, actions.body_of(reduction), departure.terminal)) {
      taken = actions.body_of(reduction);
    }
  }
  departure.took_shift = taken == kShiftAction;
  if (departure.took_shift) taken = actions.body_of(actions.shifters(departure.state, departure.terminal).front());
  if (taken != kNoAction) departure.taken = language.origin_of(taken);
}

}  // namespace

std::optional<Departure> departure_of(const Derivation& tree, const Sentence& sentence, const LrActions& actions) {
  const LrAutomaton& lr = actions.language().table->automaton();
  const std::vector<std::uint32_t> parents = tree.parents();
  std::vector<LrState> state_before(tree.nodes.size());
  Departure departure{.state = sentence.entry};
  const auto departs = [&](LrAction wanted, std::uint32_t node, std::uint32_t position) {
    departure.terminal = position < sentence.word.size() ? sentence.word[position] : kEndOfInput;
    if (actions.allows(departure.state, wanted, departure.terminal)) {
      ++departure.actions_before;
      return false;
    }
    departure.wanted_shift = wanted == kShiftAction;
    // A shift is for the lowest node that has a child behind it.
    while (departure.wanted_shift && node != kNone && parents[node] != kNone && parents[node] + 1 == node)
      node = parents[node];
    departure.node = departure.wanted_shift && node != kNone ? parents[node] : node;
    if (departure.node != kNone) departure.wanted = tree[departure.node].production;
    add_rival(departure, wanted, actions);
    return true;
  };
  for (std::uint32_t node = 0; node < tree.nodes.size(); ++node) {
    state_before[node] = departure.state;
    for (std::uint32_t done = node; done != kNone && tree[done].after == node + 1; done = parents[done]) {
      const bool leaf = tree[done].is_leaf();
      if (departs(leaf ? kShiftAction : tree[done].body, done, leaf ? tree[done].begin : tree[done].end))
        return departure;
      departure.state = lr.move(state_before[done], tree[done].symbol);
    }
  }
  return departs(kShiftAction, kNone, sentence.word.size()) ? std::optional(departure) : std::nullopt;
}

PlainReader::PlainReader(const LrActions& actions)
    : actions_(actions), language_(actions.language()), parser_(language_.network, language_.lookahead, nullptr) {}

std::vector<Derivation> PlainReader::trees(const Sentence& sentence, Budget& budget) {
  Start start = Start::of_entry(language_.network, sentence.entry);
  start.conditional_bodies = false;
  const Chart* chart = parser_.parse({sentence.word}, start, budget);
  if (chart == nullptr || chart->roots.empty()) return {};
  Forest forest(language_.grammar, language_.network, *chart, kTreesBlamed, budget);
  std::vector<Derivation> found = forest.trees(forest.root());
  if (budget.exhausted()) found.clear();
  return found;
}

std::optional<PlainReader::Blamed> PlainReader::blame(const Sentence& sentence, Budget& budget) {
  const auto progress = [](const Blamed& blamed) {
    return std::pair(blamed.departure.actions_before, -static_cast<std::int64_t>(blamed.tree.nodes.size()));
  };
  std::optional<Blamed> best;
  for (Derivation& tree : trees(sentence, budget)) {
    budget.spend(tree.nodes.size());
    const std::optional<Departure> departure = departure_of(tree, sentence, actions_);
    if (!departure) return std::nullopt;
    Blamed blamed{std::move(tree), *departure};
    if (!best || progress(blamed) > progress(*best)) best = std::move(blamed);
  }
  return best;
}

Reason reason_for(const Departure& departure, const Language& language) {
  const Grammar& grammar = language.grammar;
  const TokenId token = language.network.terminals[departure.terminal].token;
  const std::string next = token == kNone ? "the end of the input" : "`" + grammar.tokens[token].name + "`";
  const auto title = [&](ProductionId production) {
    return production == kNone ? "the input" : "`" + production_title(grammar, production) + "`";
  };
  const ProductionId ends = departure.wanted_shift ? departure.taken : departure.wanted;
  const std::string does = departure.took_shift && departure.taken != kNone ? "goes on with " + title(departure.taken)
                                                                            : "ends " + title(departure.taken);
  const std::string needs =
      (departure.wanted_shift && departure.wanted != kNone ? "go on with " : "end ") + title(departure.wanted);
  const std::string choice = fmt::format("before {} the parser {}, where it would have to {}", next, does, needs);
  if (departure.kind == Departure::Kind::Conflict) {
    return {
        fmt::format("{}: a conflict goes to the {}", choice, departure.took_shift ? "shift" : "rule that comes first"),
        grammar.productions[ends].label_range};
  }
  const bool between_reductions = grammar.conventions.generator.ranks_reductions && !departure.took_shift &&
                                  !departure.wanted_shift && departure.kind != Departure::Kind::Nonassoc;
  if (between_reductions || token == kNone || !grammar.tokens[token].precedence)
    return {choice + ": that alternative has the lower precedence", grammar.productions[ends].label_range};
  const LrPrecedence& own = *grammar.tokens[token].precedence;
  if (departure.kind == Departure::Kind::Nonassoc) {
    return {fmt::format("`%nonassoc` does not let {} follow {}", next, title(departure.taken)), own.range};
  }
  const std::optional<LrPrecedence>& rival = grammar.productions[ends].precedence;
  const std::string why = !rival                                     ? "precedence says so"
                          : own.level > rival->level                 ? next + " has the higher precedence"
                          : own.level < rival->level                 ? next + " has the lower precedence"
                          : own.associativity == Associativity::Left ? next + " is `%left`"
                                                                     : next + " is `%right`";
  return {choice + ": " + why, own.range};
}

}  // namespace ambilint
