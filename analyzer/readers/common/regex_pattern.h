// Token patterns written as PCRE or Python regular expressions.
#pragma once

#include <string_view>

#include "analyzer/grammar/grammar.h"

namespace ambilint {

/// `flags` are Python's letters (`i`, `s`, `m`, `x`, `u`); without `u`, `\w`, `\d` and `\s` are ASCII. Look-ahead
/// becomes `And` or `Not`; look-behind and back-references become `Opaque` without an id, as lexical_rules.h describes.
/// Every part gets `range`. Throws `SyntaxError`.
[[nodiscard]] Expr read_regex_pattern(std::string_view pattern, std::string_view flags, SourceRange range);

}  // namespace ambilint
