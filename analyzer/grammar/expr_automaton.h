// The minimal DFA of an expression, over whatever symbols the caller gives its leaves.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "analyzer/grammar/expr.h"
#include "automata/dfa.h"

namespace ambilint {

/// The symbols that a `Token`, `Chars` or `Rule` may be.
using LeafSymbols = std::function<std::vector<automata::Symbol>(const Expr& leaf)>;

/// Predicates and opaque parts read as empty. Nothing if `budget` runs out.
[[nodiscard]] std::optional<automata::Dfa> minimal_dfa(const Expr& expr, const LeafSymbols& symbols,
                                                       automata::Budget& budget);

}  // namespace ambilint
