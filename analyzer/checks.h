// The checks and the parsers behind `check` and `parse`. A check adds its properties, findings and steps to `report`.
#pragma once

#include <string>
#include <string_view>

#include "analyzer/check_context.h"
#include "reports/report.h"

namespace ambilint {

/// Unused and unproductive rules, and unsupported constructs, for every kind of grammar.
void check_hygiene(const CheckContext& context, reports::FileReport& report);
/// `unambiguous`, and `resolvable` where there is a grouping.
void check_context_free(const CheckContext& context, reports::FileReport& report);
/// `semi-disjoint`.
void check_peg(const CheckContext& context, reports::FileReport& report);
/// `consistently-split` and `resolvable`.
void check_grouper(const CheckContext& context, reports::FileReport& report);

/// Each runs UTF-8 `text` from the first entry point that accepts it. `path` names the text in locations.
/// They throw `JobError` if the budget runs out before the answer is known.
[[nodiscard]] reports::ParseReport parse_context_free(const CheckContext& context, std::string_view text,
                                                      const std::string& path);
[[nodiscard]] reports::ParseReport parse_peg(const CheckContext& context, std::string_view text,
                                             const std::string& path);
[[nodiscard]] reports::ParseReport parse_grouper(const CheckContext& context, std::string_view text,
                                                 const std::string& path);

/// Declares a grouping such as `"(" expr ")"` from outside the file. Throws `JobError` if it does not fit the grammar.
void declare_grouping(Grammar& grammar, std::string_view declaration);

/// Graphviz DOT of `dfa`, `vpda`, `product`, `trimmed` or `items`; `rule` may be empty. Throws `JobError`.
[[nodiscard]] std::string draw_automaton(const CheckContext& context, std::string_view kind, std::string_view rule);
/// The grammar as plain rules, in `ebnf` or `bison`. Throws `JobError`.
[[nodiscard]] std::string expand_grammar(const CheckContext& context, std::string_view notation);

}  // namespace ambilint
