// Yacc's precedence as strata.
//
// Precedence removes actions from the LR table, so whether a subtree survives depends only on the state in which it
// begins and on the token after it. Each such pair is a stratum; most turn out alike and are merged afterwards. Where
// that token is the first of the next subtree, the strata of the next subtree are split by their first token too.
#pragma once

#include "analyzer/commands/expand/strata.h"

namespace ambilint::expansion {

/// `language` has precedence.
[[nodiscard]] Strata strata_of_lr_precedence(const Language& language, Budget& budget);

}  // namespace ambilint::expansion
