// Edits that move or remove one alternative of a list with `|`. They are proposals: the driver verifies each.
#pragma once

#include <optional>

#include "analyzer/grammar/grammar.h"

namespace ambilint {

/// With its label, on whichever side the notation has that.
[[nodiscard]] SourceRange whole_range(const Production& production);

/// Nothing unless the text round it is plain: an action or an option left behind would pass to its neighbour.
[[nodiscard]] std::optional<reports::Fix> removal_of(SourceRange alternative, std::string description,
                                                     const CheckContext& context);
[[nodiscard]] std::optional<reports::Fix> move_of(SourceRange alternative, SourceRange above, std::string description,
                                                  const CheckContext& context);

/// Whether the two have the same text, blanks aside.
[[nodiscard]] bool written_alike(SourceRange one, SourceRange other, const Sources& sources);

}  // namespace ambilint
