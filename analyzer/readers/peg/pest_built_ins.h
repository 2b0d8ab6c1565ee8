// The rules that a pest grammar may use without defining them, other than those of the stack.
#pragma once

#include <optional>

#include "analyzer/grammar/grammar.h"

namespace ambilint {

/// What `name`, used at `range` in `rule`, stands for.
[[nodiscard]] std::optional<Expr> pest_built_in(std::string_view name, SourceRange range, RuleId rule,
                                                Grammar& grammar);

}  // namespace ambilint
