// Conditional text as the C preprocessor has it, which Lemon and some EBNF tools borrow.
#pragma once

#include <vector>

#include "analyzer/source/source.h"

namespace ambilint {

/// The lines of `ifdef`, `ifndef`, `if`, `else`, `endif` and `define` after `sigil`, with what they leave out, in
/// order. Only the file's own macros are defined.
[[nodiscard]] std::vector<SourceRange> excluded_text(const SourceFile& file, FileId id, char sigil);

}  // namespace ambilint
