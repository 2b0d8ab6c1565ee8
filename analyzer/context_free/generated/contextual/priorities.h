// The priorities of Lark's rules that have nothing to choose between.
#pragma once

#include "analyzer/context_free/network/language.h"

namespace ambilint {

/// `report` has its final verdicts.
void check_priorities(const CheckContext& context, const Language& language, reports::FileReport& report);

}  // namespace ambilint
