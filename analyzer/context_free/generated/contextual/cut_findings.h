// Turns a verdict about tokens into one about text.
#pragma once

#include "analyzer/context_free/parser/workbench.h"

namespace ambilint {

/// Reports the texts that have two cuts. A proof in `report` stands only if there is proved to be none.
void check_cuts(const CheckContext& context, Workbench& workbench, reports::FileReport& report);

}  // namespace ambilint
