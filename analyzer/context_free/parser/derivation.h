// One tree of one input, with its grouping parentheses still in place.
#pragma once

#include <vector>

#include "analyzer/context_free/network/network.h"

namespace ambilint {

struct Derivation {
  struct Node {
    BodyId body = kNone;  ///< none for a symbol of the input
    Symbol symbol = kNone;
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    std::uint32_t after = 0;          ///< the index just past its subtree
    ProductionId production = kNone;  ///< the user's production and rule, of which the body may be a variant
    RuleId rule = kNone;

    [[nodiscard]] bool is_leaf() const { return body == kNone; }
    [[nodiscard]] bool same_span(const Node& other) const { return begin == other.begin && end == other.end; }
  };

  std::vector<Node> nodes;  ///< in preorder

  [[nodiscard]] const Node& operator[](std::uint32_t index) const { return nodes[index]; }
  [[nodiscard]] std::vector<std::uint32_t> children(std::uint32_t parent) const;
  /// Each node's parent; `kNone` for the root.
  [[nodiscard]] std::vector<std::uint32_t> parents() const;
};

/// The same tree without its groupings. Spans stay those of the input with them.
[[nodiscard]] Derivation without_groupings(const Derivation& tree, const Network& network);

/// Equal for two derivations, of whatever inputs, exactly if they are the same tree.
[[nodiscard]] std::vector<std::uint32_t> signature(const Derivation& tree, const Network& network);

/// For two trees of one input, the index in both of the first node that differs in its production or in where its
/// children end. Everything above and before it is the same.
[[nodiscard]] std::uint32_t first_difference(const Derivation& first, const Derivation& second);

[[nodiscard]] bool is_conditional(const Derivation& tree, const Network& network);

}  // namespace ambilint
