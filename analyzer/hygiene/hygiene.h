// The door of `hygiene/`: what holds for every kind of grammar.
#pragma once

#include "analyzer/grammar/grammar.h"

namespace ambilint {

/// Adds unused and unproductive rules, and unsupported constructs, to `report`.
void check_hygiene(const CheckContext& context, reports::FileReport& report);

}  // namespace ambilint
