#include "analyzer/peg/termination.h"

#include <map>

#include "analyzer/parsing/peg_interpreter.h"

namespace ambilint::peg {
namespace {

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

/// Inputs on which a body that can be empty may show it: none, each character, and each string of its rule.
std::vector<std::u32string> trial_inputs(const Facts& facts, NodeId body) {
  const Program& program = facts.program();
  const Alphabet& alphabet = facts.alphabet();
  std::vector<std::u32string> inputs(1);
  for (const ClassId id : alphabet.all()) inputs.emplace_back(1, alphabet.member(id));
  for (NodeId id = body; id < program.end_of(program[body].rule); ++id) {
    if (!program[id].literal) continue;
    std::u32string& text = inputs.emplace_back();
    for (const NodeId character : program[id].children) text.push_back(program[character].chars->example().value_or(0));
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
  for (NodeId id = 0; id < program.size() && !budget.exhausted(); ++id) {
    const Node& node = program[id];
    if (node.kind != NodeKind::Repeat || node.max != kUnbounded || !facts.can_be_empty(node.children.front())) continue;
    const std::vector<std::u32string> inputs = trial_inputs(facts, node.children.front());
    budget.spend(inputs.size() + ((program.end_of(node.rule) - id) / 8));
    const auto matches_empty = [&](const std::u32string& input) {
      const Match match = Interpreter(program, input, budget).match(node.children.front(), 0);
      return (match.matches() || match.status == Match::Status::MayMatch) && match.end == 0;
    };
    if (std::ranges::any_of(inputs, matches_empty)) found.push_back(id);
  }
  return found;
}

}  // namespace ambilint::peg
