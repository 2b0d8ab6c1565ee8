// Plain grammars whose languages lie above or below that of a side's parser.
#pragma once

#include "analyzer/commands/compare/side.h"
#include "analyzer/commands/expand/strata.h"

namespace ambilint::comparison {

/// Each accepts at least what the parser does.
struct Bound {
  expansion::Strata strata;     ///< with an entry for each entry point, or `kNone`
  bool is_exact = false;        ///< and no more
  bool has_same_trees = false;  ///< the parser's trees are among its own
};

/// The plainest first.
[[nodiscard]] std::vector<Bound> bounds_of(Side& side, Budget& budget);

/// Whether one LR table with one action in each place says all that its parser does.
[[nodiscard]] bool has_plain_lr_parser(Side& side);

}  // namespace ambilint::comparison
