// Every input, shortest first. Two runs of the LR parser go side by side, and prefixes that leave the same two stacks
// are one, so this gets much further than a list of inputs would.
#pragma once

#include "analyzer/context_free/ambiguity/collector.h"

namespace ambilint {

/// Stops at the first example. Returns the length up to which no input is ambiguous, if it learnt of one.
/// `language` needs its table.
std::optional<std::size_t> search_by_length(const Language& language, Collector& collector, Budget& budget);

}  // namespace ambilint
