// One place for each pair of parentheses, and one spelling for each tree.
//
// Round a chain of unit steps, or a node whose siblings are empty, a pair can belong to either node: two derivations,
// but one tree. In the normal form a pair sinks to the lowest node that it can enclose, unless a mark needs it higher
// up. Every input keeps all of its trees.
#pragma once

#include "analyzer/context_free/network/language.h"

namespace ambilint {

enum class SpellingStyle {
  Fullest,     ///< a pair round every node that can have one
  BareLeaves,  ///< except round a node with nothing at its edges to mistake, unless a mark needs it
};

struct NormalForm {
  Network all;
  Network spelled;       ///< the same states; has a derivation of every tree that has one in `all`
  bool differs = false;  ///< some derivation was left out of `all`
};

/// Nothing if `budget` runs out.
[[nodiscard]] std::optional<NormalForm> normal_form(const Language& language, SpellingStyle style, Budget& budget);

}  // namespace ambilint
