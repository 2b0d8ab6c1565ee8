// Proves that a text cannot be cut in two ways, or proposes stretches that may be.
//
// Two cuts agree up to some offset, where two different patterns match. From there two walkers read the same
// characters, each with its own patterns and `Continuations`. If they never end a piece together in states that meet,
// no text has both cuts.
#pragma once

#include "analyzer/context_free/generated/contextual/continuations.h"
#include "analyzer/context_free/generated/contextual/cutter.h"

namespace ambilint {

struct RivalPatterns {
  lexing::PatternId first;
  lexing::PatternId second;
  lexing::Rivalry texts;
};

/// Each pair of patterns that can match at one offset, less the names of tokens.
[[nodiscard]] std::vector<RivalPatterns> rival_patterns(Cutter& cutter, const lexing::PatternAutomata& dfas,
                                                        Budget& budget);

class CutSearch {
 public:
  CutSearch(Cutter& cutter, const lexing::PatternAutomata& dfas, const Continuations& continuations, Budget& budget);

  /// The shortest few stretches that may be read in `state` beginning with either pattern. None is a proof, unless the
  /// budget is exhausted. The reference lasts until the next call.
  [[nodiscard]] const std::vector<std::string>& stretches(std::uint32_t state, const RivalPatterns& rivals);

 private:
  /// In a pattern's DFA, and where the grammar will be once that has matched.
  struct Walker {
    StateId state;
    std::uint32_t continuation;
    bool in_token = false;  ///< set only as it begins one
  };
  /// Two walkers, and whether either has begun a token.
  using Pair = std::array<std::uint32_t, 5>;

  [[nodiscard]] std::uint32_t after(std::uint32_t state, lexing::PatternId pattern) const;
  [[nodiscard]] std::vector<std::string> search(Walker first, Walker second);
  /// The first is the walker itself one character on, perhaps dead; the rest have begun a new piece.
  void find_steps(Walker walker, std::uint32_t character, std::vector<Walker>& steps);

  Cutter& cutter_;
  const lexing::PatternAutomata& dfas_;
  const Continuations& continuations_;
  Budget& budget_;
  std::vector<std::vector<lexing::PatternId>> beginning_with_;  ///< by class of characters
  automata::TupleInterner<2> cuts_;                             ///< a continuation, and the character after the cut
  std::vector<std::vector<Walker>> begun_after_cut_;
  automata::TupleInterner<5> harmless_;
  automata::TupleInterner<4> questions_;
  std::vector<std::vector<std::string>> answers_{1};  ///< the first is empty
};

}  // namespace ambilint
