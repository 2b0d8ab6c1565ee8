// A tree of either kind of grammar, with the stretch of text under each node.
#pragma once

#include "analyzer/context_free/context_free.h"

namespace ambilint::comparison {

struct Stretch {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  [[nodiscard]] bool empty() const { return begin == end; }
  [[nodiscard]] bool holds(Stretch other) const { return begin <= other.begin && other.end <= end; }
  [[nodiscard]] std::string_view in(std::string_view text) const { return text.substr(begin, end - begin); }
  auto operator<=>(const Stretch&) const = default;
};

struct Outline {
  struct Node {
    ProductionId production = kNone;  ///< the user's; none for a leaf
    TokenId token = kNone;            ///< of a leaf, unless it is characters
    std::uint32_t after = 0;          ///< the index just past its subtree
    Stretch bytes;                    ///< but for a leaf, without the blanks at its ends
    Stretch leaves;                   ///< counting those that have text

    [[nodiscard]] bool is_leaf() const { return production == kNone; }
  };

  std::vector<Node> nodes;  ///< in preorder, without helpers
  reports::Tree shown;

  [[nodiscard]] const Node& operator[](std::uint32_t index) const { return nodes[index]; }
  [[nodiscard]] std::uint32_t size() const { return nodes.size(); }
  [[nodiscard]] std::vector<std::uint32_t> children(std::uint32_t parent) const;
};

[[nodiscard]] Outline outline_of(const TextRun::Reading& reading, const Workbench& workbench, std::string_view text);

/// The production behind each rule's name and label.
using ProductionsByLabel = std::map<std::pair<std::string, std::string>, ProductionId>;
[[nodiscard]] Outline outline_of(reports::Tree tree, const ProductionsByLabel& productions, std::string_view text);

/// Where each of `lexemes` stands in `text`, which has them in order.
[[nodiscard]] std::vector<Stretch> places_of(std::span<const std::string> lexemes, std::string_view text);

}  // namespace ambilint::comparison
