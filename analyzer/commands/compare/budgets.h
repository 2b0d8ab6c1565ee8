// The step budgets of a comparison, at default effort. Each is for one direction unless it says otherwise.
#pragma once

#include <cstdint>

namespace ambilint::comparison {

/// Turning a grouper into a grammar.
inline constexpr std::uint64_t kStepsToLower = 20'000'000;
/// The walk through two lexers. It grows with the length of the changed patterns, times the classes of characters.
inline constexpr std::uint64_t kStepsForCuts = 4'000'000;
/// One text through one parser.
inline constexpr std::uint64_t kStepsPerRun = 1'000'000;

/// Running two LR tables in step. It grows with the size of a table.
inline constexpr std::uint64_t kStepsForTables = 60'000'000;
/// Writing precedence out as rules, and making one automaton of each rule.
inline constexpr std::uint64_t kStepsForSketch = 12'000'000;
/// One attempt to derive one grammar's rules in the other. It grows with what was rewritten, not with the grammar.
inline constexpr std::uint64_t kStepsPerInclusion = 3'000'000;
/// Running all of one grammar through the other's LR table. It grows with the items of a table, times its tokens.
inline constexpr std::uint64_t kStepsForSummaries = 40'000'000;

/// The search at the edits, for both directions. One seed gets at most the second figure at each stage.
inline constexpr std::uint64_t kStepsAtEdits = 12'000'000;
inline constexpr std::uint64_t kStepsPerSeed = 1'000'000;
/// The search in the whole grammar, for both directions, once the proofs have failed: so many for each state of the
/// two networks, within these bounds.
inline constexpr std::uint64_t kSearchStepsPerState = 10'000;
inline constexpr std::uint64_t kLeastStepsElsewhere = 1'500'000;
inline constexpr std::uint64_t kMostStepsElsewhere = 12'000'000;
/// Once an input is known to be lost, the reviewer has the worst news, and each later budget is divided by this.
inline constexpr std::uint64_t kThriftAfterALoss = 6;
/// The same goes for a changed tree in an LR table of more states than this, where the other proofs run out anyway.
inline constexpr std::uint64_t kStatesOfALargeTable = 4'000;
/// The search for what a fix changes: so many for each state of the network, within these bounds.
inline constexpr std::uint64_t kFixStepsPerState = 1'000;
inline constexpr std::uint64_t kLeastStepsForAFix = 150'000;
inline constexpr std::uint64_t kMostStepsForAFix = 6'000'000;
/// Making one witness smaller.
inline constexpr std::uint64_t kStepsToShrink = 1'000'000;

}  // namespace ambilint::comparison
