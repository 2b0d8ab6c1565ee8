// The terminals that every production balances. Between them a parser's stack is visible in the input.
#pragma once

#include "analyzer/context_free/network/language.h"

namespace ambilint {

struct Brackets {
  enum class Role : std::uint8_t { Plain, Opens, Closes };

  /// Grouping pairs come first. Several terminals may share the one that closes them.
  explicit Brackets(const Language& language);

  /// For each symbol, the nonterminals that it calls outside brackets.
  [[nodiscard]] automata::Graph calls_outside(const Language& language) const;

  std::vector<Role> role;            ///< of each terminal
  std::vector<std::uint32_t> depth;  ///< of each state: the brackets that its body has opened and not closed
};

}  // namespace ambilint
