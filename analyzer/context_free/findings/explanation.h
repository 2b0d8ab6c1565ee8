// Each familiar kind of ambiguity in words: at its culprit, in the grammar's own names, and with its cure.
#pragma once

#include "analyzer/context_free/findings/cases.h"

namespace ambilint {

/// An `ambiguity` finding for `group`, with `shown` as its example.
[[nodiscard]] reports::Finding explain(const Group& group, const Case& shown, const CheckContext& context,
                                       Workbench& workbench);

}  // namespace ambilint
