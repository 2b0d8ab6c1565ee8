// What was edited, as one grammar sees it. The search starts there, and findings stand there.
#pragma once

#include "analyzer/commands/compare/names.h"

namespace ambilint::comparison {

struct Edits {
  enum class Kind {
    None,
    Moved,    ///< among the alternatives of its rule
    Ranked,   ///< its precedence, its marks or its predicate changed
    Written,  ///< the other grammar does not have it
  };

  Edits(std::array<const Side*, 2> sides, int side, const Names& names, const TokenPairs& tokens);

  [[nodiscard]] bool has(ProductionId production) const { return productions[production] != Kind::None; }

  std::vector<Kind> productions;      ///< a copy is as its origin
  std::vector<std::uint32_t> tokens;  ///< with how many tokens its precedence now compares differently
};

}  // namespace ambilint::comparison
