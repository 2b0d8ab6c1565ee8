// Proves that one sketch's language holds another's, by deriving each own rule from a rule of the other.
//
// A goal says that whatever the own grammar may still read, the other can follow. To read a rule, the own side either
// unfolds it, or claims that some rule of the other holds it, which is a further goal. Goals that depend on one another
// hold together: each claim is used on a smaller tree than the one that it is about, so that is an induction.
#pragma once

#include "analyzer/commands/compare/proofs/follower.h"

namespace ambilint::comparison {

/// What a derivation may do. The default is all.
struct Liberties {
  bool unfolds_common = true;    ///< own rules that both grammars have
  bool unfolds_uncommon = true;  ///< the other own rules
  Descent descent = Descent::Any;
  /// Whether a rule that both grammars have may stand for one of another name: an own one, and one of the other.
  bool own_may_differ = true;
  bool other_may_differ = true;

  [[nodiscard]] bool are_all() const { return unfolds_common && descent == Descent::Any; }
};

/// Whether each own root's language is in that of the other's root. False says nothing.
[[nodiscard]] bool is_included(const Sketch& own, const Sketch& other, RuleTable& table, Liberties liberties,
                               Budget& budget);

}  // namespace ambilint::comparison
