// The step budgets of the lexer. Readers use it too, so `--effort` does not change them.
#pragma once

#include <cstdint>

namespace ambilint::lexing {

/// All the states that one matcher ever builds. It bounds memory; states are built on demand.
inline constexpr std::uint64_t kStepsOfAMatcher = 40'000'000;
/// The search for one pattern's texts, and the proof that one pattern never wins.
inline constexpr std::uint64_t kStepsOfALexemeSearch = 500'000;
inline constexpr std::uint64_t kStepsOfAProof = 150'000;
/// Numbering the patterns of one lexer. Past it, a pattern is like no other.
inline constexpr std::uint64_t kMostFragmentVisits = 100'000;
/// Which tokens the rules may want after which, for a lexer that asks the parser.
inline constexpr std::uint64_t kStepsForContexts = 20'000'000;
/// Writing one example, in bytes read back: the first, and the second for each token.
inline constexpr std::uint64_t kStepsOfAText = 20'000;
inline constexpr std::uint64_t kStepsOfAToken = 500;

}  // namespace ambilint::lexing
