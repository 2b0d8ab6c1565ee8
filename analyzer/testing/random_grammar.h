// Small seeded random grammars, in our EBNF.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace ambilint::testing {

struct GrammarStyle {
  bool grouping = false;  ///< perhaps for some rules only, perhaps with two pairs
  bool marks = false;
  bool brackets = false;       ///< the grouping's tokens are ordinary syntax too
  bool preferences = false;    ///< then no production can be empty or a lone rule, so there is no cycle to prefer
  bool shared_closer = false;  ///< `]` closes both `[` and `<`
};

/// The declarations, and then a line for each production, in any order after the first line.
[[nodiscard]] std::vector<std::string> random_grammar_lines(std::uint64_t seed, GrammarStyle style);
[[nodiscard]] std::string random_grammar(std::uint64_t seed, GrammarStyle style);

}  // namespace ambilint::testing
