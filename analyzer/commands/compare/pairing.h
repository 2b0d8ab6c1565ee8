// Two grammars side by side, with all that is known of how their parts correspond.
#pragma once

#include "analyzer/commands/compare/edits.h"
#include "analyzer/commands/compare/translation.h"

namespace ambilint::comparison {

/// From the grammar whose inputs are in question, to the one that has to accept them.
struct Direction {
  int side;  ///< of `own`: 0 for the old grammar
  Side& own;
  Side& other;
  const TokenPairs& tokens;
  const Names& names;
  Edits edits;
  Translation translation;
  /// For each entry: the other's of the same name or role, or else all of them.
  std::vector<std::vector<std::uint32_t>> counterparts;

  /// `accepted` from `entry`, as the other parser takes it from the first counterpart that does not reject it.
  [[nodiscard]] Run run_other(const Run& accepted, std::uint32_t entry, bool careful, Budget& budget) const;
};

struct Pairing {
  /// Both are ready.
  Pairing(Side& old, Side& now);
  Pairing(const Pairing&) = delete;
  Pairing& operator=(const Pairing&) = delete;

  Side& old;
  Side& now;
  TokenPairs tokens;
  Names names;
  std::array<Direction, 2> from;
};

}  // namespace ambilint::comparison
