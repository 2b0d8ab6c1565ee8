// The findings about an LR parser: lost inputs, alternatives that it never takes, and declarations without effect.
#pragma once

#include "analyzer/context_free/parser/workbench.h"

namespace ambilint {

void check_lr_parser(const CheckContext& context, Workbench& workbench, reports::FileReport& report);

}  // namespace ambilint
