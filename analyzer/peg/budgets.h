// The step budgets of `check` and `parse` for PEGs, at default effort. A node is one expression of the grammar. A
// budget is the same for every grammar unless its line says how it grows.
#pragma once

#include <array>
#include <cstdint>

namespace ambilint::peg {

/// The whole check: the first, and the second for each node. The rest of this paragraph are shares of it.
inline constexpr std::uint64_t kStepsToCheck = 11'000'000;
inline constexpr std::uint64_t kStepsPerNode = 20;
/// The proof that one alternative or item can never match, and the search for an input that needs it.
inline constexpr std::uint64_t kStepsPerDeadEnd = 20'000;
inline constexpr std::uint64_t kStepsPerIllustration = 50'000;
/// For each walk at a site. The last round runs only while the verdict is open.
inline constexpr std::array<std::uint64_t, 3> kRounds{3'000, 20'000, 200'000};
/// Once the verdict is known, a later walk and all of them together get so many a node: a small grammar stays quick.
inline constexpr std::uint64_t kWalkStepsPerNode = 80;
inline constexpr std::uint64_t kStepsPerNodeOnceRefuted = 2'000;
/// The search for an input that is lost at no one site.
inline constexpr std::uint64_t kStepsForAnyLoss = 60'000;
/// Moving one condition over one character, before it is forgotten.
inline constexpr std::uint64_t kStepsPerDerivative = 10'000;
/// Running both parsers on one candidate input, unless its walk was allowed more.
inline constexpr std::uint64_t kStepsToConfirm = 400'000;

/// These have steps of their own, so that they cannot change the verdict. The third and fourth take so many a node
/// if that is less.
inline constexpr std::uint64_t kStepsForBacktracking = 4'000'000;
inline constexpr std::uint64_t kStepsForKeywords = 2'500'000;
inline constexpr std::uint64_t kStepsForRivals = 3'000'000;
inline constexpr std::uint64_t kStepsUnderPredicates = 1'000'000;
inline constexpr std::uint64_t kFurtherStepsPerNode = 2'000;
/// Spelling one input for the first two.
inline constexpr std::uint64_t kStepsPerSample = 30'000;

/// Putting blanks and other names into the examples that are shown.
inline constexpr std::uint64_t kStepsForLegibility = 1'000'000;
/// Comparing the two alternatives that a fix would move.
inline constexpr std::uint64_t kStepsToCompare = 100'000;
/// `ambilint parse`, which is linear in the input.
inline constexpr std::uint64_t kStepsToParse = 200'000'000;

}  // namespace ambilint::peg
