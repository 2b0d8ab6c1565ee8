// The one way through the rules that a parser takes if each decision goes to the first way that leads to the end.
#pragma once

#include "analyzer/context_free/generated/first_viable/decisions.h"
#include "analyzer/context_free/parser/generated_parser.h"

namespace ambilint::first_viable {

struct Walk {
  ParserRun::Outcome outcome = ParserRun::Outcome::Unknown;
  std::vector<PointId> points;  ///< in the order they are passed
};

/// `tokens` has no end-of-input tokens. The outcome is unknown if a predicate has a say, if the grammar is one that
/// ANTLR refuses and the walk goes round in a circle, and where its prediction may go astray for want of an `EOF`.
[[nodiscard]] Walk walk(const Decisions& decisions, const Grammar& grammar, std::span<const Symbol> tokens,
                        RuleId entry, Budget& budget);

}  // namespace ambilint::first_viable
