// Texts that are like an accepted one, but smaller.
#pragma once

#include "analyzer/commands/compare/search/prober.h"

namespace ambilint::comparison {

/// Each has a node replaced by its rule's shortest text or by a node within it, or lacks a few siblings. The smallest
/// come first.
[[nodiscard]] std::vector<std::string> smaller_texts(const Run& accepted, const Side& side, Prober& prober,
                                                     Budget& budget);

}  // namespace ambilint::comparison
