// One reading as an SVG tree, with its tokens along the bottom. A subtree that all readings share is folded into one
// node, and the nodes that set this reading apart have the class `differs`.
#pragma once

#include <cstddef>
#include <string>

#include "reports/tree_text.h"

namespace ambilint::reports {

/// Empty if the tree is too large to be of use. `description` is read out in its place.
[[nodiscard]] std::string draw_tree(const TreeComparison& comparison, std::size_t reading,
                                    const std::string& description);

}  // namespace ambilint::reports
