// Why two trees of one input differ, in terms that an author knows.
#pragma once

#include "analyzer/context_free/ambiguity/conflicts.h"
#include "analyzer/context_free/parser/derivation.h"

namespace ambilint {

enum class AmbiguityKind {
  Associativity,
  Precedence,
  OpenEnded,
  DanglingElse,
  OverlappingAlternatives,
  NestedRepetition,
  TwoWaysToBeEmpty,
  AdjacentBlanks,
  Cycle,
  UnclearBoundary,
};

/// Where a construct can end or go on, `first` is that construct and `second` is what else could read the next token.
/// For an operator or an open-ended form, `first` is the one on the left.
struct Cause {
  AmbiguityKind kind = AmbiguityKind::UnclearBoundary;
  ProductionId first = kNone;  ///< the alternatives that compete; may be the same
  ProductionId second = kNone;
  RuleId involved = kNone;          ///< the rule that is repeated, empty or blank, or in which an open-ended form ends
  std::uint32_t at = kNone;         ///< the token of the input that one tree puts inside `first`, and the other outside
  std::uint32_t inside_in = kNone;  ///< which of the two trees has it inside, 0 or 1
};

/// Where an LR parser would first do different things for the two trees.
[[nodiscard]] ProductionPair first_conflict(const Derivation& first, const Derivation& second);

[[nodiscard]] Cause cause_of(const Derivation& first, const Derivation& second, const Language& language);

}  // namespace ambilint
