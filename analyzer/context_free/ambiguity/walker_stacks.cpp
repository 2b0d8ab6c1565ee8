#include "analyzer/context_free/ambiguity/walker_stacks.h"

namespace ambilint {
namespace {

constexpr WalkerStacks::Stack kUnknownStack = 0;

}  // namespace

WalkerStacks::WalkerStacks(const Language& language, StackPrecision precision)
    : language_(language), lr_(language.table->automaton()), precision_(precision) {
  stacks_.intern({kNone});
  const Network& network = language.network;
  left_recursions_.resize(network.symbol_count());
  for (const Body& body : network.bodies) {
    const StateId target = network.step(body.start, body.nonterminal);
    if (target != kNone) left_recursions_[body.nonterminal].push_back(target);
  }
  if (precision.keeps == StackPrecision::Keeps::Innermost) return;
  brackets_.emplace(language);
  calls_ = brackets_->calls_outside(language);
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

bool WalkerStacks::is_implied(StateId from, Symbol callee) const {
  const Body& body = language_.network.body_of(from);
  return body.start == from && body.nonterminal == callee;
}

WalkerStacks::Stack WalkerStacks::push(Stack stack, Symbol caller, Edge call) {
  if (precision_.depth == 0) return kUnknownStack;
  // A call that ends its caller returns to where the caller would.
  if (!brackets_ && language_.network.edges(call.target).empty() && left_recursions_[caller].empty()) return stack;
  const bool full = stacks_[stack].size() > 2 * precision_.depth;
  if (full && brackets_) return stack;
  const auto [id, added] = pushes_.intern({stack, call.symbol, call.target});
  if (added) {
    std::vector<std::uint32_t> entries = stacks_[stack];
    entries.insert(entries.end(), {call.symbol, call.target});
    if (full) {
      entries.erase(entries.begin(), entries.begin() + 2);
      entries.front() = kNone;
    }
    pushed_.push_back(stacks_.intern(entries).first);
  }
  return pushed_[id];
}

const std::vector<bool>& WalkerStacks::called_outside_brackets(Symbol nonterminal, Budget& budget) {
  const auto [found, added] = called_.try_emplace(nonterminal);
  if (added) {
    budget.spend(calls_.size() / 4);
    found->second = automata::reachable_from(calls_, {&nonterminal, 1});
  }
  return found->second;
}

std::vector<StateId> WalkerStacks::states_after(Edge edge) const {
  const Network& network = language_.network;
  if (!brackets_ || !network.is_terminal(edge.symbol) || brackets_->role[edge.symbol] != Brackets::Role::Opens) {
    return {edge.target};
  }
  std::vector<StateId> past;
  automata::TupleInterner<1> states;
  states.intern({edge.target});
  for (std::uint32_t at = 0; at < states.size(); ++at) {
    if (brackets_->depth[states[at][0]] < brackets_->depth[edge.target]) {
      past.push_back(states[at][0]);
      continue;
    }
    for (const Edge& next : network.edges(states[at][0])) states.intern({next.target});
  }
  return past;
}

std::span<const WalkerStacks::Place> WalkerStacks::returns(Symbol nonterminal, Stack stack, Budget& budget) {
  const auto [id, added] = pops_.intern({nonterminal, stack});
  if (!added) return popped_[id];
  std::vector<Place> places;
  for (const StateId target : left_recursions_[nonterminal]) places.push_back({target, stack});
  std::vector<std::uint32_t> entries = stacks_[stack];
  if (entries.size() > 1) {
    const Edge call{entries[entries.size() - 2], entries.back()};
    if (brackets_ && entries.size() > 2 * precision_.depth) {
      // Calls above a full stack were not remembered.
      const std::vector<bool>& called = called_outside_brackets(call.symbol, budget);
      for (const Call& inner : language_.network.callers(nonterminal)) {
        if (brackets_->depth[inner.from] == 0 && called[language_.network.body_of(inner.from).nonterminal]) {
          places.push_back({inner.target, stack});
        }
      }
    }
    entries.resize(entries.size() - 2);
    if (call.symbol == nonterminal || !brackets_) places.push_back({call.target, stacks_.intern(entries).first});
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
