#include "reports/tree_shape.h"

#include <functional>

namespace ambilint::reports {
namespace {

std::uint64_t mix(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ value) * 0x9E3779B97F4A7C15;
  return hash ^ hash >> 29;
}

}  // namespace

bool is_labelled(const TreeNode& node) {
  const std::size_t number = node.rule.size() + 1;
  return node.label.size() <= number || !node.label.starts_with(node.rule + '.') ||
         node.label.find_first_not_of("0123456789", number) != std::string::npos;
}

TreeShape::TreeShape(const Tree& tree)
    : tree_(&tree), ends_(tree.size()), tokens_before_(tree.size() + 1), hashes_(tree.size()) {
  for (std::size_t at = 0; at < tree.size(); ++at) {
    tokens_before_[at + 1] = tokens_before_[at] + (is_token(tree[at]) ? 1 : 0);
  }
  const std::hash<std::string> hash_of;
  for (std::size_t at = tree.size(); at-- > 0;) {
    std::uint64_t hash = mix(mix(mix(1, hash_of(tree[at].rule)), hash_of(tree[at].label)), tree[at].child_count);
    std::size_t next = at + 1;
    for (std::uint32_t child = 0; child < tree[at].child_count && next < tree.size(); ++child) {
      hash = mix(hash, hashes_[next]);
      next = ends_[next];
    }
    hashes_[at] = hash;
    ends_[at] = next;
  }
}

std::vector<std::size_t> TreeShape::children(std::size_t at) const {
  std::vector<std::size_t> children;
  for (std::size_t child = at + 1; child < end(at); child = end(child)) children.push_back(child);
  return children;
}

std::string TreeShape::text(std::size_t at, bool over_characters) const {
  std::string text;
  for (std::size_t i = at; i < end(at); ++i) {
    if (!is_token(node(i))) continue;
    if (!over_characters && !text.empty()) text += ' ';
    text += text_of_token(node(i));
  }
  return text;
}

}  // namespace ambilint::reports
