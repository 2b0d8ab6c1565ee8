// A grouper's inputs and trees.
#pragma once

#include <vector>

#include "analyzer/grammar/grammar.h"
#include "reports/report.h"

namespace ambilint::grouper {

/// Operators and parentheses. `GrouperSpec::group()` stands for a whole group whose inside does not matter.
using Sequence = std::vector<Label>;
inline constexpr Label kOpen = kNone - 1;
inline constexpr Label kClose = kNone - 2;

/// Nodes are numbered as their operators stand in the input, so all the trees of one input number them alike.
struct OperatorTree {
  struct Node {
    Label label = kNone;
    std::uint32_t left = kNone;
    std::uint32_t right = kNone;
    bool operator==(const Node&) const = default;
  };
  std::vector<Node> nodes;
  std::uint32_t root = 0;
  bool operator==(const OperatorTree&) const = default;
};

/// Whether each node stands in parentheses.
using Enclosed = std::vector<bool>;

/// What the links of a tree leave implicit.
struct Outline {
  explicit Outline(const OperatorTree& tree);

  std::vector<std::uint32_t> preorder;
  std::vector<std::uint32_t> parent;
  std::vector<std::uint32_t> first;  ///< the leftmost and rightmost node of each subtree
  std::vector<std::uint32_t> last;
};

[[nodiscard]] Sequence flatten(const OperatorTree& tree, const Outline& outline, const Enclosed& enclosed);

/// As reports show it: an operator is its node's label, and a token between its operands.
[[nodiscard]] reports::Tree show(const OperatorTree& tree, const GrouperSpec& spec);

}  // namespace ambilint::grouper
