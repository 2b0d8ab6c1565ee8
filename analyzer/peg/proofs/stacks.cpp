#include "analyzer/peg/proofs/stacks.h"

#include <ranges>

namespace ambilint::peg {
namespace {

constexpr std::uint32_t kStepBits = 4;
constexpr std::uint32_t kFramesCompared = 64;

bool is_bottom(Step step) { return step <= Step::Anywhere; }

}  // namespace

Stacks::Stacks(const Facts& facts, const Surroundings& surroundings, automata::Budget& budget)
    : facts_(facts), surroundings_(surroundings), program_(facts.program()), budget_(budget) {
  for (const Step step : {Step::Anything, Step::Unknown, Step::End}) push({step});
}

Frame Stacks::top(StackId id) const {
  const auto& [head, subject, rest] = frames_[id];
  return {static_cast<Step>(head % (1U << kStepBits)), subject, head >> kStepBits, rest};
}

Summary Stacks::summary_of(const Frame& frame) const {
  switch (frame.step) {
    case Step::Anything:
      return {};
    case Step::Unknown:
      return {everything(), 0, true, false, false};
    case Step::End:
      return {Mask().set(kEndBit), 0, false, false};
    case Step::Return:
    case Step::Anywhere:
      return {surroundings_.follow_of_rule(frame.subject), 0, false, false};
    case Step::Match:
      return facts_[frame.subject];
    case Step::Call:
      return facts_.of_rule(frame.subject);
    case Step::Items:
      return facts_.from(frame.subject);
    case Step::Rounds:
    case Step::AnyRounds: {
      const Node& node = program_[frame.subject];
      const bool needs_more = frame.step == Step::Rounds && frame.count < node.min;
      return facts_[node.children.front()].repeated(needs_more ? node.min - frame.count : 0);
    }
    case Step::Alternative:
      return Summary{.infallible = false}.then(facts_[frame.subject]);
    case Step::Require:
    case Step::Mark:
      break;
  }
  return {.infallible = false};
}

StackId Stacks::push(Frame frame) {
  budget_.spend();
  if (!is_bottom(frame.step) && frame.rest == kAnything && summary_of(frame).infallible) return kAnything;
  const auto [id, added] =
      frames_.intern({static_cast<std::uint32_t>(frame.step) | (frame.count << kStepBits), frame.subject, frame.rest});
  if (added) {
    summaries_.push_back(is_bottom(frame.step) ? summary_of(frame) : summary_of(frame).then(summaries_[frame.rest]));
    marked_.push_back(frame.step == Step::Mark || (!is_bottom(frame.step) && marked_[frame.rest]));
  }
  return id;
}

StackId Stacks::push_node(NodeId id, StackId rest) {
  while ((program_[id].kind == NodeKind::Sequence || program_[id].kind == NodeKind::Choice) &&
         program_[id].children.size() == 1) {
    id = program_[id].children.front();
  }
  const Node& node = program_[id];
  switch (node.kind) {
    case NodeKind::Sequence:
      return node.children.empty() ? rest : push({Step::Items, node.children.front(), 0, rest});
    case NodeKind::Call:
      return push({Step::Call, node.callee, 0, rest});
    case NodeKind::Repeat:
      return push({Step::Rounds, id, 0, rest});
    default:
      return push({Step::Match, id, 0, rest});
  }
}

StackId Stacks::push_items(NodeId first, StackId rest) {
  const bool last = program_[program_[first].parent].children.back() == first;
  return last ? push_node(first, rest) : push({Step::Items, first, 0, rest});
}

StackId Stacks::split_items(const Frame& items) {
  const Node& first = program_[items.subject];
  return push_node(items.subject, push_items(program_[first.parent].children[first.index + 1], items.rest));
}

StackId Stacks::next_round(const Frame& rounds) {
  const Node& node = program_[rounds.subject];
  const std::uint32_t done = node.max == kUnbounded ? std::min(rounds.count + 1, node.min) : rounds.count + 1;
  return push_node(node.children.front(),
                   done == node.max ? rounds.rest : push({Step::Rounds, rounds.subject, done, rounds.rest}));
}

StackId Stacks::after(NodeId id, StackId rest, bool any_round) {
  std::vector<NodeId> path;
  for (; program_[id].parent != kNone; id = program_[id].parent) {
    const NodeKind above = program_[program_[id].parent].kind;
    if (above == NodeKind::And || above == NodeKind::Not || above == NodeKind::Opaque) {
      rest = kAnything;
      break;
    }
    path.push_back(id);
  }
  budget_.spend(path.size() / 4);
  for (const NodeId inner : std::views::reverse(path)) {
    const NodeId outer = program_[inner].parent;
    const Node& node = program_[outer];
    if (node.kind == NodeKind::Sequence && inner != node.children.back()) {
      rest = push_items(node.children[program_[inner].index + 1], rest);
    } else if (node.kind == NodeKind::Repeat && node.max > 1) {
      const bool counted = node.min > 1 || node.max != kUnbounded;
      rest = counted && any_round ? push({Step::AnyRounds, outer, 0, rest})
                                  : push({Step::Rounds, outer, counted ? 1 : node.min, rest});
    }
  }
  return rest;
}

std::uint32_t Stacks::recurrences(StackId id) const {
  const Frame first = top(id);
  std::uint32_t count = 0;
  Frame frame = first;
  for (std::uint32_t depth = 0; depth < kFramesCompared && !is_bottom(frame.step); ++depth) {
    frame = top(frame.rest);
    if (frame.step == first.step && frame.subject == first.subject) ++count;
  }
  return count;
}

}  // namespace ambilint::peg
