// Gives each pair of grouping parentheses one owner.
//
// Round a node with one child, or whose other children are empty, a pair may belong to the node or to the child. That
// is one tree, but as plain rules it would be two. So the pair sinks to the lowest node that can have it, unless a mark
// needs it where it is.
#pragma once

#include "analyzer/commands/expand/strata.h"

namespace ambilint::expansion {

/// `strata` come straight from `strata_of_marks`.
[[nodiscard]] Strata with_parentheses_sunk(const Strata& strata, const Language& language, Budget& budget);

/// Whether that is known to leave one derivation for each tree. It may not where parentheses are also ordinary syntax,
/// can be empty or are of several kinds, or where what may follow a child depends on its marks.
[[nodiscard]] bool sinking_is_enough(const Language& language);

}  // namespace ambilint::expansion
