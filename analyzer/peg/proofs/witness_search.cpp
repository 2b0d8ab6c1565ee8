#include "analyzer/peg/proofs/witness_search.h"

#include <ranges>

#include "analyzer/peg/budgets.h"
#include "analyzer/peg/proofs/blanks.h"
#include "analyzer/peg/proofs/excuses.h"
#include "analyzer/peg/proofs/outrunning.h"

namespace ambilint::peg {
namespace {

using Goal = Task::Goal;

constexpr std::size_t kMostContexts = 6;
constexpr std::size_t kMostOtherCallers = 3;
constexpr std::uint64_t kWalksPerSite = 8;
constexpr int kCandidatesPerWalk = 3;
constexpr int kCandidatesForAnyLoss = 40;
constexpr std::u32string_view kNames = U"abcxyz";

}  // namespace

void keep_graver(std::optional<Evidence>& kept, std::optional<Evidence> other, const Program& program) {
  const auto rank = [&](const Evidence& evidence) {
    return std::pair(program.is_start(evidence.start), evidence.gravity());
  };
  if (other && (!kept || rank(*other) > rank(*kept))) kept = std::move(other);
}

NodeId WitnessSearch::loser() const {
  const Node& node = model_.program[site_.node];
  return node.kind == NodeKind::Choice ? node.children[site_.alternative] : site_.node;
}

RuleId WitnessSearch::outermost_rule(const CallChain& chain) const {
  return model_.program[chain.empty() ? site_.node : chain.back()].rule;
}

Condition WitnessSearch::winner_matches() {
  if (rival_ != kNone) return model_.conditions.matches_node(rival_);
  return loser() == site_.node ? model_.conditions.matches_node(model_.program[site_.node].children.front())
                               : model_.conditions.earlier_matches(loser());
}

bool WitnessSearch::is_suspect(Site site) const {
  const Node& node = model_.program[site.node];
  const Mask follow = model_.surroundings.follow(site.node);
  if (node.kind == NodeKind::Repeat) return meet(model_.facts[node.children.front()].allowed(), follow);
  const NodeId alternative = node.children[site.alternative];
  const Summary& own = model_.facts[alternative];
  return model_.surroundings.is_live(alternative) &&
         meet(model_.conditions.allowed(model_.conditions.earlier_matches(alternative)),
              own.nullable ? own.first | follow : own.first);
}

void WitnessSearch::begin(Site site, std::uint64_t steps, bool alone) {
  site_ = site;
  steps_ = steps;
  stop_at_ = model_.budget.used() + (kWalksPerSite * steps);
  alone_ = alone;
  met_aim_ = false;
  tried_.clear();
  outcome_ = {};
}

bool WitnessSearch::is_too_deep() const {
  const Surroundings& surroundings = model_.surroundings;
  return surroundings.is_live(site_.node) && surroundings.distance(site_.node) > kLongestExample;
}

bool WitnessSearch::is_satisfied() const {
  const std::optional<Evidence>& found = outcome_.evidence;
  return found && (found->is_harmful() || !alone_ || found->excuse == Excuse::LongestMatch);
}

SiteOutcome WitnessSearch::examine(Site site, std::uint64_t steps) {
  begin(site, steps, true);
  start_proof(Goal::Outline, {});
  outcome_.safe = (!proof_.next() && proof_.is_conclusive()) || search_contexts(Goal::Aim, {});
  if (!outcome_.safe && !outcome_.evidence && met_aim_) outcome_.safe = search_contexts(Goal::Settled, {});
  lengthen_word();
  outcome_.ran_out = outcome_.ran_out || model_.budget.exhausted();
  return std::move(outcome_);
}

SiteOutcome WitnessSearch::examine_against(Site site, NodeId rival, std::uint64_t steps) {
  rival_ = rival;
  SiteOutcome outcome = model_.facts.nests(rival) ? outrun(site, steps) : examine(site, steps);
  rival_ = kNone;
  return outcome;
}

SiteOutcome WitnessSearch::outrun(Site site, std::uint64_t steps) {
  begin(site, steps, true);
  const Outrunning found = find_outrunning(model_, loser(), rival_, steps);
  for (const auto& [start, input] : found.inputs) {
    if (!is_satisfied()) keep_graver(outcome_.evidence, confirm(start, input, site), model_.program);
  }
  outcome_.ran_out = found.ran_out;
  return std::move(outcome_);
}

void WitnessSearch::lengthen_word() {
  if (!outcome_.evidence || !(outcome_.evidence->is_harmful() || outcome_.evidence->excuse == Excuse::ReservedWord))
    return;
  const Evidence& found = *outcome_.evidence;
  const std::uint32_t end = found.departure.winner_end;
  const auto is_in_word = [&](std::uint32_t at) {
    return at < found.input.size() && is_word_character(found.input[at]);
  };
  if (end == found.departure.position || !is_in_word(end - 1) || is_in_word(end)) return;
  for (const char32_t character : {U'1', U'_'}) {
    const std::span<const ClassId> classes = model_.alphabet.all();
    const auto id = std::ranges::find(classes, character, [&](ClassId each) { return model_.alphabet.member(each); });
    if (id == classes.end()) continue;
    std::vector<ClassId> word = found.word;
    word.insert(word.begin() + end, *id);
    std::optional<Evidence> longer = confirm(found.start, word, site_);
    if (!longer || !longer->is_harmful() || longer->departure.winner_end != end) continue;
    outcome_.evidence = std::move(longer);
    return;
  }
}

Evidence WitnessSearch::legible(Evidence evidence) {
  begin(evidence.departure.site, kStepsToConfirm, evidence.is_harmful());
  const auto try_edit = [&](std::uint32_t at, std::uint32_t length, char32_t character) {
    Evidence edited{.start = evidence.start, .word = evidence.word, .input = evidence.input};
    edited.input.replace(at, length, 1, character);
    edited.word.erase(edited.word.begin() + at, edited.word.begin() + at + length);
    edited.word.insert(edited.word.begin() + at, model_.alphabet.class_of(character));
    std::optional<Evidence> found = confirm(std::move(edited), site_);
    if (!found || found->lost != evidence.lost || found->excuse != evidence.excuse ||
        found->departure.winner != evidence.departure.winner) {
      return;
    }
    std::vector<NodeId> readers = readers_of(model_.program, found->reading, found->input.size());
    if (length == 0) readers.erase(readers.begin() + at);
    if (readers == readers_of(model_.program, evidence.reading, evidence.input.size())) evidence = std::move(*found);
  };
  const std::vector<std::uint32_t> glued = glued_keywords(model_.program, evidence.reading, evidence.input);
  for (const std::uint32_t at : std::views::reverse(glued)) try_edit(at, 0, U' ');

  const std::vector<NodeId> readers = readers_of(model_.program, evidence.reading, evidence.input.size());
  std::u32string names;
  for (std::uint32_t at = 0; at < readers.size(); ++at) {
    const std::u32string_view input = evidence.input;
    const char32_t letter = input[at];
    if (is_within_word(input, at) || is_within_word(input, at + 1) || letter < 'a' || letter > 'z' ||
        !is_letter_class(model_.program, readers[at])) {
      continue;
    }
    const std::size_t unused = kNames.find_first_not_of(names);
    if (names.find(letter) != std::u32string::npos && unused != std::u32string_view::npos)
      try_edit(at, 1, kNames[unused]);
    names += evidence.input[at];
  }
  return evidence;
}

std::optional<Evidence> WitnessSearch::illustrate(Site site, const CallChain& calls, std::uint64_t steps) {
  begin(site, steps, false);
  if (model_.surroundings.is_live(calls.empty() ? site.node : calls.back())) search_contexts(Goal::Aim, calls);
  if (!outcome_.evidence) try_context(calls);
  if (!outcome_.evidence && model_.program.can_start(outermost_rule(calls))) try_input(calls, Demand::Nothing);
  return std::move(outcome_.evidence);
}

void WitnessSearch::start_proof(Goal goal, const CallChain& calls) {
  Stacks& stacks = model_.stacks;
  StackId stack = after_calls(calls, stacks.push({Step::Return, outermost_rule(calls)}), true);
  if (loser() != site_.node) stack = stacks.push_node(loser(), stack);
  if (site_.node == model_.program.space_loop()) stack = stacks.push({Step::Mark, kTrue, 1, stack});
  proof_.start({.goal = goal, .stack = stack, .aim = winner_matches(), .steps = steps_});
}

bool WitnessSearch::search_contexts(Goal goal, const CallChain& calls) {
  start_proof(goal, calls);
  std::optional<CallChain> first;
  const std::size_t most = tried_.size() + kMostContexts;
  while (!is_satisfied() && tried_.size() < most) {
    const std::optional<Arrival> arrival = proof_.next();
    if (!arrival) break;
    CallChain chain = calls;
    chain.insert(chain.end(), arrival->callers.begin(), arrival->callers.end());
    try_context(chain);
    if (!first) first = std::move(chain);
  }
  outcome_.ran_out = outcome_.ran_out || (!first && proof_.ran_out());
  if (!first) return proof_.is_conclusive();
  met_aim_ = true;
  if (is_too_deep()) return false;

  // Whether the input is lost, and whether predicates admit it, can depend on calls further out.
  CallChain chain = model_.surroundings.completed(*first, outermost_rule(*first));
  std::size_t others = 0;
  for (std::size_t kept = first->size(); kept < chain.size() && others < kMostOtherCallers; ++kept) {
    for (const NodeId caller : model_.surroundings.callers(model_.program[chain[kept]].callee)) {
      if (caller == chain[kept] || is_satisfied() || others++ >= kMostOtherCallers) continue;
      CallChain other(chain.begin(), chain.begin() + kept);
      other.push_back(caller);
      try_context(other);
    }
  }
  return false;
}

void WitnessSearch::try_context(const CallChain& inner) {
  if (model_.budget.used() > stop_at_ && alone_) {
    outcome_.ran_out = true;
    return;
  }
  if (is_too_deep()) return;
  CallChain chain = model_.surroundings.completed(inner, outermost_rule(inner));
  if (!model_.budget.spend(chain.size()) || !tried_.insert(chain).second || !avoid_opaque(chain, inner.size())) return;
  const auto is_harmful = [&] { return outcome_.evidence && outcome_.evidence->is_harmful(); };
  if (!outcome_.evidence && !try_input(chain, Demand::Nothing)) return;
  if (!is_harmful() && try_input(chain, Demand::WinnerFails) && !outcome_.evidence->lost)
    try_input(chain, Demand::ParserFails);
}

bool WitnessSearch::avoid_opaque(CallChain& chain, std::size_t kept) {
  const auto is_blocked = [&] { return model_.stacks[script(chain, Demand::Nothing, Goal::Unordered)].needs_opaque(); };
  if (model_.facts.of_rule(outermost_rule(chain)).pure || !is_blocked()) return true;
  outcome_.blocked = true;
  while (chain.size() > kept && !model_.budget.exhausted()) {
    chain.pop_back();
    if (model_.program.can_start(outermost_rule(chain)) && !is_blocked()) return true;
  }
  return false;
}

/// A sketch is quickly made, and most often the parsers accept it.
bool WitnessSearch::try_input(const CallChain& chain, Demand demand) {
  Luck luck = try_walk(chain, demand, Goal::Sketch);
  const bool nests = model_.facts.nests(model_.program.root(outermost_rule(chain)));
  if (luck == Luck::Unconfirmed && nests) luck = try_walk(chain, demand, Goal::Input);
  if (luck != Luck::Found && !alone_ && demand == Demand::Nothing) luck = try_walk(chain, demand, Goal::Unordered);
  return luck == Luck::Found;
}

WitnessSearch::Luck WitnessSearch::try_walk(const CallChain& chain, Demand demand, Goal goal) {
  example_.start({.goal = goal, .stack = script(chain, demand, goal), .steps = steps_});
  Luck luck = Luck::NoInput;
  for (int candidate = 0; candidate < kCandidatesPerWalk; ++candidate) {
    const std::optional<Arrival> arrival = example_.next();
    if (!arrival) {
      outcome_.ran_out = outcome_.ran_out || (luck != Luck::Found && example_.ran_out());
      break;
    }
    std::optional<Evidence> found = confirm(outermost_rule(chain), arrival->word, site_);
    luck = found ? Luck::Found : std::max(luck, Luck::Unconfirmed);
    if (!found) continue;
    // All but a longest match excuse one input, and the next may have none.
    const bool excused = found->excuse != Excuse::None && found->excuse != Excuse::LongestMatch;
    keep_graver(outcome_.evidence, std::move(found), model_.program);
    if (!excused) break;
  }
  return luck;
}

StackId WitnessSearch::after_calls(const CallChain& chain, StackId rest, bool any_round) {
  for (const NodeId call : std::views::reverse(chain)) rest = model_.stacks.after(call, rest, any_round);
  return model_.stacks.after(site_.node, rest, any_round);
}

/// The stack of a whole input that goes in through `chain`, departs at the site, and comes out again.
StackId WitnessSearch::script(const CallChain& chain, Demand demand, Goal goal) {
  Stacks& stacks = model_.stacks;
  Conditions& conditions = model_.conditions;
  const Node& node = model_.program[site_.node];
  const bool choice = node.kind == NodeKind::Choice;
  StackId stack = after_calls(chain, Stacks::kEnd, false);

  Condition departs = winner_matches();
  if (demand != Demand::Nothing) {
    const StackId ordered =
        choice ? stacks.push_node(site_.node, stack) : stacks.next_round({Step::Rounds, site_.node, node.min, stack});
    departs = conditions.both(departs, negation(conditions.matches(ordered)));
  }
  if (choice) stack = stacks.push_node(loser(), stack);
  stack = stacks.push({Step::Mark, departs, site_.node == model_.program.space_loop() ? 1U : 0U, stack});
  if (!choice) {
    if (node.max > node.min + 1) stack = stacks.push({Step::AnyRounds, site_.node, 0, stack});
    for (std::uint32_t round = 0; round < node.min && round < steps_; ++round) {
      stack = stacks.push_node(node.children.front(), stack);
    }
  }
  stack = stack_before(model_, site_.node, stack, goal);
  for (const NodeId call : chain) stack = stack_before(model_, call, stack, goal);
  if (demand != Demand::ParserFails) return stack;
  const StackId whole = stacks.push_node(model_.program.root(outermost_rule(chain)), Stacks::kEnd);
  return stacks.push({Step::Require, negation(conditions.matches(whole)), 0, stack});
}

std::optional<Evidence> WitnessSearch::confirm(Evidence evidence, std::optional<Site> site) {
  const Program& program = model_.program;
  const RuleId start = evidence.start;
  automata::BudgetShare budget(model_.budget, std::max(kStepsToConfirm, steps_));
  Interpreter interpreter(program, evidence.input, budget);
  const Match whole = interpreter.match_whole(program.root(start));
  if (!whole.fails() && (!whole.matches() || !site)) return std::nullopt;
  evidence.lost = whole.fails();
  // `parse` would skip these blanks first.
  if (!program.is_start(start) && program.traits().space_before_start &&
      interpreter.match(program.root(program.traits().implicit_space), 0).end > 0) {
    return std::nullopt;
  }

  const MayBegin may_begin = model_.facts.may_begin(evidence.word);
  std::optional<UnorderedParse> reading =
      parse_unordered(program, interpreter, program.root(start), site, may_begin, budget);
  if (!reading || reading->departures.empty()) return std::nullopt;
  const std::vector<Departure>& departures = reading->departures;
  if (site && alone_ && departures.size() > 1) return std::nullopt;
  evidence.departure = site ? *std::ranges::find(departures, *site, &Departure::site) : departures.front();
  if (rival_ != kNone && evidence.departure.winner != rival_) return std::nullopt;
  evidence.assumptions = interpreter.assumptions();
  evidence.reading = std::move(reading->parse);
  evidence.winner = interpreter.parse(evidence.departure.winner, evidence.departure.position);
  if (!evidence.lost) evidence.actual = interpreter.parse(program.root(start), 0);
  if (!evidence.lost && interpreter.guessed() != kNone) return std::nullopt;
  if (!budget.exhausted()) evidence.excuse = excuse_for(program, evidence, budget);
  if (budget.exhausted()) return std::nullopt;
  return evidence;
}

std::optional<Evidence> WitnessSearch::find_any_loss(std::uint64_t steps) {
  steps_ = steps / model_.program.starts().size();
  for (const RuleId start : model_.program.starts()) {
    const StackId whole = model_.stacks.push_node(model_.program.root(start), Stacks::kEnd);
    example_.start(
        {.goal = Goal::Unordered, .stack = whole, .aim = negation(model_.conditions.matches(whole)), .steps = steps_});
    for (int candidate = 0; candidate < kCandidatesForAnyLoss; ++candidate) {
      const std::optional<Arrival> arrival = example_.next();
      if (!arrival) break;
      if (std::optional<Evidence> found = confirm(start, arrival->word, std::nullopt)) return found;
    }
  }
  return std::nullopt;
}

}  // namespace ambilint::peg
