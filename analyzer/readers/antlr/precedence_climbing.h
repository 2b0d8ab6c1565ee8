// Restricts a directly left-recursive rule to the trees that ANTLR's precedence climbing builds.
//
// An earlier alternative binds tighter, and an operator goes to the innermost operand that may take it. So a right
// operand has no looser operator anywhere down its left edge, and a left operand none down its right edge. Marks bar
// the direct child. Deeper down only a loose suffix or prefix operator can hide, as in `a * -b + c`, and a variant of
// the rule keeps those out.
#pragma once

#include <span>

#include "analyzer/readers/common/grammar_builder.h"

namespace ambilint {

/// Which ends of an alternative are operands: its own rule, first or last in the sequence that is its body.
struct OperatorShape {
  bool left_operand = false;
  bool right_operand = false;
  bool right_associative = false;
};

/// `shapes` has one entry for each production of `rule`. Names must have been resolved.
void climb_precedence(GrammarBuilder& builder, RuleId rule, std::span<const OperatorShape> shapes);

}  // namespace ambilint
