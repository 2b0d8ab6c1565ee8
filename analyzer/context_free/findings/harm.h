// Whether the reading that a generated parser picks is the one that its author is likely to mean.
#pragma once

#include <string_view>

#include "analyzer/context_free/ambiguity/cause.h"
#include "automata/bit_matrix.h"

namespace ambilint {

class Harm {
 public:
  explicit Harm(const Language& language);

  /// The usual idiom that it is to take `winner` over `loser`, in words; empty if it is none.
  [[nodiscard]] std::string_view idiom(const Derivation& winner, const Derivation& loser) const;

 private:
  enum class Narrower { Neither, Winner, Loser };

  /// Which tree first reads a token as something more specific than the other does, below node `top`.
  [[nodiscard]] Narrower narrower(const Derivation& winner, const Derivation& loser, std::uint32_t top) const;

  const Language& language_;
  automata::BitMatrix lone_terminals_;  ///< for each rule, those that are a whole input of it
};

}  // namespace ambilint
