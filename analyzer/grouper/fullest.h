// The fullest spelling of a tree: from the top down, parentheses round every operand that may go its way with them.
//
// Parentheses only ever hide neighbours, so if a tree has any input, this is one. And a rival must part from the tree
// at an operand that may go both ways. So if no fullest spelling has such an operand, every tree can be written.
#pragma once

#include <optional>

#include "analyzer/grouper/operator_tree.h"
#include "automata/budget.h"
#include "automata/random.h"

namespace ambilint::grouper {

/// `usable` are the labels that may have a tree, shortest first. False if `budget` runs out.
[[nodiscard]] bool fullest_spellings_never_fork(const GrouperSpec& spec, const std::vector<Label>& usable,
                                                automata::Budget& budget);

/// An input of about `operators` that favours what parentheses cannot enclose. Nothing if this try led nowhere.
[[nodiscard]] std::optional<Sequence> random_sequence(const GrouperSpec& spec, const std::vector<Label>& usable,
                                                      std::uint32_t operators, automata::Random& random,
                                                      automata::Budget& budget);

}  // namespace ambilint::grouper
