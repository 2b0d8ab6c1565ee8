// A precedence table for operators that lack one, in our notation or in Yacc's. The driver verifies each proposal.
#pragma once

#include "analyzer/context_free/findings/operators.h"

namespace ambilint {

/// The customary table first; for one or two operators, the other choices too.
[[nodiscard]] std::vector<reports::Fix> table_fixes(std::vector<OperatorForm> operators, const CheckContext& context,
                                                    Workbench& workbench);

}  // namespace ambilint
