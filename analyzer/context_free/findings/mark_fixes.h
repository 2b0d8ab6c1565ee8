// Edits that add marks, in the notations that have them. They are proposals: the driver verifies each.
#pragma once

#include "analyzer/context_free/ambiguity/cause.h"
#include "analyzer/context_free/resolvability/resolvability.h"
#include "analyzer/grammar/grammar.h"

namespace ambilint {

/// Adds `lines` to the end of the later of two productions' files, which is the one that can name both.
[[nodiscard]] reports::Fix append_lines(const std::vector<std::string>& lines, const Production& first,
                                        const Production& second, const Sources& sources);

/// Marks that bar the rival where it stands without parentheses.
[[nodiscard]] std::vector<reports::Fix> fixes_for(const Unwritable& tree, const CheckContext& context,
                                                  const Language& language);

/// The first of `marks` in words, or what else would part the two readings.
[[nodiscard]] std::string help_for(const Unwritable& tree, std::span<const reports::Fix> marks,
                                   const CheckContext& context);

/// The author's choices between two labelled alternatives.
[[nodiscard]] std::vector<reports::Fix> fixes_for(const Cause& cause, const CheckContext& context);

}  // namespace ambilint
