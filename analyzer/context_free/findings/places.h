// Finds where in its production a child of a tree stands, so that a mark bars it there and not everywhere.
#pragma once

#include "analyzer/context_free/network/language.h"
#include "analyzer/context_free/parser/derivation.h"

namespace ambilint {

/// The uses of a rule in the production of `tree[parent]` that are like the place of its child `tree[child]`: first or
/// not first as that is, and before the same symbol. So the head and the tail of a list are alike.
[[nodiscard]] std::vector<const Expr*> places_like(const Derivation& tree, std::uint32_t parent, std::uint32_t child,
                                                   const Language& language);

}  // namespace ambilint
