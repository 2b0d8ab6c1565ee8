// From the grammar model to its network.
#pragma once

#include <optional>

#include "analyzer/context_free/network/network.h"

namespace ambilint {

struct Compiled {
  std::optional<Network> network;
  ProductionId too_large = kNone;  ///< the production on which the budget ran out
};

/// Symbols and bodies are ordered by name, so that reordering a file changes no result.
[[nodiscard]] Compiled compile(const Grammar& grammar, Budget& budget);

}  // namespace ambilint
