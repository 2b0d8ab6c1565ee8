// The step budgets of the checks of text, at the default effort.
#pragma once

#include <cstdint>

namespace ambilint {

/// The proof that no text has two cuts, and the search for those that have.
inline constexpr std::uint64_t kStepsForCuts = 6'000'000;
/// The search for inputs that a contextual lexer loses.
inline constexpr std::uint64_t kStepsForThefts = 6'000'000;

}  // namespace ambilint
