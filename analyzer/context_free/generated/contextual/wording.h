// What the findings about a lexer that asks the parser are made of.
#pragma once

#include "analyzer/context_free/generated/contextual/cutter.h"

namespace ambilint {

/// These three give text in backticks, on one line; or "ignored text".
[[nodiscard]] std::string shown_text(std::string_view text);
[[nodiscard]] std::string terminal_title(const Workbench& workbench, Symbol terminal);
[[nodiscard]] std::string pattern_title(Cutter& cutter, lexing::PatternId pattern);

/// "the same happens with a, b and c". There must be one at least.
[[nodiscard]] std::string same_happens_with(std::vector<std::string> names);

/// The user's production that reads the terminal at `position`.
[[nodiscard]] ProductionId production_reading(const Derivation& tree, std::uint32_t position, const Grammar& grammar);

/// A witness with a reading for each of `cuts`, whose trees are `trees`, and the choice of the generated parser.
[[nodiscard]] reports::Witness witness_of_cuts(const CheckContext& context, Workbench& workbench,
                                               const Cutter::Request& input, std::span<const Cut> cuts,
                                               std::span<const Derivation> trees);

}  // namespace ambilint
