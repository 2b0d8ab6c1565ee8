// What has to be said of a grammar's entry points, and of what they do not reach.
#pragma once

#include "analyzer/readers/readers.h"

namespace ambilint {

/// Where an undefined name is close to that of a rule that nothing reaches, no proof may stand.
void doubt_what_a_typo_cuts_off(ReadResult& result);

/// In the notations of specifications, notes each entry point but the first: it is one only because nothing uses it.
void say_guessed_entry_points(ReadResult& result, const Sources& sources);

}  // namespace ambilint
