// The step budgets of `check` and `parse` for groupers, at default effort. Those of `check` do not grow: the work is
// about cubic in the operators, and 200 of them fit.
#pragma once

#include <cstdint>

namespace ambilint::grouper {

/// Listing the pairs of operators between which an operand may go either way.
inline constexpr std::uint64_t kStepsForForks = 10'000'000;
/// An ambiguous input for each group of forks. A group gets at least the second, and its spellings that much a token.
inline constexpr std::uint64_t kStepsForExamples = 600'000;
inline constexpr std::uint64_t kLeastStepsForAGroup = 2'000;
/// Where Definition 3.1 is broken: the proof by fullest spellings, and then the search for an unwritable tree.
inline constexpr std::uint64_t kStepsForFullestSpellings = 10'000'000;
inline constexpr std::uint64_t kStepsForRandomInputs = 400'000;
/// If those leave it open: lowering to a context-free grammar, and confirming here what its check finds.
inline constexpr std::uint64_t kStepsForLowering = 6'000'000;
inline constexpr std::uint64_t kStepsToConfirm = 2'000'000;

/// `ambilint parse`: the forest, the spellings of the whole input, and those of its ambiguous places. Each grows by
/// `kStepsPerToken` for each token of the input, the last by 20 times that.
inline constexpr std::uint64_t kStepsToParse = 40'000'000;
inline constexpr std::uint64_t kStepsToSpell = 500'000;
inline constexpr std::uint64_t kStepsForPlaces = 10'000'000;
inline constexpr std::uint64_t kStepsPerToken = 100;

}  // namespace ambilint::grouper
