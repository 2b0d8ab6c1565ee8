// What a fix does to accepted inputs, beyond the fault that it mends.
#pragma once

#include "analyzer/grammar/grammar.h"

namespace ambilint {

struct SideEffects {
  std::string first;  ///< such as "`3:kg` is then read differently"; empty if the comparison shows none
  std::uint64_t steps = 0;
};

/// `now` is `old` after a fix for `mended`.
[[nodiscard]] SideEffects side_effects_of(const reports::Finding& mended, const CheckContext& old,
                                          const CheckContext& now);

}  // namespace ambilint
