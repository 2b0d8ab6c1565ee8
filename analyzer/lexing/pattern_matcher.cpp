#include "analyzer/lexing/pattern_matcher.h"

#include <algorithm>
#include <utility>

#include "analyzer/lexing/budgets.h"
#include "analyzer/source/source.h"
#include "automata/utf8.h"

namespace ambilint::lexing {
namespace {

using automata::CharSet;
using Op = PatternProgram::Op;

constexpr std::uint64_t kStepsOfANewThread = 16;
constexpr std::uint64_t kStepsOfANewState = 32;
constexpr std::uint32_t kYields = 1;   ///< the thread is dropped once a preferred one of its pattern has matched
constexpr std::uint32_t kAssumed = 2;  ///< it passed an assertion that nobody checked
constexpr std::uint32_t kTested = 4;   ///< it passed an assertion that held
/// Shorter scans in vain are not worth remembering.
constexpr std::uint32_t kLongScanInVain = 32;

}  // namespace

PatternMatcher::PatternMatcher(std::vector<const LexicalRule*> rules, std::span<const Expr> fragments)
    : rules_(std::move(rules)),
      budget_(kStepsOfAMatcher),
      program_(fragments, budget_),
      entries_(rules_.size(), kNone) {}

PatternMatcher::Thread PatternMatcher::thread(ThreadId id) const {
  const auto [node, frame, flags] = threads_[id];
  return {node, frame, flags};
}

std::vector<PatternMatcher::Thread> PatternMatcher::threads_of(StateId state) const {
  std::vector<Thread> threads;
  for (const ThreadId id : thread_lists_[state]) threads.push_back(thread(id));
  return threads;
}

std::uint32_t PatternMatcher::frame(NodeId return_to, std::uint32_t caller, PatternId pattern) {
  return frames_.intern({return_to, caller, pattern}).first;
}

/// Runs each thread until it reads, matches or waits. `assertions` are those that hold, or takes those that are met.
std::vector<PatternMatcher::ThreadId> PatternMatcher::follow(std::vector<Thread> pending, Tests tests,
                                                             std::vector<std::uint32_t>& assertions) {
  std::ranges::reverse(pending);
  std::vector<ThreadId> stopped;
  std::optional<PatternId> matched;
  ++visits_;
  while (!pending.empty()) {
    const auto [at, stack, flags, calls] = pending.back();
    pending.pop_back();
    const auto [return_to, caller, pattern] = frames_[stack];
    if (matched == pattern && (flags & kYields) != 0 && tests != Tests::Collect) continue;
    const auto [id, is_new] = threads_.intern({at, stack, flags});
    if (is_new) last_visit_.push_back(0);
    spend_or_throw(budget_, is_new ? kStepsOfANewThread : 1);
    if (std::exchange(last_visit_[id], visits_) == visits_) continue;

    const auto [op, next, argument] = program_.node(at);
    if (op == Op::Branch || op == Op::LazyBranch) {
      const std::uint32_t onward = op == Op::LazyBranch ? flags | kYields : flags;
      pending.push_back({argument, stack, onward, calls});
      pending.push_back({next, stack, onward, calls});
    } else if (op == Op::Call) {
      // Any deeper, and a fragment has called itself without reading anything.
      if (calls > std::min(program_.fragment_count(), kMaxNesting)) continue;
      // A call at the very end needs no frame, which keeps right recursion finite.
      const bool is_last = program_.node(next).op == Op::Return;
      pending.push_back({program_.fragment(argument), is_last ? stack : frame(next, stack, pattern), flags,
                         is_last ? calls : calls + 1});
    } else if (op == Op::Return && caller != kNone) {
      pending.push_back({return_to, caller, flags, calls == 0 ? 0 : calls - 1});
    } else if (op == Op::Test && tests != Tests::Wait) {
      if (tests == Tests::Collect) assertions.push_back(argument);
      if (tests == Tests::Decide && std::ranges::find(assertions, argument) == assertions.end()) continue;
      pending.push_back({next, stack, flags | (tests == Tests::Assume ? kAssumed : kTested), calls});
    } else if (op != Op::Fail) {
      stopped.push_back(id);
      if (op == Op::Return && (flags & kAssumed) == 0) matched = pattern;
    }
  }
  return stopped;
}

StateId PatternMatcher::intern(const std::vector<ThreadId>& threads) {
  spend_or_throw(budget_, kStepsOfANewState);
  const auto [id, is_new] = thread_lists_.intern(threads);
  if (!is_new) return id;
  State& state = states_.emplace_back();
  for (const ThreadId each : threads) {
    const Thread stopped = thread(each);
    const Op op = program_.node(stopped.node).op;
    state.waits = state.waits || op == Op::Test;
    state.reads = state.reads || op == Op::Read;
    if (op != Op::Return) continue;
    const PatternId pattern = frames_[stopped.frame][2];
    if (state.accepted.empty() || state.accepted.back().pattern != pattern) state.accepted.push_back({pattern});
    if ((stopped.flags & kAssumed) == 0) state.accepted.back().assumed = false;
    if ((stopped.flags & kTested) != 0) state.accepted.back().tested = true;
  }
  return id;
}

StateId PatternMatcher::state_after(std::vector<Thread> threads, Tests tests, std::vector<std::uint32_t> holding) {
  return intern(follow(std::move(threads), tests, holding));
}

StateId PatternMatcher::start(std::span<const PatternId> patterns) {
  std::vector<Thread> threads;
  for (const PatternId pattern : patterns) {
    if (entries_[pattern] == kNone) entries_[pattern] = program_.compile(rule(pattern).pattern);
    threads.push_back({entries_[pattern], frame(kNone, kNone, pattern), rule(pattern).first_match ? kYields : 0});
  }
  return state_after(std::move(threads), Tests::Wait);
}

StateId PatternMatcher::step(StateId settled, char32_t character) {
  if (const std::uint32_t known = moves_.find({settled, character}); known != kNone) return move_targets_[known];
  std::vector<Thread> moved;
  spend_or_throw(budget_, thread_lists_[settled].size() / 4);
  for (const ThreadId id : thread_lists_[settled]) {
    const auto [at, stack, flags] = threads_[id];
    const auto [op, next, set] = program_.node(at);
    if (op == Op::Read && program_.set(set).contains(character)) moved.push_back({next, stack, flags});
  }
  move_targets_.push_back(state_after(std::move(moved), Tests::Wait));
  moves_.intern({settled, character});
  return move_targets_.back();
}

StateId PatternMatcher::assume_assertions(StateId state) {
  return states_[state].waits ? state_after(threads_of(state), Tests::Assume) : state;
}

StateId PatternMatcher::settle(StateId state, std::string_view text, std::uint32_t offset, Match& match) {
  std::vector<std::uint32_t> outcome = states_[state].assertions;
  if (outcome.empty()) {
    follow(threads_of(state), Tests::Collect, outcome);
    states_[state].assertions = outcome;
  }
  std::erase_if(outcome, [&](std::uint32_t assertion) { return !holds(assertion, text, offset, match); });
  outcome.push_back(state);
  if (const std::uint32_t known = outcomes_.find(outcome); known != kNone) return outcome_targets_[known];
  outcome_targets_.push_back(state_after(threads_of(state), Tests::Decide, {outcome.begin(), outcome.end() - 1}));
  outcomes_.intern(outcome);
  return outcome_targets_.back();
}

bool PatternMatcher::holds(std::uint32_t assertion, std::string_view text, std::uint32_t offset, Match& match) {
  using Kind = PatternProgram::Assertion::Kind;
  const auto [kind, negated, pattern, widest] = program_.assertion(assertion);
  if (pattern == kNone) return kind == Kind::StartOfInput && offset == 0;
  if (!assertion_starts_.contains(assertion)) {
    const StateId built = state_after({{pattern, frame(kNone, kNone, kNone), 0}}, Tests::Wait);
    assertion_starts_[assertion] = built;
  }
  const StateId start = assertion_starts_[assertion];
  if (kind == Kind::Ahead) {
    const Match ahead = scan(start, text, offset, true, nullptr);
    if (ahead.open) match.open = match.doubtful = true;
    return (ahead.state != kNone) != negated;
  }
  for (std::uint32_t begin = offset, width = 0;; ++width) {
    const Match behind = scan(start, text.substr(0, offset), begin, false, nullptr);
    if (behind.state != kNone && behind.end == offset) return !negated;
    if (begin == 0 || width == widest) return negated;
    do {
      --begin;
    } while (begin > 0 && (text[begin] & 0xC0) == 0x80);
  }
}

Match PatternMatcher::scan(StateId state, std::string_view text, std::uint32_t offset, bool shortest,
                           DeadEnds* dead_ends) {
  Match match{.end = offset};
  std::vector<std::array<std::uint32_t, 2>> in_vain;
  for (std::size_t at = offset;;) {
    if (states_[state].waits) state = settle(state, text, at, match);
    if (!states_[state].accepted.empty()) {
      match.state = state;
      match.end = at;
      in_vain.clear();
      if (shortest) break;
    } else if (dead_ends != nullptr && at > match.end + kLongScanInVain) {
      const std::array<std::uint32_t, 2> here{state, static_cast<std::uint32_t>(at)};
      if (at <= dead_ends->last_offset && dead_ends->states_at_offsets.find(here) != kNone) break;
      if (at % kLongScanInVain < 4) in_vain.push_back(here);  // a character has up to four bytes
    }
    if (!states_[state].reads) break;
    if (at == text.size()) {
      match.open = true;
      break;
    }
    state = step(state, automata::next_utf8(text, at));
  }
  for (const auto& dead_end : in_vain) {
    spend_or_throw(budget_, 1);
    dead_ends->states_at_offsets.intern(dead_end);
    dead_ends->last_offset = std::max(dead_ends->last_offset, dead_end[1]);
  }
  return match;
}

Match PatternMatcher::longest_match(StateId start, std::string_view text, std::uint32_t offset, DeadEnds* dead_ends) {
  return scan(start, text, offset, false, dead_ends);
}

std::vector<CharSet> PatternMatcher::classes_read(StateId settled, PatternId pattern) {
  CharSet own;
  std::vector<std::uint32_t> others;
  spend_or_throw(budget_, thread_lists_[settled].size() / 4);
  for (const ThreadId id : thread_lists_[settled]) {
    const auto [op, next, set] = program_.node(threads_[id][0]);
    if (op != Op::Read) continue;
    others.push_back(set);
    if (frames_[threads_[id][1]][2] == pattern) own |= program_.set(set);
  }
  // Most patterns are keywords, which need no partition.
  std::vector<CharSet> sets;
  if (own.ranges().size() <= 3 &&
      std::ranges::all_of(own.ranges(), [](auto range) { return range.first == range.last; })) {
    for (const auto& [first, last] : own.ranges()) sets.push_back(CharSet::of(first));
    return sets;
  }
  std::ranges::sort(others);
  others.erase(std::unique(others.begin(), others.end()), others.end());
  // A Unicode class has hundreds of ranges, and the same few meet in most states.
  if (const auto known = partitions_.find({others, own}); known != partitions_.end()) {
    spend_or_throw(budget_, own.ranges().size());
    return known->second;
  }
  for (const std::uint32_t set : others) {
    CharSet shared = program_.set(set) & own;
    spend_or_throw(budget_, shared.ranges().size());
    if (std::ranges::find(sets, shared) == sets.end()) sets.push_back(std::move(shared));
  }
  return partitions_[{others, own}] = automata::partition(sets).classes;
}

}  // namespace ambilint::lexing
