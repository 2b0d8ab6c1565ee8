// A DFA as the right-hand side of a rule. Either way, each of its words has one derivation.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "automata/dfa.h"

namespace ambilint::expansion {

/// A regular expression in our EBNF, by eliminating states. Nothing if it would be too long to read.
[[nodiscard]] std::optional<std::string> regular_expression(const automata::Dfa& dfa,
                                                            const std::vector<std::string>& names);

struct Path {
  std::vector<automata::Symbol> symbols;
  std::uint32_t goes_on_in = automata::kNone;  ///< the index of another rule
};

/// Plain sequences: the first list is the rule's own, and each of the others is a rule for the rest of it. They recurse
/// on the right, so an LR parser decides nothing before the whole production ends.
[[nodiscard]] std::vector<std::vector<Path>> right_linear_rules(const automata::Dfa& dfa);

}  // namespace ambilint::expansion
