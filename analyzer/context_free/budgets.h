// The step budgets of `check` and `parse` for context-free grammars, at default effort. `--effort` multiplies those
// that are drawn from `CheckContext::budget`; a "share" is a cap within one of those. A budget is the same for every
// grammar unless its line says how it grows.
#pragma once

#include <array>
#include <cstdint>

namespace ambilint {

// The tables.

/// The DFAs of all productions.
inline constexpr std::uint64_t kStepsForNetwork = 8'000'000;
/// FIRST and FOLLOW, whose size is states times terminals.
inline constexpr std::uint64_t kStepsForLookahead = 8'000'000;
/// The LR automaton: so many for each state of the network, between the two bounds.
inline constexpr std::uint64_t kTableStepsPerState = 150;
inline constexpr std::uint64_t kLeastStepsForTable = 6'000'000;
inline constexpr std::uint64_t kMostStepsForTable = 20'000'000;

// How budgets follow the size of the network.

/// One that "grows" is multiplied by the number of states over `kUsualStates`, up to `kMostGrowth` times.
inline constexpr std::uint64_t kUsualStates = 2500;
inline constexpr std::uint64_t kMostGrowth = 4;
/// One that "shrinks" is spent once the verdict is known, and is at most this and twice the states squared.
inline constexpr std::uint64_t kLeastStepsOnceDecided = 15'000;
/// The costly methods first get this part of their budgets, which is all that most grammars need.
inline constexpr std::uint64_t kTrialPart = 64;
/// The searches get this part where each open conflict was met only through a conditional production.
inline constexpr std::uint64_t kGuardedPart = 8;

// Proofs of `unambiguous`.

/// Listing the conflicts, and the normal form's table where there are groupings. Grows.
inline constexpr std::uint64_t kStepsForTables = 6'000'000;
/// Tracing conflicts back, to drop those that LR(1) lacks. Grows.
inline constexpr std::uint64_t kStepsForLr1 = 1'000'000;
/// The noncanonical walks without a stack. Grows.
inline constexpr std::uint64_t kStepsForNoncanonical = 3'000'000;
/// The share of one conflict's first walk, so that a hard one does not starve the easy ones.
inline constexpr std::uint64_t kStepsForQuickWalk = 200'000;
/// The walks that remember some of the stack.
inline constexpr std::uint64_t kStepsForFinerWalks = 13'000'000;
/// Both kinds in a refuted grammar, where they only spare the author an `undecided` note. They shrink.
inline constexpr std::uint64_t kStepsForEasyConflicts = 1'000'000;
inline constexpr std::uint64_t kStepsForLastConflicts = 2'000'000;
/// The share of one of those walks, in each round.
inline constexpr std::array<std::uint64_t, 3> kStepsForWalkInRound{1'500, 20'000, 300'000};
/// The product of the grammar with itself, at all its depths.
inline constexpr std::uint64_t kStepsForSelfProduct = 3'000'000;

// Searches for an ambiguous input.

/// Each quick search before the costly proofs, which an easy example makes needless. The first grows.
inline constexpr std::uint64_t kStepsForFirstLook = 500'000;
/// The last random search; the searches before it get an eighth and a quarter as much.
inline constexpr std::uint64_t kStepsForLongSearch = 12'000'000;
/// The search of every input by length.
inline constexpr std::uint64_t kStepsForLengths = 3'000'000;
/// Examples for the other conflicts of a refuted grammar, from the conflicts and at random. Both shrink.
inline constexpr std::uint64_t kStepsForConflictSearch = 3'200'000;
inline constexpr std::uint64_t kStepsForOtherCauses = 1'500'000;
/// Shares: to make and try one form, to finish one input of the search by length, and to confirm one input.
inline constexpr std::uint64_t kStepsForOneForm = 30'000;
inline constexpr std::uint64_t kStepsToFinishInput = 50'000;
inline constexpr std::uint64_t kStepsToConfirm = 400'000;
/// Shares to shrink an example. The first decides the verdict and is the one most people see, so it is worth more.
inline constexpr std::uint64_t kStepsToShrink = 60'000;
inline constexpr std::uint64_t kStepsToShrinkFirst = 1'500'000;
/// The same for two trees that were held to one conflict, which a smaller input seldom shows unasked.
inline constexpr std::uint64_t kStepsToShrinkParted = 10'000;

// `resolvable`.

/// The normal forms of both spellings, with their tables.
inline constexpr std::uint64_t kStepsForNormalForm = 4'000'000;
/// The product of the spelled side and its rival, at all its depths.
inline constexpr std::uint64_t kStepsForProduct = 16'000'000;
/// The dynamic check: of the product's candidates, of random trees, and of the examples of ambiguity. The last shrinks.
inline constexpr std::uint64_t kStepsForCandidates = 8'000'000;
inline constexpr std::uint64_t kStepsForRandomTrees = 6'000'000;
inline constexpr std::uint64_t kStepsForOtherExamples = 4'000'000;
/// The share of one input's dynamic check, and of shrinking it.
inline constexpr std::uint64_t kStepsForOneInput = 150'000;
/// The spellings that findings show, and the share of one.
inline constexpr std::uint64_t kStepsForSpellings = 6'000'000;
inline constexpr std::uint64_t kStepsToSpell = 100'000;

// The generated parser.

/// Running it on one witness.
inline constexpr std::uint64_t kStepsToChoose = 2'000'000;

// LR parsers.

/// Inputs that need an action which the table has lost: the first, and the second for each state of the network.
inline constexpr std::uint64_t kStepsForLosses = 600'000;
inline constexpr std::uint64_t kLossStepsPerState = 90;
/// Every short input, in a grammar of up to `kMostStatesToEnumerate` states.
inline constexpr std::uint64_t kStepsForShortInputs = 400'000;
inline constexpr std::uint64_t kMostStatesToEnumerate = 300;
/// The share for finding the cause of one lost input and shrinking it.
inline constexpr std::uint64_t kStepsToBlame = 60'000;
/// The proof that no accepting run reduces a production. It runs only if some production was seen in no run.
inline constexpr std::uint64_t kStepsForTrimming = 5'000'000;
/// Inputs that the marks of a precedence table remove, with the tables of the grammar without those marks.
inline constexpr std::uint64_t kStepsForRankedMarks = 3'000'000;

// Parsers that take the first viable alternative.

/// The ordered automata of the rules, with their lookahead.
inline constexpr std::uint64_t kStepsForDecisions = 8'000'000;
/// The proofs that earlier ways cover a later one, and the share of one way.
inline constexpr std::uint64_t kStepsToCoverWays = 6'000'000;
inline constexpr std::uint64_t kStepsToCoverOneWay = 400'000;
/// The examples for the ways that are covered.
inline constexpr std::uint64_t kStepsForCoveredExamples = 2'000'000;
/// Parsing the shortest text of each alternative of a rule with operators.
inline constexpr std::uint64_t kStepsForHiddenOverlaps = 500'000;

// Lexers that take the longest match.

/// Finding the tokens that run together, and an input for each.
inline constexpr std::uint64_t kStepsForGluedTokens = 4'000'000;
/// Trying other cuts of an input that `parse` rejects.
inline constexpr std::uint64_t kStepsToBlameLexer = 10'000'000;

// `ambilint parse`.

/// The chart and its forest: the first, and the second for each byte of the input.
inline constexpr std::uint64_t kStepsToParse = 30'000'000;
inline constexpr std::uint64_t kStepsPerInputByte = 300;
/// Spelling the readings of the whole input, and one reading of an ambiguous place.
inline constexpr std::uint64_t kStepsForReadings = 2'000'000;
inline constexpr std::uint64_t kStepsPerPlace = 100'000;

}  // namespace ambilint
