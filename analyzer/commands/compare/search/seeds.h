// The right-hand sides from which the search grows its inputs.
#pragma once

#include "analyzer/commands/compare/pairing.h"
#include "analyzer/commands/compare/search/ways.h"

namespace ambilint::comparison {

/// A right-hand side of `body`, in three parts.
struct Seed {
  BodyId body = kNone;
  Word focus;
  Word before;
  Word after;
  std::optional<std::string> splice;  ///< the text to write in place of `focus`
  bool tight = false;                 ///< to be written without the blanks that can go
};

/// The likeliest first: what the other grammar's rule lacks, and text that its lexer or its predicates take otherwise.
[[nodiscard]] std::vector<Seed> seeds_at_edits(const Pairing& pairing, int side, const Ways& ways, Budget& budget);

}  // namespace ambilint::comparison
