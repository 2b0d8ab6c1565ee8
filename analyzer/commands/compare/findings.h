// A difference between the two parsers, in words.
#pragma once

#include "analyzer/commands/compare/search/search.h"

namespace ambilint::comparison {

/// How the two trees of a changed one differ.
[[nodiscard]] std::string clash_note(const Difference& difference, const Pairing& pairing);
[[nodiscard]] reports::Finding finding_for(const Search::Found& found, const Pairing& pairing);

/// Names the tokens that only one grammar has, if one of them may be the other's under another name. Else empty.
[[nodiscard]] std::string unpaired_tokens(const Pairing& pairing);

}  // namespace ambilint::comparison
