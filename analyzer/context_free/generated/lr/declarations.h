// Declarations that cannot do what they say, or that have nothing to do.
#pragma once

#include "analyzer/context_free/generated/lr/actions.h"

namespace ambilint {

[[nodiscard]] std::vector<reports::Finding> ineffective_declarations(const CheckContext& context,
                                                                     const LrActions& actions,
                                                                     std::span<const Contest> contests);

}  // namespace ambilint
