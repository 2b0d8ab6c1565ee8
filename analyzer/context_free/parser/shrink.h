// Makes an example smaller while it keeps showing the same thing.
#pragma once

#include <functional>

#include "analyzer/context_free/parser/workbench.h"

namespace ambilint {

/// An input with two of its trees.
struct Example {
  Sentence sentence;
  Derivation first;
  Derivation second;
};

/// The example that a smaller input gives, if it still shows what is wanted.
using StillShows = std::function<std::optional<Example>(const Sentence&)>;

/// Greedy: moves a subtree to its shortest context, or replaces it by its shortest text, by a descendant, or by
/// fewer of its children, until nothing helps or `budget` runs out.
[[nodiscard]] Example shrink(Example example, const Language& language, const StillShows& still_shows, Budget& budget);

}  // namespace ambilint
