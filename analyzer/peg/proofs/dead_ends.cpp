#include "analyzer/peg/proofs/dead_ends.h"

#include <map>
#include <ranges>
#include <set>
#include <utility>

#include "analyzer/peg/proofs/walk.h"

namespace ambilint::peg {
namespace {

using Goal = Task::Goal;

/// The rules that a loop which was cut can reach. Not all that may follow them is known.
std::vector<bool> rules_behind_loops(const Facts& facts) {
  const Program& program = facts.program();
  std::vector<bool> in_loop(program.size());
  std::vector<RuleId> called;
  for (NodeId id = 0; id < program.size(); ++id) {
    const Node& node = program[id];
    in_loop[id] = node.loops || (node.parent != kNone && in_loop[node.parent]);
    const bool is_call = node.kind == NodeKind::Call || (node.loops && node.children.empty());
    if (in_loop[id] && is_call) called.push_back(node.callee);
  }
  return automata::reachable_from(facts.calls(), called);
}

class Prover {
 public:
  Prover(Model& model, std::uint64_t steps, std::uint64_t total)
      : model_(model),
        program_(model.program),
        walk_(model),
        steps_(steps),
        stop_at_(model.budget.used() + total),
        behind_loop_(rules_behind_loops(model.facts)) {}

  DeadEnds run() {
    DeadEnds result;
    std::set<SourceRange> reported;
    std::set<NodeId> explained;  // alternatives that have a greedy item in them
    for (const std::vector<NodeId>& copies : copies_of(&Prover::may_be_greedy)) {
      if (is_spent()) break;
      if (!std::ranges::all_of(copies, [&](NodeId id) { return is_greedy(id); })) continue;
      GreedyItem found = trace(copies.front());
      if (found.repetition == kNone || reported.contains(program_[found.repetition].range)) continue;
      if (std::ranges::any_of(found.calls, [&](NodeId call) { return reported.contains(program_[call].range); }))
        continue;
      reported.insert(program_[found.item].range);
      for (NodeId id = found.item; id != kNone; id = program_[id].parent) explained.insert(id);
      result.items.push_back(std::move(found));
    }
    for (const std::vector<NodeId>& copies : copies_of(&Prover::is_later_alternative)) {
      if (is_spent()) break;
      const auto is_dead = [&](NodeId id) {
        return !explained.contains(id) && is_pre_empted(id, model_.conditions.earlier_matches(id)) &&
               (result.items.empty() || !is_dead_within(id));
      };
      if (!std::ranges::all_of(copies, is_dead)) continue;
      const Node& loser = program_[copies.front()];
      result.alternatives.push_back({{loser.parent, loser.index}, sole_winner(copies.front())});
    }
    return result;
  }

 private:
  /// The nodes that pass `test`, callees first, with those from one place in the source together. Copies that no input
  /// reaches count only if there is no other.
  std::vector<std::vector<NodeId>> copies_of(bool (Prover::*test)(NodeId) const) const {
    std::map<std::tuple<SourceRange, SourceRange, std::uint32_t>, std::size_t> group_of;
    std::vector<std::vector<NodeId>> groups;
    for (const RuleId rule : model_.facts.callees_first()) {
      for (NodeId id = program_.root(rule) + 1; id < program_.end_of(rule); ++id) {
        if (!(this->*test)(id)) continue;
        const Node& node = program_[id];
        const auto [entry, added] =
            group_of.try_emplace({node.range, program_[node.parent].range, node.index}, groups.size());
        if (added) groups.emplace_back();
        groups[entry->second].push_back(id);
      }
    }
    const auto is_live = [&](NodeId id) { return model_.surroundings.is_live(id); };
    for (std::vector<NodeId>& copies : groups) {
      if (std::ranges::any_of(copies, is_live)) std::erase_if(copies, std::not_fn(is_live));
    }
    return groups;
  }

  [[nodiscard]] bool may_be_greedy(NodeId id) const {
    const NodeKind kind = program_[id].kind;
    return (kind == NodeKind::Repeat || kind == NodeKind::Call) && !program_.is_start(program_[id].rule) &&
           !is_space_between_rounds(id) && model_.facts.appetite(id).any() && model_.facts[id].length != kEndless;
  }

  /// In `WHITESPACE*` it leaves nothing for a second round, which nobody needs.
  [[nodiscard]] bool is_space_between_rounds(NodeId id) const {
    const Node& node = program_[id];
    if (node.kind != NodeKind::Call || node.callee != program_.traits().implicit_space || node.index != 0) return false;
    const Node& above = program_[program_[node.parent].parent];
    return above.kind == NodeKind::Repeat && above.min == 0;
  }

  /// One that must go through something opaque may be a reader's stand-in for a cut or a recovery.
  [[nodiscard]] bool is_later_alternative(NodeId id) const {
    const Summary& own = model_.facts[id];
    if (program_[program_[id].parent].role == Role::Halt) return false;  // it may be taken after another seed
    return program_[program_[id].parent].kind == NodeKind::Choice && program_[id].index > 0 && own.length != kEndless &&
           !own.needs_opaque();
  }

  [[nodiscard]] bool is_spent() const { return model_.budget.used() > stop_at_ || model_.budget.exhausted(); }

  bool is_impossible(const Task& task) {
    if (is_spent()) return false;
    walk_.start(task);
    return !walk_.next() && walk_.is_conclusive();
  }

  bool is_pre_empted(NodeId alternative, Condition rivals) {
    const StackId stack = model_.stacks.push_node(alternative, Stacks::kAnything);
    return rivals != kFalse && is_impossible({Goal::Aim, stack, negation(rivals), true, steps_});
  }

  NodeId sole_winner(NodeId alternative) {
    for (const NodeId rival : program_[program_[alternative].parent].children) {
      if (rival == alternative || !model_.budget.spend() || is_spent()) break;
      if (meet(model_.facts[rival].allowed(), model_.facts[alternative].allowed()) &&
          is_pre_empted(alternative, model_.conditions.matches_node(rival))) {
        return rival;
      }
    }
    return kNone;
  }

  bool is_greedy(NodeId item) {
    const bool live = model_.surroundings.is_live(item) && !behind_loop_[program_[item].rule];
    const Summary& rest = model_.surroundings.rest_of_rule(item);
    const Mask follow = live ? model_.surroundings.follow(item) : rest.allowed();
    if (rest.length == kEndless || !meet(model_.facts.appetite(item), follow)) return false;
    Stacks& stacks = model_.stacks;
    const StackId after =
        stacks.after(item, live ? stacks.push({Step::Return, program_[item].rule}) : Stacks::kAnything, true);
    const StackId with_item = stacks.push_node(item, stacks.push({Step::Mark, kTrue, 0, after}));
    return is_impossible({Goal::Settled, with_item, kTrue, !live, steps_}) && !begins_with_dead_end(after, live) &&
           !is_dead_within(item);
  }

  /// Then the fault lies inside, and is reported there.
  bool is_dead_within(NodeId id) {
    const StackId mark = model_.stacks.push({Step::Mark, kTrue, 0, Stacks::kAnything});
    return is_impossible({Goal::Settled, model_.stacks.push_node(id, mark), kTrue, true, steps_});
  }

  /// Then the fault lies after the item.
  bool begins_with_dead_end(StackId stack, bool live) {
    const StackId first =
        model_.stacks.top(stack).step == Step::Items ? model_.stacks.split_items(model_.stacks.top(stack)) : stack;
    Frame frame = model_.stacks.top(first);
    if (frame.step <= Step::Anywhere) return false;
    frame.rest = model_.stacks.push({Step::Mark, kTrue, 0, frame.rest});
    return is_impossible({Goal::Settled, model_.stacks.push(frame), kTrue, !live, steps_});
  }

  /// Finds a repetition with which `item` ends, and which can begin as what follows does.
  GreedyItem trace(NodeId item) {
    const Facts& facts = model_.facts;
    const Summary& rest = model_.surroundings.rest_of_rule(item);
    const Mask follow = rest.nullable ? model_.surroundings.follow(item) : rest.first;
    GreedyItem result{.item = item};
    std::set<NodeId> passed;
    for (NodeId id = item; passed.insert(id).second;) {
      const Node& node = program_[id];
      if (node.kind == NodeKind::Repeat && node.min < node.max && meet(facts[node.children.front()].first, follow)) {
        result.repetition = id;
        break;
      }
      if (node.kind == NodeKind::Call) {
        result.calls.push_back(std::exchange(id, program_.root(node.callee)));
        continue;
      }
      for (const NodeId child : std::views::reverse(node.children)) {
        if (passed.contains(child) || !meet(facts.appetite(child), follow)) continue;
        id = child;
        break;
      }
    }
    std::ranges::reverse(result.calls);
    return result;
  }

  Model& model_;
  const Program& program_;
  Walk walk_;
  std::uint64_t steps_;
  std::uint64_t stop_at_;
  std::vector<bool> behind_loop_;
};

}  // namespace

DeadEnds find_dead_ends(Model& model, std::uint64_t steps, std::uint64_t total) {
  return Prover(model, steps, total).run();
}

}  // namespace ambilint::peg
