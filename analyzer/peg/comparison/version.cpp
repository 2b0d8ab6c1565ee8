#include "analyzer/peg/comparison/version.h"

#include "analyzer/peg/comparison/budgets.h"
#include "analyzer/peg/proofs/growth.h"
#include "analyzer/peg/proofs/termination.h"

namespace ambilint::peg {

Version::Version(const CheckContext& context, const CheckContext& limits, automata::Budget& budget)
    : sources_(context.sources),
      program_(program_of(context.grammar, budget)),
      alphabet_(Alphabet::of(program_, budget)),
      steps_(limits.budget(kStepsPerQuestion).left()) {
  if (!alphabet_) {
    budget.spend(budget.left() + 1);
    return;
  }
  facts_.emplace(program_, *alphabet_, budget);
  if (budget.exhausted()) return;
  walk_.emplace(model_.emplace(*facts_, budget));
  const std::vector<bool> reached = automata::reachable_from(facts_->calls(), program_.starts());
  for (const RuleId rule : facts_->callees_first()) {
    if (reached[rule]) rules_.push_back(rule);
    if (is_shown(rule)) names_.insert(program_.name(rule));
  }
}

bool Version::is_plain() const {
  std::vector<bool> reached(program_.rule_count());
  for (const RuleId rule : rules_) reached[rule] = true;
  for (NodeId id = 0; id < program_.size(); ++id) {
    const Node& node = program_[id];
    const bool may_loop =
        node.kind == NodeKind::Repeat && node.max == kUnbounded && (*facts_)[node.children.front()].nullable;
    if (reached[node.rule] && (may_loop || node.kind == NodeKind::Opaque)) return false;
  }
  return std::ranges::none_of(find_left_recursion(*facts_), [&](const LeftRecursion& recursion) {
    return reached[program_[recursion.cycle.front()].rule];
  });
}

bool Version::is_impossible(Task task) {
  const auto [known, is_new] = answers_.try_emplace({task.goal, task.stack, task.aim});
  if (is_new) {
    task.steps = steps_;
    walk_->start(task);
    known->second = !walk_->next() && walk_->is_conclusive();
  }
  return known->second;
}

bool Version::are_disjoint(NodeId first, NodeId second) {
  const auto excludes = [&](NodeId walked, NodeId tested, Task::Goal goal) {
    const StackId stack = model_->stacks.push_node(walked, Stacks::kAnything);
    return is_impossible({goal, stack, model_->conditions.matches_node(tested), true});
  };
  // A walk ends once its aim is met, so the part that goes on to fail must be the one that is tested.
  return excludes(first, second, Task::Goal::Outline) || excludes(second, first, Task::Goal::Outline) ||
         excludes(first, second, Task::Goal::Aim) || excludes(second, first, Task::Goal::Aim);
}

bool Version::is_pre_empted(NodeId part, const std::vector<NodeId>& rivals) {
  std::vector<Condition> conditions;
  conditions.reserve(rivals.size());
  for (const NodeId rival : rivals) conditions.push_back(model_->conditions.matches_node(rival));
  const Condition none = negation(model_->conditions.any(std::move(conditions)));
  const StackId stack = model_->stacks.push_node(part, Stacks::kAnything);
  return is_impossible({Task::Goal::Outline, stack, none, true}) || is_impossible({Task::Goal::Aim, stack, none, true});
}

bool Version::never_passes_over(NodeId rival, NodeId way) {
  Stacks& stacks = model_->stacks;
  const NodeId site = program_[rival].parent;
  StackId stack = stacks.after(site, stacks.push({Step::Return, program_[site].rule}), true);
  if (way != site) stack = stacks.push_node(way, stack);
  const Condition aim = model_->conditions.matches_node(rival);
  return is_impossible({Task::Goal::Outline, stack, aim}) || is_impossible({Task::Goal::Aim, stack, aim}) ||
         is_impossible({Task::Goal::Settled, stack, aim});
}

}  // namespace ambilint::peg
