// Inputs that the marks of a precedence table take out of the language, and the mark that makes `parse` reject one.
//
// A table is meant to choose among trees. If it bars every tree of some input, that input is lost.
#pragma once

#include "analyzer/context_free/parser/workbench.h"

namespace ambilint {

void check_ranked_marks(const CheckContext& context, Workbench& workbench, reports::FileReport& report);

/// For `input`, which the grammar rejects: a mark that bars a tree which it would have without any.
[[nodiscard]] std::optional<reports::Related> mark_against(const CheckContext& context, const Input& input,
                                                           Budget& budget);

}  // namespace ambilint
