#include "analyzer/ambiguity/walker_stacks.h"

namespace ambilint {
namespace {

constexpr WalkerStacks::Stack kUnknownStack = 0;

}  // namespace

WalkerStacks::WalkerStacks(const Language& language, StackPrecision precision)
    : language_(language), lr_(language.table->automaton()), precision_(precision) {
  stacks_.intern({kNone});
}

std::vector<WalkerStacks::Stack> WalkerStacks::stacks_at(NodeId node, Budget& budget) {
  if (!precision_.lr_contexts) return {kUnknownStack};
  std::vector<Stack> stacks;
  automata::TupleInterner<1> nodes;
  nodes.intern({node});
  for (std::uint32_t at = 0; at < nodes.size(); ++at) {
    const NodeId current = nodes[at][0];
    budget.spend(1 + lr_.inherits[current].size());
    if (!lr_.is_kernel(current)) {
      stacks.push_back(stacks_.intern({current}).first);
      continue;
    }
    if (lr_.inherits[current].empty()) stacks.push_back(kUnknownStack);
    for (const NodeId before : lr_.inherits[current]) nodes.intern({before});
  }
  return stacks;
}

WalkerStacks::Stack WalkerStacks::push(Stack stack, StateId return_state) {
  if (precision_.depth == 0) return kUnknownStack;
  const auto [id, added] = pushes_.intern({stack, return_state});
  if (added) {
    std::vector<std::uint32_t> entries = stacks_[stack];
    entries.push_back(return_state);
    if (entries.size() > precision_.depth + 1) {
      entries.erase(entries.begin());
      entries.front() = kNone;
    }
    pushed_.push_back(stacks_.intern(entries).first);
  }
  return pushed_[id];
}

std::span<const WalkerStacks::Place> WalkerStacks::returns(Symbol nonterminal, Stack stack, Budget& budget) {
  const auto [id, added] = pops_.intern({nonterminal, stack});
  if (!added) return popped_[id];
  std::vector<Place> places;
  std::vector<std::uint32_t> entries = stacks_[stack];
  if (entries.size() > 1) {
    const StateId top = entries.back();
    entries.pop_back();
    places.push_back({top, stacks_.intern(entries).first});
  } else if (entries.front() == kNone) {
    for (const Call& call : language_.network.callers(nonterminal)) places.push_back({call.target, kUnknownStack});
  } else {
    for (const LrAutomaton::Caller& caller : lr_.callers[entries.front()]) {
      for (const Stack below : stacks_at(caller.from.node, budget)) places.push_back({caller.target, below});
    }
  }
  budget.spend(places.size());
  std::erase_if(places, [&](const Place& place) { return !language_.yields.used(place.state); });
  std::ranges::sort(places, {}, [](const Place& place) { return std::pair(place.state, place.stack); });
  places.erase(std::ranges::unique(places).begin(), places.end());
  return popped_.emplace_back(std::move(places));
}

}  // namespace ambilint
