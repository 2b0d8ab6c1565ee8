// What a flat tree leaves implicit: where each subtree ends, which tokens it spans, and which subtrees are alike.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "reports/report.h"

namespace ambilint::reports {

[[nodiscard]] inline bool is_token(const TreeNode& node) { return node.rule.empty(); }
[[nodiscard]] inline const std::string& text_of_token(const TreeNode& node) {
  return node.text.empty() ? node.label : node.text;
}
/// Whether the grammar's author named the alternative, as against `Exp.2`.
[[nodiscard]] bool is_labelled(const TreeNode& node);

class TreeShape {
 public:
  explicit TreeShape(const Tree& tree);

  [[nodiscard]] const TreeNode& node(std::size_t at) const { return (*tree_)[at]; }
  /// One past the last node under `at`.
  [[nodiscard]] std::size_t end(std::size_t at) const { return ends_[at]; }
  [[nodiscard]] std::vector<std::size_t> children(std::size_t at) const;
  /// Whether its only child is another rule.
  [[nodiscard]] bool is_unit(std::size_t at) const { return node(at).child_count == 1 && !is_token(node(at + 1)); }
  [[nodiscard]] std::size_t tokens_before(std::size_t at) const { return tokens_before_[at]; }
  [[nodiscard]] std::size_t tokens_in(std::size_t at) const { return tokens_before_[end(at)] - tokens_before_[at]; }
  [[nodiscard]] std::size_t tokens_after(std::size_t at) const {
    return tokens_before_.back() - tokens_before_[end(at)];
  }
  /// Equal for equal subtrees.
  [[nodiscard]] std::uint64_t hash(std::size_t at) const { return hashes_[at]; }
  /// The tokens under `at`, with spaces between them unless they are characters.
  [[nodiscard]] std::string text(std::size_t at, bool over_characters) const;

 private:
  const Tree* tree_;
  std::vector<std::size_t> ends_;
  std::vector<std::size_t> tokens_before_;
  std::vector<std::uint64_t> hashes_;
};

/// Walks the subtree at `root` without recursing. `enter(at)` says whether to go inside, and then `leave(at)` follows.
template <class Enter, class Leave>
void walk(const TreeShape& shape, std::size_t root, const Enter& enter, const Leave& leave) {
  std::vector<std::size_t> open;
  for (std::size_t at = root; at < shape.end(root);) {
    if (enter(at)) {
      open.push_back(at++);
    } else {
      at = shape.end(at);
    }
    for (; !open.empty() && shape.end(open.back()) == at; open.pop_back()) leave(open.back());
  }
}

}  // namespace ambilint::reports
