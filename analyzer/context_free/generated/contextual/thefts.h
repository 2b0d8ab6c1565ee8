// The inputs that Lark's contextual lexer loses, by taking one terminal where the rules need another.
#pragma once

#include "analyzer/context_free/parser/workbench.h"

namespace ambilint {

/// `workbench` has the steered parser.
void check_thefts(const CheckContext& context, Workbench& workbench, reports::FileReport& report);

}  // namespace ambilint
