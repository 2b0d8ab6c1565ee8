// Token patterns as our EBNF writes them.
#pragma once

#include <optional>
#include <string>

#include "analyzer/grammar/grammar.h"

namespace ambilint::expansion {

/// The one text that `pattern` matches, if it is written as such.
[[nodiscard]] std::optional<std::string> literal_of(const Expr& pattern);

/// Without slashes. Nothing if a regular expression cannot say it, as with comments that nest, or only at great length.
[[nodiscard]] std::optional<std::string> pattern_text(const Expr& pattern, const LexicalRules& lexical);

}  // namespace ambilint::expansion
