// Texts that can be cut into terminals in two ways: a confirmed example for each pair of terminals that is the cause,
// or the proof that there is none.
#pragma once

#include "analyzer/context_free/generated/contextual/cutter.h"

namespace ambilint {

struct TwoCuts {
  std::string text;
  std::uint32_t entry = 0;
  std::array<Cut, 2> cuts;
  std::array<Derivation, 2> trees;
  std::uint32_t place = 0;  ///< of the first piece that differs; the first cut has one there, and it begins no later
};

struct CutVerdict {
  std::vector<TwoCuts> examples;
  /// Two patterns of which nothing was settled, and a stretch that they may both begin.
  struct Doubt {
    lexing::PatternId first;
    lexing::PatternId second;
    std::string stretch;
  };
  std::optional<Doubt> doubt;
  bool out_of_steps = false;
};

[[nodiscard]] CutVerdict find_two_cuts(Cutter& cutter, Budget& budget);

/// The terminals of an example's first difference; the second is `kNone` where that cut skips the text.
[[nodiscard]] std::pair<Symbol, Symbol> rivals_in(const TwoCuts& example);

}  // namespace ambilint
