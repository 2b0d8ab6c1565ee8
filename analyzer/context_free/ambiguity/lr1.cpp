#include "analyzer/context_free/ambiguity/lr1.h"

namespace ambilint {

bool CanonicalLr1::has(const Conflict& conflict, Budget& budget) {
  if (conflict.kind == Conflict::Kind::ShiftReduce) return true;
  for (const Conflict::Site& site : conflict.sites) {
    for (const Symbol terminal : automata::members(site.terminals)) {
      if (share_lookahead(site.first, site.second, terminal, budget)) return true;
    }
  }
  return false;
}

bool CanonicalLr1::share_lookahead(NodeId first, NodeId second, Symbol terminal, Budget& budget) {
  automata::TupleInterner<3> pairs;
  const auto visit = [&](NodeId left, NodeId right) {
    if (!lr_.lookaheads.test(left, terminal) || !lr_.lookaheads.test(right, terminal)) return;
    if (lr_.is_kernel(left)) std::swap(left, right);
    if (apart_.find({left, right, terminal}) == kNone) pairs.intern({left, right, terminal});
  };
  visit(first, second);
  for (std::uint32_t pair = 0; pair < pairs.size(); ++pair) {
    const NodeId left = pairs[pair][0];
    const NodeId right = pairs[pair][1];
    if (left == right || !budget.spend(1 + lr_.inherits[left].size() + lr_.callers[left].size())) return true;
    if (!lr_.is_kernel(left)) {
      // What a state generates itself, it has on every path, the other item's included.
      for (const LrAutomaton::Caller& caller : lr_.callers[left]) {
        if (language_.lookahead.starts_with(caller.target, terminal)) return true;
      }
      for (const NodeId source : lr_.inherits[left]) visit(source, right);
      continue;
    }
    // Predecessors are listed in the order of their states.
    const auto state_of = [&](NodeId node) { return lr_.nodes[node].lr_state; };
    for (const NodeId before : lr_.inherits[left]) {
      for (const NodeId beside : std::ranges::equal_range(lr_.inherits[right], state_of(before), {}, state_of)) {
        visit(before, beside);
      }
    }
  }
  for (std::uint32_t pair = 0; pair < pairs.size(); ++pair) apart_.intern(pairs[pair]);
  return false;
}

}  // namespace ambilint
