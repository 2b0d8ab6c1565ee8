#include "analyzer/context_free/generated/lr/losses.h"

#include "analyzer/context_free/budgets.h"
#include "analyzer/context_free/network/short_words.h"
#include "analyzer/context_free/parser/shrink.h"

namespace ambilint {
namespace {

constexpr std::uint32_t kRandomRounds = 24;
constexpr std::uint32_t kTriesForAProduction = 6;
constexpr std::uint32_t kLongestShortInput = 7;
constexpr std::uint32_t kBlamesForAnEnding = 2;
constexpr std::size_t kMostLosses = 500;

ProductionPair parties_of(const Departure& departure) { return {departure.wanted, departure.taken}; }

/// An operand between two operators of one rule. Whichever takes it, the rest of the input can be read as before.
bool is_between_operators(StateId ends, StateId goes_on, Symbol operand, const Network& network) {
  const Body& second = network.body_of(goes_on);
  return network.body_of(ends).nonterminal == operand && second.nonterminal == operand &&
         network.step(second.start, operand) == goes_on;
}

}  // namespace

LossSearch::LossSearch(Workbench& workbench, std::span<const Contest> contests)
    : workbench_(workbench),
      language_(workbench.language()),
      machine_(language_),
      actions_(machine_.actions()),
      plain_(actions_),
      sampler_(language_, 0),
      taken_(language_.network.bodies.size()) {
  automata::TupleInterner<2> sampled;
  for (const Contest& contest : contests) {
    const bool meant = language_.table->is_error(contest.state, contest.terminal);
    if (!meant && !language_.network.terminals[contest.terminal].in_no_input) add_targets(contest, sampled);
  }
}

void LossSearch::add_targets(const Contest& contest, automata::TupleInterner<2>& sampled) {
  std::vector<std::uint64_t> terminal(automata::BitMatrix::words_for(language_.network.terminals.size()));
  terminal[contest.terminal / 64] = 1ULL << (contest.terminal % 64);
  const std::vector<LrItem> shifters =
      contest.shifts ? actions_.shifters(contest.state, contest.terminal) : std::vector<LrItem>();
  const Symbol operand = language_.table->automaton().states[contest.state].entered_by;
  const auto add = [&](const LrItem& ends, const LrItem& other, bool by_shift) {
    // Precedence tables have such conflicts in the square of their size, so each operator stands for its own once.
    if (contest.reductions.size() == 1 && is_between_operators(ends.state, other.state, operand, language_.network)) {
      const bool new_first = sampled.intern({ends.state, by_shift ? 1U : 0U}).second;
      if (!sampled.intern({other.state, by_shift ? 3U : 2U}).second && !new_first) return;
    }
    const auto kind = by_shift ? Conflict::Kind::ShiftReduce : Conflict::Kind::ReduceReduce;
    targets_.push_back({{kind, ends.state, other.state, kNone, kNone, {{ends.node, other.node, terminal}}}, by_shift});
  };
  for (const LrItem& reduction : contest.reductions) {
    if (actions_.allows(contest.state, actions_.body_of(reduction), contest.terminal)) continue;
    add(reduction, shifters.size() == 1 ? shifters.front() : reduction, false);
  }
  if (!contest.shifts || actions_.allows(contest.state, kShiftAction, contest.terminal)) return;
  for (const LrItem& shifter : shifters) add(contest.reductions.front(), shifter, true);
}

bool LossSearch::rejects(const Sentence& sentence, Budget& budget) {
  const LrMachine::Step step = machine_.run(sentence.entry, sentence.word, budget);
  const auto take = [&](std::span<const Derivation::Node> nodes) {
    for (const Derivation::Node& node : nodes) {
      if (!node.is_leaf()) taken_[node.body] = true;
    }
  };
  if (step == LrMachine::Step::Accepted) take(machine_.finished());
  if (!actions_.forks() || step == LrMachine::Step::Accepted) {
    return step == LrMachine::Step::Rejected || step == LrMachine::Step::Endless;
  }
  const std::optional<std::vector<Derivation>> trees =
      workbench_.trees(sentence.word, Start::of_entry(language_.network, sentence.entry), 1, budget);
  if (trees && !trees->empty()) take(trees->front().nodes);
  return trees && trees->empty();
}

std::optional<Loss> LossSearch::confirmed(const Sentence& sentence, Budget& budget) {
  // Wherever else the input went astray, it is `%nonassoc` that has the last word, and that is meant.
  const Symbol next = machine_.position() < sentence.word.size() ? sentence.word[machine_.position()] : kEndOfInput;
  if (language_.table->is_error(machine_.state(), next)) return std::nullopt;
  std::optional<PlainReader::Blamed> blamed = plain_.blame(sentence, budget);
  if (!blamed || blamed->departure.kind == Departure::Kind::Nonassoc) return std::nullopt;
  budget.spend(8 * sentence.word.size());
  const std::optional<WrittenText> written = workbench_.write(sentence.word);
  if (!written) return std::nullopt;
  const ParserRun run = workbench_.generated()->run({sentence.word}, written->text, sentence.entry, budget);
  if (run.outcome != ParserRun::Outcome::Rejects) return std::nullopt;
  return Loss{sentence, std::move(blamed->tree), blamed->departure};
}

void LossSearch::offer(const Sentence& sentence, Budget& budget) {
  if (!rejects(sentence, budget) || losses_.size() >= kMostLosses) return;
  const std::uint32_t position = machine_.position();
  const auto terminal_at = [&](std::size_t at) { return at < sentence.word.size() ? sentence.word[at] : kEndOfInput; };
  const auto [ending, added] = endings_.intern({machine_.state(), terminal_at(position), terminal_at(position - 1)});
  if (added) times_ended_.push_back(0);
  if (times_ended_[ending]++ >= kBlamesForAnEnding) return;
  BudgetShare share(budget, kStepsToBlame);
  std::optional<Loss> loss = confirmed(sentence, share);
  if (!loss) return;
  const auto known = losses_.find(parties_of(loss->departure));
  if (known != losses_.end() && known->second.sentence.word.size() <= sentence.word.size()) return;
  // Any smaller lost input will do: if it has another cause, this one was only met on the way to that.
  const auto still_lost = [&](const Sentence& smaller) -> std::optional<Example> {
    std::optional<Loss> found = rejects(smaller, share) ? confirmed(smaller, share) : std::nullopt;
    if (!found) return std::nullopt;
    loss = std::move(found);
    return Example{smaller, loss->tree, loss->tree};
  };
  std::ignore = shrink({sentence, loss->tree, loss->tree}, language_, still_lost, share);
  const auto [kept, is_new] = losses_.try_emplace(parties_of(loss->departure), *loss);
  if (!is_new && loss->sentence.word.size() < kept->second.sentence.word.size()) kept->second = std::move(*loss);
}

std::optional<Sentence> LossSearch::sentence_through(BodyId body, bool at_random, Budget& budget) {
  const Network& network = language_.network;
  const Yields& yields = language_.certain;
  Word form;
  StateId state = network.bodies[body].start;
  if (!yields.used(state)) return std::nullopt;
  if (at_random) {
    form = sampler_.form_of(body, budget);
    // Its rule's first caller may be the very one where it loses.
    for (std::uint32_t levels = 1 + sampler_.random().below(2); levels > 0; --levels) {
      const std::vector<Call>& callers = network.callers(network.body_of(state).nonterminal);
      const Call call = callers.empty() ? Call{kNone, kNone} : sampler_.random().pick(callers);
      if (call.from == kNone || !yields.used(call.from) || !yields.used(call.target)) break;
      const Word& to_start = yields.context_of(network.body_of(call.from).start, budget).before;
      const Word to_call = yields.context_of(call.from, budget).before;
      form.insert(form.begin(), to_call.begin() + std::min(to_start.size(), to_call.size()), to_call.end());
      yields.append_rest(call.target, form);
      state = network.body_of(call.from).start;
    }
  } else {
    yields.append_rest(state, form);
  }
  const Context context = yields.context_of(state, budget);
  std::optional<Word> word = yields.expand(context.around(form), budget);
  return word ? std::optional(Sentence{context.entry, std::move(*word)}) : std::nullopt;
}

bool LossSearch::try_each_production(Budget& budget) {
  for (std::uint32_t tries = 0; tries < kTriesForAProduction; ++tries) {
    for (const BodyId body : sampler_.bodies()) {
      if (taken_[body] || language_.origin_of(body) == kNone) continue;
      if (const std::optional<Sentence> sentence = sentence_through(body, tries > 0, budget)) offer(*sentence, budget);
      if (budget.exhausted()) return tries > 0;
    }
  }
  return true;
}

void LossSearch::aim_at(const Target& target, std::uint32_t round, Budget& budget) {
  if (!inputs_) inputs_.emplace(language_, budget);
  // See `ConflictInputs::make`: odd attempts finish the input by the shift, and each fourth by the first reduction.
  const std::uint32_t attempt = target.by_shift ? 2 * round + 1 : 4 * round;
  if (const std::optional<Sentence> sentence = inputs_->make(target.conflict, attempt, budget))
    offer(*sentence, budget);
}

bool LossSearch::try_each_removed_action(Budget& budget) {
  for (const Target& target : targets_) {
    if (budget.exhausted()) return false;
    aim_at(target, 0, budget);
  }
  return true;
}

void LossSearch::try_at_random(Budget& budget) {
  for (std::uint32_t round = 1; round < kRandomRounds; ++round) {
    for (const Target& target : targets_) {
      if (budget.exhausted()) return;
      aim_at(target, round, budget);
    }
  }
}

void LossSearch::try_short_inputs(Budget& budget) {
  if (targets_.empty() || language_.network.states.size() > kMostStatesToEnumerate) return;
  ShortWords words(language_);
  for (std::uint32_t length = 0; length <= kLongestShortInput && !budget.exhausted(); ++length) {
    bool whole = false;
    {
      BudgetShare share(budget, budget.left() * 2 / 3);
      whole = words.grow(share);
    }
    for (std::uint32_t entry = 0; entry < language_.network.entries.size(); ++entry) {
      for (const Word& word : words.latest(entry)) {
        if (!budget.exhausted()) offer({entry, word}, budget);
      }
    }
    if (!whole) return;
  }
}

std::optional<Loss> LossSearch::input_needing(BodyId body, Budget& budget) {
  const std::optional<Sentence> sentence = sentence_through(body, false, budget);
  if (!sentence || !workbench_.write(sentence->word)) return std::nullopt;
  const bool lost = rejects(*sentence, budget);
  for (Derivation& tree : plain_.trees(*sentence, budget)) {
    if (std::ranges::count(tree.nodes, body, &Derivation::Node::body) == 0) continue;
    const std::optional<Departure> departure = departure_of(tree, *sentence, actions_);
    if (departure) return Loss{*sentence, std::move(tree), *departure, lost};
  }
  return std::nullopt;
}

std::optional<Word> LossSearch::way_round(const Loss& loss, Budget& budget) {
  const Network& network = language_.network;
  std::vector<std::pair<Symbol, Symbol>> pairs;
  pairs.reserve(language_.groupings.pairs.size());
  for (const Groupings::Pair& pair : language_.groupings.pairs) pairs.emplace_back(pair.open, pair.close);
  const auto spelled = [&](std::string_view text) {
    const auto found = std::ranges::find_if(network.terminals, [&](const Terminal& terminal) {
      const std::string_view name =
          terminal.token == kNone ? "" : std::string_view(language_.grammar.tokens[terminal.token].name);
      return name.size() == 3 && name.substr(1, 1) == text;
    });
    return found == network.terminals.end() ? kNone : static_cast<Symbol>(found - network.terminals.begin());
  };
  if (loss.departure.kind == Departure::Kind::Precedence && spelled("(") != kNone && spelled(")") != kNone) {
    pairs.emplace_back(spelled("("), spelled(")"));
  }
  for (const Derivation::Node& node : loss.tree.nodes) {
    for (const auto& [open, close] : pairs) {
      if (node.is_leaf() || node.begin == node.end) continue;
      Word word = loss.sentence.word;
      word.insert(word.begin() + node.end, close);
      word.insert(word.begin() + node.begin, open);
      if (machine_.run(loss.sentence.entry, word, budget) != LrMachine::Step::Accepted) continue;
      // The pair must add to the tree, and change nothing in it.
      std::map<ProductionId, int> missing;
      for (const Derivation::Node& own : loss.tree.nodes) ++missing[own.production];
      for (const Derivation::Node& built : machine_.finished()) --missing[built.production];
      if (std::ranges::none_of(missing, [](const auto& count) { return count.second > 0; })) return word;
    }
  }
  return std::nullopt;
}

}  // namespace ambilint
