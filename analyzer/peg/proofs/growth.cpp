#include "analyzer/peg/proofs/growth.h"

#include <ranges>
#include <set>

#include "analyzer/peg/proofs/termination.h"

namespace ambilint::peg {
namespace {

/// Each run of seeds has its own copy of the recursive alternatives.
constexpr std::size_t kMostRunsOfSeeds = 8;

/// The one rule of the cycle that anything else calls. The tools differ where there are several.
RuleId entry_of(const Program& program, const std::set<NodeId>& calls, const std::set<RuleId>& rules) {
  std::set<RuleId> entries;
  for (NodeId id = 0; id < program.size(); ++id) {
    if (program[id].kind == NodeKind::Call && rules.contains(program[id].callee) && !calls.contains(id))
      entries.insert(program[id].callee);
  }
  if (entries.empty()) return *rules.begin();
  return entries.size() == 1 ? *entries.begin() : kNone;
}

/// The item with which `alternative` begins, if what follows it there always consumes something.
NodeId opening_item(const Facts& facts, NodeId alternative) {
  const Program& program = facts.program();
  bool consumes = false;
  NodeId id = alternative;
  for (; program[id].kind == NodeKind::Sequence && !program[id].children.empty(); id = program[id].children.front()) {
    consumes = consumes || (program[id].children.size() > 1 && !facts.from(program[id].children[1]).nullable);
  }
  return consumes ? id : kNone;
}

/// Each alternative must be a seed, begin with the entry, or only call a rule of the cycle that has no seed. Then it
/// makes no difference which of the rules the tool grows.
std::optional<Growth> growth_of(const Facts& facts, const LeftRecursion& recursion, automata::Budget& budget) {
  const Program& program = facts.program();
  const std::set<NodeId> calls(recursion.calls.begin(), recursion.calls.end());
  std::set<RuleId> rules;
  for (const NodeId call : calls) rules.insert(program[call].rule);
  if (!budget.spend(program.size() / 8)) return std::nullopt;
  Growth growth{.rule = entry_of(program, calls, rules)};
  if (growth.rule == kNone) return std::nullopt;

  std::vector<std::vector<NodeId>> pending;
  const auto open = [&](RuleId rule, const std::vector<NodeId>& outer) {
    for (const NodeId alternative : std::views::reverse(program[program.root(rule)].children))
      pending.emplace_back(outer).push_back(alternative);
  };
  open(growth.rule, {});
  std::size_t explained = 0;
  std::size_t runs = 0;
  while (!pending.empty()) {
    std::vector<NodeId> path = std::move(pending.back());
    pending.pop_back();
    if (!budget.spend(path.size())) return std::nullopt;
    const NodeId lone = program.unwrapped(path.back());
    const NodeId first = opening_item(facts, path.back());
    if (calls.contains(first) && program[first].callee == growth.rule) {
      ++explained;
      growth.ways.push_back({std::move(path), first});
    } else if (calls.contains(lone) && program[lone].callee != growth.rule && rules.erase(program[lone].callee) > 0) {
      ++explained;
      growth.members.push_back(program[lone].callee);
      open(program[lone].callee, path);
    } else if (path.size() == 1) {
      if (growth.ways.empty() || growth.ways.back().call != kNone) ++runs;
      growth.ways.push_back({std::move(path)});
    } else {
      return std::nullopt;
    }
  }
  if (explained < calls.size() || runs == 0 || runs > kMostRunsOfSeeds) return std::nullopt;
  return growth;
}

}  // namespace

Program program_of(const Grammar& grammar, automata::Budget& budget) {
  Program written(grammar);
  if (!written.traits().left_recursion_allowed) return written;
  const std::optional<Alphabet> alphabet = Alphabet::of(written, budget);
  if (!alphabet) return written;
  const Facts facts(written, *alphabet, budget);
  if (budget.exhausted()) return written;
  std::vector<Growth> growths;
  for (const LeftRecursion& recursion : find_left_recursion(facts)) {
    if (std::optional<Growth> growth = growth_of(facts, recursion, budget)) growths.push_back(std::move(*growth));
  }
  return {written, growths};
}

}  // namespace ambilint::peg
