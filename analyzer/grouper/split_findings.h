// Breaches of Definition 3.1 in words, and the changes that mend them as edits.
#pragma once

#include <span>

#include "analyzer/grammar/grammar.h"
#include "analyzer/grouper/split.h"

namespace ambilint::grouper {

[[nodiscard]] reports::Finding finding_for(const Breach& breach, const CheckContext& context);

/// Nothing if the change is too long to be worth reading.
[[nodiscard]] std::optional<reports::Fix> fix_for(const SetChange& change, const CheckContext& context);

}  // namespace ambilint::grouper
