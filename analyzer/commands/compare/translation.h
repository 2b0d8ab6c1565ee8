// What the terminals of one grammar are to the other.
#pragma once

#include "analyzer/commands/compare/token_pairs.h"

namespace ambilint::comparison {

/// Unless there is an `obstacle`, the other grammar reads each text that this one accepts as a string of images.
struct Translation {
  Translation(const Side& own, const Side& other, int side, const TokenPairs& tokens);

  /// Whether `terminal` is always that one terminal of the other.
  [[nodiscard]] bool is_always(Symbol terminal, Symbol theirs) const { return images[terminal] == Word{theirs}; }

  /// For each terminal, all that its text may be. `kNone` is text that the other cannot read as one terminal.
  std::vector<Word> images;
  std::string obstacle;
  lexing::CutComparison cuts;
  std::uint64_t steps = 0;
};

/// The terminal of each token.
[[nodiscard]] Word terminals_of_tokens(const Language& language);

}  // namespace ambilint::comparison
