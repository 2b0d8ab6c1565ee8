// An expansion as a file of each notation.
#pragma once

#include "analyzer/commands/expand/plain_rules.h"
#include "analyzer/source/source.h"

namespace ambilint::expansion {

[[nodiscard]] std::string write_ebnf(const Expansion& expansion, const Sources& sources);
[[nodiscard]] std::string write_bison(const Expansion& expansion);

}  // namespace ambilint::expansion
