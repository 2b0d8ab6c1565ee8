// Productions in words: for messages, and as names that do not change when a file is reordered.
#pragma once

#include <string>

#include "analyzer/grammar/grammar.h"

namespace ambilint {

/// In our own EBNF, without marks.
[[nodiscard]] std::string expr_text(const Grammar& grammar, const Expr& expr);

/// `Rule ::= body`, or `Rule.label` if it has one.
[[nodiscard]] std::string production_key(const Grammar& grammar, ProductionId production);

/// How a cause names it: its key, with its body if the label is shared, and a number if it repeats an earlier one.
[[nodiscard]] std::string production_cause(const Grammar& grammar, ProductionId production);

/// Its label, or a shortened `Rule ::= body`.
[[nodiscard]] std::string production_title(const Grammar& grammar, ProductionId production);

}  // namespace ambilint
