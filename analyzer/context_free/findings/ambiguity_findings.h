// One finding for each cause of ambiguity.
#pragma once

#include "analyzer/context_free/ambiguity/unambiguity.h"
#include "analyzer/context_free/resolvability/resolvability.h"

namespace ambilint {

/// For a grammar without a grouping.
[[nodiscard]] std::vector<reports::Finding> ambiguity_findings(const Unambiguity& result, const CheckContext& context,
                                                               Workbench& workbench);

/// For a grammar with one: the ambiguities whose readings can both be written. Any other goes to `unwritable`.
[[nodiscard]] std::vector<reports::Finding> resolvable_ambiguity_findings(const Unambiguity& result,
                                                                          const CheckContext& context, Speller& speller,
                                                                          bool all_resolvable,
                                                                          UnwritableTrees& unwritable, Budget& budget);

[[nodiscard]] std::vector<reports::Finding> unresolvable_findings(const UnwritableTrees& trees,
                                                                  const CheckContext& context, Speller& speller,
                                                                  Budget& budget);

}  // namespace ambilint
