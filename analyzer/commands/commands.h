// The door of `commands/`: what the program offers, without its options and printing. The installed header, in
// `library/`, offers a part of this to other programs.
#pragma once

#include <string>
#include <string_view>

#include "analyzer/commands/check/analyze.h"
#include "analyzer/commands/check/comparison.h"
#include "analyzer/commands/check/old_findings.h"
#include "analyzer/commands/check/renaming.h"

namespace ambilint {

// Each of these throws `JobError` if the job cannot be done.

/// Runs UTF-8 `text` through a grammar of any kind. `path` names the text in locations.
[[nodiscard]] reports::ParseReport parse_input(const CheckContext& context, std::string_view text,
                                               const std::string& path);
/// Graphviz DOT of `dfa`, `vpda`, `product`, `trimmed` or `items`; `rule` may be empty.
[[nodiscard]] std::string draw_automaton(const CheckContext& context, std::string_view kind, std::string_view rule);
/// The grammar as plain rules, in `ebnf` or `bison`.
[[nodiscard]] std::string expand_grammar(const CheckContext& context, std::string_view notation);

}  // namespace ambilint
