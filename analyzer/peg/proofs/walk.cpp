#include "analyzer/peg/proofs/walk.h"

#include <ranges>
#include <utility>

namespace ambilint::peg {
namespace {

using Goal = Task::Goal;

constexpr std::uint32_t kCharacterCost = 4;
/// Above `kCharacterCost`, so that the search hurries to the goal, and the interpreter decides.
constexpr std::uint32_t kEstimateCost = 10;

std::uint32_t cost_of(char32_t character) {
  return kCharacterCost + (character >= ' ' && character <= '~' ? 0 : character == '\n' ? 1 : 3);
}

}  // namespace

Condition order_at(Model& model, NodeId alternative, Goal goal) {
  if (goal == Goal::Unordered) return kTrue;
  return negation(model.conditions.earlier_matches(alternative, goal == Goal::Sketch ? Rivals::Flat : Rivals::All));
}

StackId stack_before(Model& model, NodeId id, StackId rest, Goal goal) {
  const Program& program = model.program;
  for (; program[id].parent != kNone; id = program[id].parent) {
    const Node& above = program[program[id].parent];
    if (above.kind == NodeKind::Sequence) {
      for (std::uint32_t item = program[id].index; item-- > 0;)
        rest = model.stacks.push_node(above.children[item], rest);
    } else if (above.kind == NodeKind::Choice) {
      const Condition order = order_at(model, id, goal);
      if (order != kTrue) rest = model.stacks.push({Step::Require, order, 0, rest});
    }
  }
  return rest;
}

void Walk::start(const Task& task) {
  task_ = task;
  spent_ = 0;
  assumed_ = false;
  states_.clear();
  seen_.clear();
  queue_.clear();
  add({.stack = task.stack, .aim = model_.conditions.weakened(task.aim), .guard = kTrue});
}

std::optional<Arrival> Walk::next() {
  while (!queue_.empty() && spent_ < task_.steps && model_.budget.spend()) {
    const std::uint64_t before = model_.budget.used();
    std::ranges::pop_heap(queue_, std::greater());
    current_ = ~static_cast<std::uint32_t>(queue_.back());
    queue_.pop_back();
    if (!states_[current_].arrived) {
      expand();
      spent_ += 1 + model_.budget.used() - before;
      continue;
    }
    Arrival arrival;
    for (std::uint32_t id = current_; id != kNone; id = states_[id].parent) {
      if (model_.stacks.top(states_[id].stack).step == Step::Mark) arrival.marks.push_back(arrival.word.size());
      if (states_[id].consumed != kNone) arrival.word.push_back(states_[id].consumed);
      if (states_[id].caller != kNone) arrival.callers.push_back(states_[id].caller);
    }
    for (std::uint32_t& mark : arrival.marks) mark = arrival.word.size() - mark;
    std::ranges::reverse(arrival.marks);
    std::ranges::reverse(arrival.word);
    std::ranges::reverse(arrival.callers);
    return arrival;
  }
  return std::nullopt;
}

Walk::State Walk::successor(StackId stack) const {
  const State& from = states_[current_];
  return {.stack = stack,
          .aim = from.aim,
          .guard = from.guard,
          .at_blank = from.at_blank,
          .cost = from.cost,
          .parent = current_};
}

Mask Walk::allowed(const State& state) const {
  return model_.stacks[state.stack].allowed() & model_.conditions.allowed(state.aim) &
         model_.conditions.allowed(state.guard);
}

bool Walk::add(State state) {
  const std::uint32_t length = model_.stacks[state.stack].length;
  if (length == kEndless || (!is_proof() && length > kLongestExample) || allowed(state).none()) return false;
  model_.budget.spend(2);
  if (!seen_.intern({(state.stack * 2) + (state.at_blank ? 1 : 0), state.aim, state.guard}).second) return false;
  state.arrived = is_proof() && state.aim == kTrue && !model_.stacks.has_mark(state.stack) &&
                  (task_.goal != Goal::Settled || state.guard == kTrue);
  states_.push_back(state);
  enqueue(states_.size() - 1);
  return true;
}

/// Of equal states the latest comes first.
void Walk::enqueue(std::uint32_t id) {
  const State& state = states_[id];
  const std::uint64_t left = std::max(
      {model_.stacks[state.stack].length, model_.conditions.length(state.aim), model_.conditions.length(state.guard)});
  const std::uint64_t priority =
      state.arrived ? 0 : state.cost + (left * kEstimateCost) + (state.next_class > 0 ? 1 : 0);
  queue_.push_back((priority << 32) | ~id);
  std::ranges::push_heap(queue_, std::greater());
}

void Walk::go(StackId stack, Condition required) {
  State next = successor(stack);
  if (required != kTrue && !meet(allowed(next), model_.conditions.allowed(required))) return;
  next.guard = model_.conditions.both(next.guard, model_.conditions.weakened(required));
  add(next);
}

void Walk::arrive() {
  states_.push_back(successor(Stacks::kAnything));
  states_.back().arrived = true;
  enqueue(states_.size() - 1);
}

void Walk::expand() {
  Stacks& stacks = model_.stacks;
  Conditions& conditions = model_.conditions;
  const Frame frame = stacks.top(states_[current_].stack);

  switch (frame.step) {
    case Step::Anything:
    case Step::Unknown:
      if (states_[current_].next_class == 0) end_input();
      return consume(model_.alphabet.all(), Stacks::kAnything);
    case Step::End:
      return end_input();
    case Step::Return:
    case Step::Anywhere:
      return leave_rule(frame);
    case Step::Match:
      return match(frame);
    case Step::Call:
      return call(frame);
    case Step::Items:
      return go(stacks.split_items(frame));
    case Step::Rounds: {
      const Node& node = model_.program[frame.subject];
      go(stacks.next_round(frame));
      if (frame.count < node.min) return;
      const bool free =
          task_.goal == Goal::Unordered || (task_.goal == Goal::Sketch && model_.facts.nests(frame.subject));
      const bool greedy = !free || frame.subject == model_.program.space_loop();
      return go(frame.rest, greedy ? negation(conditions.matches_node(node.children.front())) : kTrue);
    }
    case Step::AnyRounds:
      go(stacks.push_node(model_.program[frame.subject].children.front(), states_[current_].stack));
      return go(frame.rest);
    case Step::Alternative:
      return go(stacks.push_node(frame.subject, frame.rest), order_at(model_, frame.subject, task_.goal));
    case Step::Mark:
      states_[current_].at_blank = frame.count == 1;
      return go(frame.rest, frame.subject);
    case Step::Require:
      return go(frame.rest, frame.subject);
  }
}

void Walk::match(const Frame& frame) {
  const Node& node = model_.program[frame.subject];
  switch (node.kind) {
    case NodeKind::Chars:
      return consume(model_.alphabet.classes(frame.subject), frame.rest);
    case NodeKind::Choice: {
      const Mask possible = allowed(states_[current_]);
      model_.budget.spend(node.children.size() / 16);
      for (const NodeId alternative : std::views::reverse(node.children)) {
        if (!meet(model_.facts[alternative].allowed(), possible)) continue;
        go(model_.stacks.push({Step::Alternative, alternative, 0, frame.rest}));
      }
      return;
    }
    case NodeKind::And:
    case NodeKind::Not: {
      if (!is_proof() && model_.program.is_code_predicate(frame.subject)) return;
      const Condition found = model_.conditions.matches_node(node.children.front());
      return go(frame.rest, node.kind == NodeKind::And ? found : negation(found));
    }
    case NodeKind::StartOfInput:
      return go(frame.rest);
    default:
      if (is_proof()) arrive();
  }
}

void Walk::consume(std::span<const ClassId> classes, StackId rest) {
  Conditions& conditions = model_.conditions;
  const State from = states_[current_];
  const Mask possible = allowed(from);
  const Mask tested = conditions.tested(from.aim) | conditions.tested(from.guard);
  model_.budget.spend((classes.size() - from.next_class) / 64);
  for (std::uint32_t at = from.next_class; at < classes.size(); ++at) {
    const ClassId id = classes[at];
    if (!possible[bit_of(id)] || (!is_proof() && !model_.alphabet.is_writable(id))) continue;
    if (!tested[bit_of(id)] && std::exchange(states_[current_].tried_unmentioned, true)) continue;
    State next = successor(rest);
    next.aim = conditions.weakened(conditions.after_character(from.aim, id));
    if (next.aim == kFalse) continue;
    next.guard = conditions.weakened(conditions.after_character(from.guard, id));
    next.at_blank = false;
    next.consumed = id;
    next.cost += cost_of(model_.alphabet.member(id));
    if (!add(next)) continue;
    states_[current_].next_class = at + 1;
    if (at + 1 < classes.size()) enqueue(current_);
    return;
  }
}

void Walk::end_input() {
  const State& state = states_[current_];
  if (model_.conditions.at_end(state.aim) != kFalse && model_.conditions.at_end(state.guard) != kFalse) arrive();
}

void Walk::leave_rule(const Frame& frame) {
  if (model_.program.is_start(frame.subject)) return go(Stacks::kEnd);
  if (after_call_.empty()) after_call_.assign(std::size_t{model_.program.size()} * 2, kNone);
  const bool chosen = frame.step == Step::Return;
  const Mask possible = allowed(states_[current_]);
  const std::vector<NodeId>& callers = model_.surroundings.callers(frame.subject);
  model_.budget.spend(callers.size() / 8);
  for (const NodeId caller : callers) {
    if (!meet(model_.surroundings.follow(caller), possible)) continue;
    StackId& rest = after_call_[(caller * 2) + (chosen ? 1 : 0)];
    if (rest == kNone) {
      rest = model_.stacks.after(caller, model_.stacks.push({frame.step, model_.program[caller].rule}), true);
    }
    State next = successor(rest);
    if (chosen) {
      next.caller = caller;
      next.cost += std::min(model_.surroundings.detour(caller), kLongestExample) * kCharacterCost;
    }
    add(next);
  }
}

void Walk::call(const Frame& frame) {
  const RuleId rule = frame.subject;
  const bool at_blank = states_[current_].at_blank;
  if (at_blank && rule == model_.program.traits().implicit_space) return go(frame.rest);
  StackId rest = frame.rest;
  if (model_.facts.is_recursive(rule)) {
    if (!is_proof() && task_.goal != Goal::Unordered && !at_blank) return call_for_example(frame);
    if (is_proof() && !at_blank && pass_over(frame)) return;
    if (is_proof() && model_.stacks.recurrences(rest) > 0) {
      rest = task_.open_ended ? Stacks::kAnything : model_.stacks.push({Step::Anywhere, rule});
    }
  } else if (task_.goal == Goal::Outline && !at_blank && is_worth_passing_over(rule) && pass_over(frame)) {
    return;
  }
  go(model_.stacks.push_node(model_.program.root(rule), rest));
}

bool Walk::is_worth_passing_over(RuleId rule) const {
  const Summary& summary = model_.facts.of_rule(rule);
  return summary.pure && meet(summary.first, model_.conditions.tested(states_[current_].aim));
}

/// Takes the whole call in one step, if the conditions make the same call.
bool Walk::pass_over(const Frame& frame) {
  Conditions& conditions = model_.conditions;
  State next = successor(frame.rest);
  const Summary& rule = model_.facts.of_rule(frame.subject);
  const bool assumes = !rule.pure && meet(rule.allowed(), conditions.tested(next.aim) | conditions.tested(next.guard));
  const Condition aim = conditions.after_rule(next.aim, frame.subject);
  const Condition guard = conditions.after_rule(next.guard, frame.subject);
  if (aim != kFalse && guard != kFalse) {
    if (conditions.is_vague(next.aim == kTrue ? guard : aim)) return false;
    if (model_.stacks.top(frame.rest).step == Step::Mark) return false;  // the point is how this call ends
  }
  assumed_ = assumed_ || assumes;
  next.aim = conditions.weakened(aim);
  next.guard = conditions.weakened(guard);
  next.cost += std::min(rule.length, kLongestExample) * kCharacterCost;
  add(next);
  return true;
}

/// The conditions that make the same call wait until it is over, and do not grow with it.
void Walk::call_for_example(const Frame& frame) {
  Conditions& conditions = model_.conditions;
  State next = successor(frame.rest);
  std::vector<Condition> meanwhile;
  std::vector<Condition> afterwards;
  for (const Condition part : conditions.conjuncts(next.guard)) {
    const Condition derived = conditions.after_rule(part, frame.subject);
    conditions.is_vague(derived) ? meanwhile.push_back(part) : afterwards.push_back(derived);
  }
  const Condition waiting = conditions.all(afterwards);
  if (!meet(conditions.allowed(waiting), model_.stacks[frame.rest].allowed())) return;
  const StackId rest = waiting == kTrue ? frame.rest : model_.stacks.push({Step::Require, waiting, 0, frame.rest});
  next.stack = model_.stacks.push_node(model_.program.root(frame.subject), rest);
  next.guard = conditions.all(meanwhile);
  add(next);
}

}  // namespace ambilint::peg
