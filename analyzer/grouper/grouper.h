// The door of `grouper/`: specifications of operator groupers.
#pragma once

#include <string>
#include <string_view>

#include "analyzer/grammar/grammar.h"
#include "analyzer/grouper/lowering.h"

namespace ambilint {

/// Adds the properties `consistently-split` and `resolvable`, their findings and the steps spent to `report`.
void check_grouper(const CheckContext& context, reports::FileReport& report);

/// Groups UTF-8 `text`, which `path` names in locations. Throws `JobError` if the budget runs out first.
[[nodiscard]] reports::ParseReport parse_grouper(const CheckContext& context, std::string_view text,
                                                 const std::string& path);

}  // namespace ambilint
