// The door of `hygiene/`: what holds for every kind of grammar.
#pragma once

#include "analyzer/grammar/grammar.h"

namespace ambilint {

/// Adds unused and unproductive rules, and unsupported constructs, to `report`.
void check_hygiene(const CheckContext& context, reports::FileReport& report);
/// In the notations of specifications, notes each entry point but the first: it is one only because nothing uses it.
void note_guessed_entry_points(const CheckContext& context, reports::FileReport& report);

}  // namespace ambilint
