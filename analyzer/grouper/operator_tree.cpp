#include "analyzer/grouper/operator_tree.h"

#include <ranges>

namespace ambilint::grouper {

Outline::Outline(const OperatorTree& tree)
    : parent(tree.nodes.size(), kNone), first(tree.nodes.size()), last(tree.nodes.size()) {
  preorder.reserve(tree.nodes.size());
  for (std::vector<std::uint32_t> pending = {tree.root}; !pending.empty();) {
    const std::uint32_t node = preorder.emplace_back(pending.back());
    pending.pop_back();
    for (const std::uint32_t child : {tree.nodes[node].right, tree.nodes[node].left}) {
      if (child == kNone) continue;
      parent[child] = node;
      pending.push_back(child);
    }
  }
  for (const std::uint32_t node : std::views::reverse(preorder)) {
    first[node] = tree.nodes[node].left == kNone ? node : first[tree.nodes[node].left];
    last[node] = tree.nodes[node].right == kNone ? node : last[tree.nodes[node].right];
  }
}

Sequence flatten(const OperatorTree& tree, const Outline& outline, const Enclosed& enclosed) {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> opens_and_closes(tree.nodes.size());
  for (std::uint32_t node = 0; node < tree.nodes.size(); ++node) {
    if (!enclosed[node]) continue;
    ++opens_and_closes[outline.first[node]].first;
    ++opens_and_closes[outline.last[node]].second;
  }
  Sequence sequence;
  sequence.reserve(tree.nodes.size() + 2);
  for (std::uint32_t node = 0; node < tree.nodes.size(); ++node) {
    sequence.insert(sequence.end(), opens_and_closes[node].first, kOpen);
    sequence.push_back(tree.nodes[node].label);
    sequence.insert(sequence.end(), opens_and_closes[node].second, kClose);
  }
  return sequence;
}

reports::Tree show(const OperatorTree& tree, const GrouperSpec& spec) {
  reports::Tree shown;
  shown.reserve(2 * tree.nodes.size());
  for (std::vector<std::pair<std::uint32_t, bool>> pending = {{tree.root, false}}; !pending.empty();) {
    const auto [at, as_token] = pending.back();
    pending.pop_back();
    const OperatorTree::Node& node = tree.nodes[at];
    const Operator& used = spec.operators[node.label];
    if (as_token) {
      shown.push_back({.label = used.name, .text = used.text});
      continue;
    }
    shown.push_back({std::string(kGrouperRule), used.name, 1U + (used.has_left ? 1 : 0) + (used.has_right ? 1 : 0)});
    if (used.has_right) pending.emplace_back(node.right, false);
    pending.emplace_back(at, true);
    if (used.has_left) pending.emplace_back(node.left, false);
  }
  return shown;
}

}  // namespace ambilint::grouper
