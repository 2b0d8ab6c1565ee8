// A grouper specification as the context-free grammar that it is in disguise.
//
// Whether a subtree may stand somewhere depends only on its label and its setting. So each setting is a variant of the
// one rule, with a copy of each operator's production that it admits. Settings that admit the same trees share a
// variant.
#pragma once

#include <optional>

#include "analyzer/grammar/grammar.h"
#include "automata/budget.h"

namespace ambilint::grouper {

/// Production `n` is the origin of label `n`, and a token is named by its text in quotes. Nothing if `budget` runs out.
[[nodiscard]] std::optional<Grammar> lower(const GrouperSpec& spec, automata::Budget& budget);

}  // namespace ambilint::grouper
