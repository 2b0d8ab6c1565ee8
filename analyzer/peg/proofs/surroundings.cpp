#include "analyzer/peg/proofs/surroundings.h"

#include <queue>

namespace ambilint::peg {

Surroundings::Surroundings(const Facts& facts)
    : facts_(facts),
      program_(facts.program()),
      rest_(program_.size()),
      around_(program_.size()),
      distance_(program_.rule_count(), kEndless),
      nearest_caller_(program_.rule_count(), kNone),
      callers_(program_.rule_count()),
      follow_(program_.rule_count()) {
  measure_within_rules();
  find_shortest_ways();
  spread_follow();
}

void Surroundings::measure_within_rules() {
  for (NodeId id = 0; id < program_.size(); ++id) {
    const Node& node = program_[id];
    std::uint32_t before = 0;
    for (const NodeId child : node.children) {
      Summary next;
      if (node.kind == NodeKind::Repeat && node.max > 1) next = facts_[child].repeated(0);
      if (node.kind == NodeKind::Sequence && child != node.children.back()) {
        next = facts_.from(node.children[program_[child].index + 1]);
      }
      const bool apart = node.kind == NodeKind::And || node.kind == NodeKind::Not || node.kind == NodeKind::Opaque;
      rest_[child] = apart ? Summary() : next.then(rest_[id]);
      around_[child] = apart ? kEndless : add_lengths(around_[id], add_lengths(before, next.length));
      if (node.kind == NodeKind::Sequence) before = add_lengths(before, facts_[child].length);
    }
  }
}

void Surroundings::find_shortest_ways() {
  using Entry = std::pair<std::uint32_t, RuleId>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  for (const RuleId start : program_.starts()) queue.emplace(distance_[start] = 0, start);
  while (!queue.empty()) {
    const auto [reached, rule] = queue.top();
    queue.pop();
    if (reached != distance_[rule]) continue;
    for (NodeId id = program_.root(rule); id < program_.end_of(rule); ++id) {
      if (program_[id].kind != NodeKind::Call || !is_live(id)) continue;
      const RuleId callee = program_[id].callee;
      callers_[callee].push_back(id);
      if (distance(id) >= distance_[callee]) continue;
      nearest_caller_[callee] = id;
      queue.emplace(distance_[callee] = distance(id), callee);
    }
  }
  for (std::vector<NodeId>& calls : callers_) {
    std::ranges::stable_sort(calls, {}, [&](NodeId call) { return distance(call); });
  }
}

void Surroundings::spread_follow() {
  automata::Graph ends_with(program_.rule_count());
  std::vector<RuleId> changed = facts_.callees_first();
  for (const RuleId rule : changed) {
    if (program_.is_start(rule)) follow_[rule].set(kEndBit);
    for (const NodeId call : callers_[rule]) {
      follow_[rule] |= rest_[call].first;
      if (rest_[call].nullable) ends_with[program_[call].rule].push_back(rule);
    }
  }
  while (!changed.empty()) {
    const RuleId rule = changed.back();
    changed.pop_back();
    for (const RuleId last : ends_with[rule]) {
      if ((follow_[rule] & ~follow_[last]).none()) continue;
      follow_[last] |= follow_[rule];
      changed.push_back(last);
    }
  }
}

std::uint32_t Surroundings::distance(NodeId id) const { return add_lengths(distance_[program_[id].rule], around_[id]); }

bool Surroundings::is_live(NodeId id) const { return distance(id) != kEndless && facts_[id].length != kEndless; }

std::uint32_t Surroundings::detour(NodeId call) const { return distance(call) - distance_[program_[call].callee]; }

CallChain Surroundings::completed(CallChain chain, RuleId rule) const {
  for (; nearest_caller_[rule] != kNone; rule = program_[chain.back()].rule) chain.push_back(nearest_caller_[rule]);
  return chain;
}

Mask Surroundings::follow(NodeId id) const {
  return rest_[id].nullable ? rest_[id].first | follow_[program_[id].rule] : rest_[id].first;
}

}  // namespace ambilint::peg
