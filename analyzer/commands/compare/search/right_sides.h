// Whether one grammar could give a node the children that it has in the other's tree.
#pragma once

#include "analyzer/commands/compare/pairing.h"

namespace ambilint::comparison {

/// A rule or a token by its common name, or one character.
struct Child {
  std::string_view name;
  bool is_rule = false;
  char32_t character = 0;
  bool operator==(const Child&) const = default;
};

/// `node` is in a tree of `text` by `direction.own`. The end of the input is left out.
[[nodiscard]] std::vector<Child> children_of(const Direction& direction, const Outline& tree, std::uint32_t node,
                                             std::string_view text);

/// Whether the other grammar's rule of the same name as `rule` allows `children`, whatever its predicates say.
[[nodiscard]] bool other_allows(const Direction& direction, RuleId rule, std::span<const Child> children);

}  // namespace ambilint::comparison
