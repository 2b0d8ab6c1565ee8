// Notes on what is not settled, and on conflicts that are settled without an ambiguity.
#pragma once

#include "analyzer/context_free/ambiguity/unambiguity.h"
#include "analyzer/context_free/resolvability/resolvability.h"

namespace ambilint {

/// Why `unambiguous` is unknown.
[[nodiscard]] std::string reason_for_doubt(const Unambiguity& result, const Language& language);
/// Why `resolvable` is unknown.
[[nodiscard]] std::string reason_for_doubt(const Resolvability& result, const CheckContext& context);

[[nodiscard]] std::vector<reports::Finding> undecided_findings(const Unambiguity& result, const CheckContext& context,
                                                               const Language& language);
[[nodiscard]] std::vector<reports::Finding> undecided_findings(const Resolvability& result, const CheckContext& context,
                                                               Workbench& workbench);

/// The conflicts that a parser generator reports although no input has two trees through them.
[[nodiscard]] std::vector<reports::Finding> lookahead_findings(const Unambiguity& result, const CheckContext& context);

}  // namespace ambilint
