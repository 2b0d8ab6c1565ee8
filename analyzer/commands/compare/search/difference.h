// An input on which the two parsers differ, and the edit that is to blame.
#pragma once

#include "analyzer/commands/compare/search/tree_clash.h"

namespace ambilint::comparison {

/// The first two are numbered as the sides that accept the input.
enum Change : std::uint8_t { kRemovedInput, kAddedInput, kChangedTree };
inline constexpr std::size_t kChanges = 3;

struct Difference {
  Change change;
  int side;             ///< whose input it was made as
  std::uint32_t entry;  ///< of that side
  std::array<Run, 2> runs;
  std::optional<Clash> clash;

  /// It is then worth a finding, but refutes nothing.
  [[nodiscard]] bool is_conditional() const { return runs[0].is_conditional || runs[1].is_conditional; }
};

struct Blame {
  reports::Location location;  ///< in the new grammar
  std::string symbol;
  std::string cause;  ///< one for each edit, whatever lines move
  std::string note;
};

/// A good guess: no verdict rests on it.
[[nodiscard]] Blame blame_for(const Difference& difference, const Pairing& pairing);

}  // namespace ambilint::comparison
