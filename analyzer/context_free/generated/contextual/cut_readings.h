// What `parse` shows of a text under a lexer that asks the parser.
#pragma once

#include "analyzer/context_free/parser/workbench.h"

namespace ambilint {

/// One to `most` cuts that the rules accept; or, if there is none, one that shows where they fail. An LR parser
/// has one cut: its own, unless it rejects the text.
[[nodiscard]] std::vector<Tokenized> cuts_to_show(Workbench& workbench, std::string_view text, std::uint32_t most,
                                                  Budget& budget);

/// Adds to `report`, which is of the text cut as `cut`, the readings of `other` and the places where the two differ.
void add_other_cut(reports::ParseReport& report, const Tokenized& cut, const reports::ParseReport& other,
                   std::string_view text, const TextPositions& positions, std::size_t most);

}  // namespace ambilint
