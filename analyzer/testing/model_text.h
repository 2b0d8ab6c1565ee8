// What a reader made, as short text that a test can compare.
#pragma once

#include <span>
#include <string>

#include "analyzer/grammar/grammar.h"

namespace ambilint::testing {

/// The body of the production with that label, such as `Exp!add "+" [a-z]{0,}`.
[[nodiscard]] std::string body_text(const Grammar& grammar, std::string_view label);
/// `A = a | b; B = c`, with `(conditional)` after such a production.
[[nodiscard]] std::string rules_text(const Grammar& grammar);
/// The names of the entry points, with blanks between.
[[nodiscard]] std::string entry_points_text(const Grammar& grammar);
/// A line each: `2:5 syntax-error: expected …`.
[[nodiscard]] std::string findings_text(std::span<const reports::Finding> findings);

}  // namespace ambilint::testing
