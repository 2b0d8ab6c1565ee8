// Which rules use which, and what follows from that for a grammar that names no start rule.
#pragma once

#include <vector>

#include "analyzer/grammar/model.h"
#include "automata/graph.h"

namespace ambilint {

/// For each rule, the rules that it mentions. Variants count as their origin, on both sides.
[[nodiscard]] automata::Graph rule_uses(const Grammar& grammar);

/// All rules, each before those that it uses, or after them; the rules of one cycle stay in their own order.
[[nodiscard]] std::vector<RuleId> users_first(const automata::Graph& uses);
[[nodiscard]] std::vector<RuleId> used_first(const automata::Graph& uses);

/// Marks `root` and what it leads to, short of rules that are marked already, and returns what it marked.
std::vector<RuleId> mark_reached(const automata::Graph& uses, RuleId root, std::vector<bool>& marked);

/// The rules that no other uses, and the first rule of each cycle that nothing else reaches. Lexical rules, helpers
/// and variants are left out.
[[nodiscard]] std::vector<RuleId> outermost_rules(const Grammar& grammar);

}  // namespace ambilint
