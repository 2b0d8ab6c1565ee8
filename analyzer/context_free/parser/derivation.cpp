#include "analyzer/context_free/parser/derivation.h"

namespace ambilint {

std::vector<std::uint32_t> Derivation::children(std::uint32_t parent) const {
  std::vector<std::uint32_t> result;
  for (std::uint32_t child = parent + 1; child < nodes[parent].after; child = nodes[child].after) {
    result.push_back(child);
  }
  return result;
}

std::vector<std::uint32_t> Derivation::parents() const {
  std::vector<std::uint32_t> result(nodes.size(), kNone);
  for (std::uint32_t parent = 0; parent < nodes.size(); ++parent) {
    for (std::uint32_t child = parent + 1; child < nodes[parent].after; child = nodes[child].after) {
      result[child] = parent;
    }
  }
  return result;
}

Derivation without_groupings(const Derivation& tree, const Network& network) {
  std::vector<bool> dropped(tree.nodes.size());
  std::vector<std::uint32_t> kept_before{0};
  for (std::uint32_t at = 0; at < tree.nodes.size(); ++at) {
    if (!tree[at].is_leaf() && network.nonterminal(tree[at].symbol).grouping) {
      dropped[at] = dropped[at + 1] = dropped[tree[at].after - 1] = true;
    }
    kept_before.push_back(kept_before.back() + (dropped[at] ? 0 : 1));
  }
  Derivation result;
  for (std::uint32_t at = 0; at < tree.nodes.size(); ++at) {
    if (dropped[at]) continue;
    result.nodes.push_back(tree[at]);
    result.nodes.back().after = kept_before[tree[at].after];
  }
  return result;
}

std::vector<std::uint32_t> signature(const Derivation& tree, const Network& network) {
  std::vector<std::uint32_t> result;
  for (const Derivation::Node& node : without_groupings(tree, network).nodes) {
    result.push_back(node.is_leaf() ? node.symbol : node.production);
    result.push_back(node.is_leaf() ? 0 : node.after);
  }
  return result;
}

std::uint32_t first_difference(const Derivation& first, const Derivation& second) {
  const auto same_child = [&](std::uint32_t left, std::uint32_t right) {
    return first[left].same_span(second[right]) && first[left].is_leaf() == second[right].is_leaf() &&
           first[left].rule == second[right].rule;
  };
  for (std::uint32_t at = 0; at < std::min(first.nodes.size(), second.nodes.size()); ++at) {
    if (first[at].production != second[at].production ||
        !std::ranges::equal(first.children(at), second.children(at), same_child)) {
      return at;
    }
  }
  return 0;
}

bool is_conditional(const Derivation& tree, const Network& network) {
  return std::ranges::any_of(tree.nodes, [&](const Derivation::Node& node) {
    return !node.is_leaf() && network.bodies[node.body].conditional;
  });
}

}  // namespace ambilint
