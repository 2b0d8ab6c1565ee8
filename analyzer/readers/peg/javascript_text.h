// Strings and classes as a parser in JavaScript matches them: in UTF-16 units, with its three ways to ignore case.
#pragma once

#include <optional>
#include <string>

#include "analyzer/grammar/grammar.h"

namespace ambilint {

/// A quoted string. If `folded`, both sides are compared in lower case; nothing where that changes their length.
[[nodiscard]] std::optional<Expr> javascript_string(std::u32string_view characters, bool folded, SourceRange range);
/// What a regular expression with `i` and without `u` matches for `set`.
[[nodiscard]] automata::CharSet with_same_upper_case(const automata::CharSet& set);
/// One code point of `set`, which takes one unit or two.
[[nodiscard]] Expr code_point_in_units(const automata::CharSet& set, SourceRange range);

}  // namespace ambilint
