// What a change does to a grammar's language and to its trees.
#pragma once

#include "analyzer/grammar/grammar.h"

namespace ambilint {

/// The properties `adds-no-inputs`, `keeps-inputs` and `keeps-trees`, their findings and the steps spent. Both grammars
/// were read whole. Findings stand in the files of `now`, whose options apply.
[[nodiscard]] reports::FileReport compare_grammars(const CheckContext& old, const CheckContext& now);

}  // namespace ambilint
