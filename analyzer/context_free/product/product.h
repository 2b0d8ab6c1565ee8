// Does some spelled input have a second tree?
//
// Two trees of one input have a topmost node where they differ: in its production, or in the next child from some state
// on. From each such fork, a spelled walker and a rival parser read the same terminals to the end of that node. The
// rival keeps its whole stack, as Earley's algorithm does, and the walker's stack is visible at brackets, so this is
// the product of two visibly pushdown automata. It is explored on the fly, with a summary for each call and each pair
// of brackets, which leaves only runs that can accept: trimming comes for free.
#pragma once

#include "analyzer/context_free/parser/workbench.h"

namespace ambilint {

/// From `fork` on, the spelled side and a rival may both read `word` to the end of the production, differently.
struct Rivalry {
  StateId fork;
  std::optional<Word> word;  ///< a shortest one, unless it is too long to show
};

struct ProductResult {
  std::vector<Rivalry> rivalries;
  bool complete = false;  ///< the budget sufficed

  [[nodiscard]] bool proves() const { return complete && rivalries.empty(); }
};

struct ProductOptions {
  std::uint32_t stack_depth = 1;
  std::size_t most_rivalries = SIZE_MAX;
  /// Both trees must survive `%prefer` to count. Otherwise only the rival must.
  bool both_must_survive = false;
};

/// `spelled` is `rival` itself, or a restriction of it with the same states.
[[nodiscard]] ProductResult find_rivalries(const Language& spelled, const Language& rival,
                                           const ProductOptions& options, Budget& budget);

/// Whole spelled inputs round the rivalries, shortest first.
[[nodiscard]] std::vector<Sentence> inputs_of(const ProductResult& result, const Language& spelled, Budget& budget);

}  // namespace ambilint
