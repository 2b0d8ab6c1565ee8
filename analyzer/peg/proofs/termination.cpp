#include "analyzer/peg/proofs/termination.h"

#include <map>
#include <set>

#include "analyzer/peg/parser/interpreter.h"

namespace ambilint::peg {
namespace {

constexpr int kMostPartsSampled = 200;

/// For each rule, the calls that it can make before it has consumed anything.
automata::Graph first_calls(const Facts& facts) {
  const Program& program = facts.program();
  automata::Graph calls(program.rule_count());
  std::vector<bool> at_front(program.size());
  for (NodeId id = 0; id < program.size(); ++id) {
    const Node& node = program[id];
    if (node.parent != kNone && !at_front[id]) continue;
    if (node.kind == NodeKind::Call) calls[node.rule].push_back(id);
    for (const NodeId child : node.children) {
      at_front[child] = true;
      if (node.kind == NodeKind::Sequence && !facts.can_be_empty(child)) break;
    }
  }
  return calls;
}

std::vector<NodeId> shortest_cycle(const Program& program, const automata::Graph& calls, RuleId first) {
  std::map<RuleId, NodeId> reached_by;
  std::vector<RuleId> queue{first};
  for (std::size_t next = 0; !reached_by.contains(first); ++next) {
    for (const NodeId call : calls[queue[next]]) {
      if (reached_by.emplace(program[call].callee, call).second) queue.push_back(program[call].callee);
    }
  }
  std::vector<NodeId> cycle{reached_by[first]};
  while (program[cycle.back()].rule != first) cycle.push_back(reached_by[program[cycle.back()].rule]);
  std::ranges::reverse(cycle);
  return cycle;
}

/// The beginning of a shortest text that `id` would match if it had no predicates.
std::u32string sample_of(const Facts& facts, NodeId id, automata::Budget& budget) {
  const Program& program = facts.program();
  std::u32string text;
  std::vector<NodeId> pending{id};
  for (int part = 0; part < kMostPartsSampled && !pending.empty() && budget.spend(); ++part) {
    const Node& node = program[pending.back()];
    pending.pop_back();
    if (node.kind == NodeKind::Chars) text.push_back(node.chars->example().value_or(0));
    if (node.kind == NodeKind::Call) pending.push_back(program.root(node.callee));
    if (node.kind == NodeKind::Sequence) pending.insert(pending.end(), node.children.rbegin(), node.children.rend());
    if (node.kind == NodeKind::Repeat)
      pending.insert(pending.end(), std::min<std::size_t>(node.min, kMostPartsSampled), node.children.front());
    if (node.kind == NodeKind::Choice && !node.children.empty()) {
      pending.push_back(std::ranges::min(node.children, {}, [&](NodeId child) { return facts[child].length; }));
    }
  }
  return text;
}

/// Inputs on which a body that can be empty may show it: none, each character, and a sample of each sequence
/// and of each part of a predicate.
std::set<std::u32string> trial_inputs(const Facts& facts, automata::Budget& budget) {
  const Program& program = facts.program();
  std::set<std::u32string> inputs{U""};
  for (const ClassId id : facts.alphabet().all()) inputs.emplace(1, facts.alphabet().member(id));
  for (NodeId id = 0; id < program.size(); ++id) {
    if (program[id].kind == NodeKind::Sequence || program[id].in_predicate) inputs.insert(sample_of(facts, id, budget));
  }
  return inputs;
}

}  // namespace

std::vector<LeftRecursion> find_left_recursion(const Facts& facts) {
  const Program& program = facts.program();
  automata::Graph calls = first_calls(facts);
  automata::Graph callees = calls;
  for (std::vector<std::uint32_t>& targets : callees) {
    for (std::uint32_t& target : targets) target = program[target].callee;
  }
  const std::vector<std::uint32_t> component = automata::strong_components(callees);
  for (RuleId rule = 0; rule < calls.size(); ++rule) {
    std::erase_if(calls[rule], [&](NodeId call) { return component[program[call].callee] != component[rule]; });
  }
  std::vector<LeftRecursion> found;
  std::map<std::uint32_t, std::size_t> index_of;
  for (RuleId rule = 0; rule < calls.size(); ++rule) {
    if (calls[rule].empty()) continue;
    const auto [entry, added] = index_of.try_emplace(component[rule], found.size());
    if (added) found.push_back({.cycle = shortest_cycle(program, calls, rule)});
    std::vector<NodeId>& all = found[entry->second].calls;
    all.insert(all.end(), calls[rule].begin(), calls[rule].end());
  }
  return found;
}

std::vector<NodeId> find_empty_repetitions(const Facts& facts, automata::Budget& budget) {
  const Program& program = facts.program();
  std::vector<NodeId> found;
  std::set<std::u32string> inputs;
  for (NodeId id = 0; id < program.size() && !budget.exhausted(); ++id) {
    const Node& node = program[id];
    if (node.kind != NodeKind::Repeat || node.max != kUnbounded || !facts.can_be_empty(node.children.front())) continue;
    if (inputs.empty()) inputs = trial_inputs(facts, budget);
    const auto matches_empty = [&](const std::u32string& input) {
      if (!budget.spend()) return false;
      const Match match = Interpreter(program, input, budget).match(node.children.front(), 0);
      return (match.matches() || match.status == Match::Status::MayMatch) && match.end == 0;
    };
    if (std::ranges::any_of(inputs, matches_empty)) found.push_back(id);
  }
  return found;
}

}  // namespace ambilint::peg
