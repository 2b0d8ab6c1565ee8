// The step budgets of the commands themselves, at default effort. Each check keeps its own.
#pragma once

#include <cstdint>

namespace ambilint {

/// Verifying fixes unasked: some hundredths of a second. A grammar that costs more to check gets none.
inline constexpr double kMostFixAllowance = 1'500'000;
/// Below that it grows with the grammar, so that a small one stays quick, and it always pays for one trial.
inline constexpr std::uint64_t kFixAllowancePerProduction = 5'000;
inline constexpr double kLeastFixAllowance = 750'000;
/// A note's fix is seldom read, so it is tried only while nearly all of the allowance is left.
inline constexpr double kNoteFixAllowance = 70'000;

/// One picture of `draw`, and one output of `expand`, whatever the size of the grammar.
inline constexpr std::uint64_t kStepsToDraw = 20'000'000;
inline constexpr std::uint64_t kStepsToExpand = 40'000'000;

}  // namespace ambilint
