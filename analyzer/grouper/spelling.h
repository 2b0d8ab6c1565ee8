// The dynamic check for groupers: a shortest sequence that groups as one given tree alone, or a proof that there is
// none.
//
// Parentheses hide the neighbours of what they enclose, which only ever allows more, and a second pair round one node
// changes nothing. So each flaw of a placement, an operand that may not go its way or a rival tree, names some nodes of
// which every better placement encloses one. The search adds such nodes, fewest first, and always ends.
#pragma once

#include <optional>

#include "analyzer/grouper/operator_tree.h"
#include "automata/budget.h"

namespace ambilint::grouper {

struct Spelling {
  std::optional<Sequence> sequence;
  bool impossible = false;  ///< with neither, the budget ran out
};

[[nodiscard]] Spelling spell(const GrouperSpec& spec, const OperatorTree& tree, const Setting& setting,
                             automata::Budget& budget);

/// The paper's partial resolution: `tree` with its `enclosed` nodes, and with enough more that no other operator can be
/// at the top. Nothing if parentheses round the operands do not settle that.
[[nodiscard]] std::optional<Sequence> settle_top(const GrouperSpec& spec, const OperatorTree& tree, Enclosed enclosed,
                                                 const Setting& setting, automata::Budget& budget);

}  // namespace ambilint::grouper
