// The step budgets of the readers that build automata. They are the same for every grammar and effort.
#pragma once

#include <cstdint>

namespace ambilint {

/// Splitting all of an ANTLR grammar's left-recursive rules by precedence.
inline constexpr std::uint64_t kStepsToClimb = 10'000'000;
/// Telling whether one ANTLR alternative can fill its labels in two ways.
inline constexpr std::uint64_t kStepsToCompareLabels = 300'000;
/// Telling which of a specification's tokens share a spelling.
inline constexpr std::uint64_t kStepsForTokenSpellings = 3'000'000;

}  // namespace ambilint
