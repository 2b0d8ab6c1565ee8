// Algorithms on plain directed graphs. Boost.Graph stays behind this header, since it is slow to compile.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace ambilint::automata {

/// The successors of each vertex.
using Graph = std::vector<std::vector<std::uint32_t>>;

/// Each vertex's strongly connected component. An edge never leads to a component with a higher number.
[[nodiscard]] std::vector<std::uint32_t> strong_components(const Graph& graph);

[[nodiscard]] std::vector<bool> reachable_from(const Graph& graph, std::span<const std::uint32_t> roots);

}  // namespace ambilint::automata
