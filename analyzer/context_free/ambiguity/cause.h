// Why two trees of one input differ, in terms that an author knows.
#pragma once

#include "analyzer/context_free/ambiguity/conflicts.h"
#include "analyzer/context_free/parser/derivation.h"

namespace ambilint {

enum class AmbiguityKind {
  Associativity,
  Precedence,
  DanglingElse,
  OverlappingAlternatives,
  NestedRepetition,
  TwoWaysToBeEmpty,
  AdjacentBlanks,
  Cycle,
  UnclearBoundary,
};

struct Cause {
  AmbiguityKind kind = AmbiguityKind::UnclearBoundary;
  ProductionId first = kNone;  ///< the alternatives that compete; may be the same
  ProductionId second = kNone;
  RuleId involved = kNone;  ///< the rule that is repeated, empty or blank
};

/// Where an LR parser would first do different things for the two trees.
[[nodiscard]] ProductionPair first_conflict(const Derivation& first, const Derivation& second);

[[nodiscard]] Cause cause_of(const Derivation& first, const Derivation& second, const Language& language);

}  // namespace ambilint
