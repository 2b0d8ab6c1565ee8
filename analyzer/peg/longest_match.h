// Tells the overlap that every scanner has from a fault: a token or a stretch of blanks that goes on while it can.
#pragma once

#include "analyzer/peg/witness_search.h"

namespace ambilint::peg {

[[nodiscard]] bool is_longest_match(const Facts& facts, const Evidence& evidence);

/// Whether `id` matches one character, whenever it matches.
[[nodiscard]] bool is_one_character(const Program& program, NodeId id);

}  // namespace ambilint::peg
