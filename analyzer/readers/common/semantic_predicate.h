// What a parser generator's run-time test on an alternative means to the checks.
#pragma once

#include "analyzer/grammar/grammar.h"

namespace ambilint {

inline void add_semantic_predicate(Grammar& grammar, ProductionId production, SourceRange predicate) {
  grammar.productions[production].conditional = true;
  grammar.unsupported.push_back({.range = predicate,
                                 .rule = grammar.productions[production].rule,
                                 .what = "a semantic predicate",
                                 .effect = "proofs assume that it may hold, and no example uses its alternative"});
}

}  // namespace ambilint
