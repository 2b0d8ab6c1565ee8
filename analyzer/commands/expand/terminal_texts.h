// How each terminal is named and spelled, whatever the notation that it was read from.
#pragma once

#include <optional>
#include <string>

#include "analyzer/context_free/context_free.h"

namespace ambilint::expansion {

struct TerminalText {
  Symbol terminal;
  std::string name;                    ///< as the file has it, or `characters`
  std::optional<std::string> literal;  ///< if it has no name but its text
  std::optional<Expr> pattern;         ///< absent if it is written as its name
};

/// Those with a pattern come first, in the order in which the lexer prefers them.
[[nodiscard]] std::vector<TerminalText> terminal_texts(const Grammar& grammar, const Network& network);

/// In `quote`s, with escapes that both our EBNF and Bison read.
[[nodiscard]] std::string quoted_text(std::string_view text, char quote);

}  // namespace ambilint::expansion
