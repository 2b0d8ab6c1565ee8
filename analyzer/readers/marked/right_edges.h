// `%nearest` and `%loose`. Both keep something off the whole right edge of an operand, which a mark cannot, since it
// sees only the direct child. So the operand becomes a variant of its rule that hands the ban down to its last symbol.
#pragma once

#include <set>
#include <vector>

#include "analyzer/readers/marked/disambiguation.h"

namespace ambilint {

struct RightEdgeBans {
  /// An operand before one of these tokens does not end in a node that could go on with that token.
  std::vector<Expr> nearest;
  /// An operand that is ranked against one of these productions does not end in it either.
  std::set<ProductionId> loose;
};

/// Call it last: the marks and groupings must be complete.
void apply_bans(const RightEdgeBans& bans, GrammarBuilder& builder, Disambiguation& disambiguation);

}  // namespace ambilint
