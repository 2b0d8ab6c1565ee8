// A PEG as a context-free grammar whose inputs are likely to be the PEG's too.
#pragma once

#include "analyzer/grammar/grammar.h"

namespace ambilint::comparison {

/// Rules and productions keep their numbers. Optional blanks are always there, since they stand between words.
[[nodiscard]] Grammar loosened(const Grammar& peg);

/// An input of `loosened` has every blank that may stand somewhere. The PEG is given it with only those that part
/// words or follow a keyword, as it is, and with none.
[[nodiscard]] std::vector<std::string> spacings_of(const std::string& text);

}  // namespace ambilint::comparison
