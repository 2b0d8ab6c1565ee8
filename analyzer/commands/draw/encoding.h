// The construction of "Resolvable Ambiguity", section 7.2, step by step as the paper gives it.
//
// A tree is encoded as its tokens with a pair of brackets round each node, and a single pair round a chain of unit
// steps. The VPDA has one run for each tree. Its product with a copy that may skip pairs has an accepting run whose
// halves differ exactly if every input of some tree is also another's.
#pragma once

#include "analyzer/context_free/context_free.h"
#include "automata/trim.h"

namespace ambilint::drawing {

/// As the paper's procedure takes it: without marks, preferences and the productions of groupings.
[[nodiscard]] Grammar without_disambiguation(Grammar grammar);

struct Encoding {
  /// Where a call returns to is part of its stack symbol, though it is not kept here.
  struct Push {
    Symbol called;
    std::vector<BodyId> chain;  ///< the unit steps that the pair stands for besides its node
  };

  automata::Vpda vpda;
  std::vector<StateId> origins;  ///< each state's in the network; none for the first, and for the one that accepts
  std::vector<Push> pushes;      ///< by stack symbol. One past them is the symbol for a skipped pair
};

/// `network` has one nonterminal for each rule. Of the chains between two rules two are kept, which is enough to tell
/// that there are several. With several entries, a word begins with its entry's nonterminal. Nothing if `budget` runs
/// out.
[[nodiscard]] std::optional<Encoding> encode_trees(const Network& network, Budget& budget);

struct Comparison {
  automata::VpdaProduct product;  ///< the second half skips
  automata::UsefulPart useful;

  [[nodiscard]] bool halves_differ(StateId state) const { return product.states[state][0] != product.states[state][1]; }
  [[nodiscard]] bool halves_differ(const automata::Vpda::Transition& transition) const;
  /// Whether trimming leaves anything whose halves differ.
  [[nodiscard]] bool finds_two_trees() const;
};

[[nodiscard]] std::optional<Comparison> compare_with_skipping_copy(const Encoding& encoding, Budget& budget);

}  // namespace ambilint::drawing
