#include "analyzer/peg/proofs/facts.h"

#include <deque>
#include <numeric>
#include <ranges>

namespace ambilint::peg {

Summary Summary::repeated(std::uint32_t min) const {
  if (min == 0) return {.first = first, .pure = pure};
  Summary result = *this;
  if (length != kEndless) result.length = std::min<std::uint64_t>(std::uint64_t{length} * min, kEndless - 1);
  return result;
}

Facts::Facts(const Program& program, const Alphabet& alphabet, automata::Budget& budget)
    : program_(program),
      alphabet_(alphabet),
      nodes_(program.size()),
      calls_(program.rule_count()),
      recursive_(program.rule_count()),
      callees_first_(program.rule_count()) {
  automata::Graph callers(program.rule_count());
  for (NodeId id = 0; id < program.size(); ++id) {
    if (program[id].kind != NodeKind::Call) continue;
    calls_[program[id].rule].push_back(program[id].callee);
    callers[program[id].callee].push_back(program[id].rule);
  }
  const std::vector<std::uint32_t> component = automata::strong_components(calls_);
  for (RuleId rule = 0; rule < calls_.size(); ++rule) {
    recursive_[rule] =
        std::ranges::any_of(calls_[rule], [&](RuleId callee) { return component[callee] == component[rule]; });
  }
  // Within a cycle the later rules go first, since most grammars are written from the top down.
  std::iota(callees_first_.rbegin(), callees_first_.rend(), 0);
  std::ranges::stable_sort(callees_first_, {}, [&](RuleId rule) { return component[rule]; });

  find_nesting();

  std::deque<RuleId> queue(callees_first_.begin(), callees_first_.end());
  std::vector<bool> queued(queue.size(), true);
  for (; !queue.empty() && !budget.exhausted(); queue.pop_front()) {
    const RuleId rule = queue.front();
    queued[rule] = false;
    const NodeId root = program.root(rule);
    const NodeFacts before = nodes_[root];
    for (NodeId id = program.end_of(rule); id-- > root;) nodes_[id] = evaluate(id);
    budget.spend(1 + ((program.end_of(rule) - root) / 4));
    if (nodes_[root] == before) continue;
    for (const RuleId caller : callers[rule]) {
      if (!queued[caller]) queue.push_back(caller);
      queued[caller] = true;
    }
  }
}

std::vector<NodeId> Facts::openers(NodeId id) const {
  const Node& node = program_[id];
  if (node.kind == NodeKind::Call) return {program_.root(node.callee)};
  if (node.kind == NodeKind::Choice || node.kind == NodeKind::Repeat) return node.children;
  if (node.kind != NodeKind::Sequence) return {};
  const auto last = std::ranges::find_if(node.children, [&](NodeId item) { return !(*this)[item].nullable; });
  return {node.children.begin(), last == node.children.end() ? last : last + 1};
}

void Facts::find_nesting() {
  nests_.resize(program_.size());
  for (const RuleId rule : callees_first_) {
    for (NodeId id = program_.end_of(rule); id-- > program_.root(rule);) {
      const Node& node = program_[id];
      if (node.kind == NodeKind::Call) nests_[id] = recursive_[node.callee] || nests_[program_.root(node.callee)];
      if (nests_[id] && node.parent != kNone) nests_[node.parent] = true;
    }
  }
}

Facts::NodeFacts Facts::evaluate(NodeId id) {
  const Node& node = program_[id];
  switch (node.kind) {
    case NodeKind::Chars:
      return {.own = {alphabet_.mask(id), node.chars->empty() ? kEndless : 1, false, false}};
    case NodeKind::Sequence:
      return evaluate_sequence(node);
    case NodeKind::Choice:
      return evaluate_choice(node);
    case NodeKind::Call:
      return nodes_[program_.root(node.callee)];
    case NodeKind::Repeat: {
      const NodeFacts& body = nodes_[node.children.front()];
      return {.own = body.own.repeated(node.min),
              .appetite = node.min < node.max ? body.appetite | body.own.first : body.appetite,
              .can_be_empty = node.min == 0 || body.can_be_empty};
    }
    case NodeKind::And:
    case NodeKind::Not: {
      const Summary& tested = nodes_[node.children.front()].own;
      if (program_.is_code_predicate(id)) return {.own = {{}, kOpaqueLength, true, false, false}, .can_be_empty = true};
      return {.own = {tested.first, 0, true, false, tested.pure}, .can_be_empty = true};
    }
    case NodeKind::StartOfInput:
      return {.own = {.infallible = false, .pure = false}, .can_be_empty = true};
    case NodeKind::Opaque:
      break;
  }
  return {.own = {everything(), kOpaqueLength, true, false, false}};
}

Facts::NodeFacts Facts::evaluate_sequence(const Node& node) {
  NodeFacts result{.own = {}, .can_be_empty = true};
  for (const NodeId child : std::views::reverse(node.children)) {
    NodeFacts& item = nodes_[child];
    if (result.own.nullable) result.appetite |= item.appetite;
    result.own = item.from = item.own.then(result.own);
    result.can_be_empty = result.can_be_empty && item.can_be_empty;
  }
  return result;
}

Facts::NodeFacts Facts::evaluate_choice(const Node& node) const {
  NodeFacts result;
  Summary& own = result.own;
  for (const NodeId child : node.children) {
    const NodeFacts& alternative = nodes_[child];
    own = {own.first | alternative.own.first, std::min(own.length, alternative.own.length),
           own.nullable || alternative.own.nullable, own.infallible || alternative.own.infallible,
           own.pure && alternative.own.pure};
    result.appetite |= alternative.appetite;
    result.can_be_empty = result.can_be_empty || alternative.can_be_empty;
  }
  return result;
}

}  // namespace ambilint::peg
