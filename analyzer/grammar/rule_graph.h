// Which rules use which, and what follows from that for a grammar that names no start rule.
#pragma once

#include <vector>

#include "analyzer/grammar/grammar.h"
#include "automata/graph.h"

namespace ambilint {

/// For each rule, the rules that it mentions. Variants count as their origin, on both sides.
[[nodiscard]] automata::Graph rule_uses(const Grammar& grammar);

/// The rules that no other uses, and the first rule of each cycle that nothing else reaches. Lexical rules, helpers
/// and variants are left out.
[[nodiscard]] std::vector<RuleId> outermost_rules(const Grammar& grammar);

}  // namespace ambilint
