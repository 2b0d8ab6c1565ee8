// Rules that a slip in a name has cut off from the rest.
#pragma once

#include "analyzer/readers/readers.h"

namespace ambilint {

/// Where an undefined name is close to that of a rule that nothing reaches, no proof may stand.
void doubt_what_a_typo_cuts_off(ReadResult& result);

}  // namespace ambilint
