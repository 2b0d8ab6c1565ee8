// pest's optimiser turns `(x ~ y)* ~ x` into `x ~ (y ~ x)*`, which matches other inputs. Its other passes keep the
// meaning, but decide where that shape is found.
#pragma once

#include <set>

#include "analyzer/readers/common/grammar_builder.h"

namespace ambilint {

/// What the passes ask of a grammar, besides its expressions.
struct PestMarks {
  std::map<RuleId, char> modifiers;  ///< `@`, `$` or `!`
  std::set<SourceRange> pushes;      ///< the groups that are the argument of a `PUSH`
};

/// Rewrites the alternatives in which pest finds a list, and leaves the others as written. Names are still unresolved.
void rewrite_pest_lists(GrammarBuilder& builder, const PestMarks& marks);

}  // namespace ambilint
