// Where two trees of one input read it differently.
//
// They do if a node of one overlaps a node of the other without either holding the other, or if one stretch goes to a
// different one of two rules, or of two ways through a rule, that both grammars have. A node that only one tree has is
// no difference, so inlining and extracting make none.
#pragma once

#include "analyzer/commands/compare/pairing.h"

namespace ambilint::comparison {

struct Clash {
  enum class Kind { Overlap, Rule, Alternative } kind;
  std::array<std::uint32_t, 2> nodes;  ///< in the first tree of the old run, and of the new
};

/// Both runs accept. Nothing if some tree of one agrees with some tree of the other, or their trees are not known.
[[nodiscard]] std::optional<Clash> clash_of(const Pairing& pairing, const Run& old, const Run& now);

}  // namespace ambilint::comparison
