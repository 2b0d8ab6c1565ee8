// The step budgets of the proof that two PEGs are alike, at default effort.
#pragma once

#include <array>
#include <cstdint>

namespace ambilint::peg {

/// The whole proof: the first, and the second for each node of either grammar.
inline constexpr std::uint64_t kStepsForLikeness = 4'000'000;
inline constexpr std::uint64_t kLikenessStepsPerNode = 300;
/// Rewriting is tried so many steps deep, in one round each. A real difference has it go on for ever.
inline constexpr std::array<std::uint32_t, 3> kRewritingDepths{3, 8, 24};
/// The goals that one round may try to rewrite. After that, only what has the same shape is paired.
inline constexpr std::uint64_t kGoalsToRewrite = 6'000;
/// One walk, which asks whether two parts can match at one place.
inline constexpr std::uint64_t kStepsPerQuestion = 20'000;

}  // namespace ambilint::peg
