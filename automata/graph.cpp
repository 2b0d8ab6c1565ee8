#include "automata/graph.h"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>

namespace ambilint::automata {

std::vector<std::uint32_t> strong_components(const Graph& graph) {
  std::vector<std::uint32_t> components(graph.size());
  if (graph.empty()) return components;
  std::vector<std::pair<std::size_t, std::size_t>> edges;
  for (std::size_t from = 0; from < graph.size(); ++from) {
    for (const std::uint32_t to : graph[from]) edges.emplace_back(from, to);
  }
  const boost::compressed_sparse_row_graph<> rows(boost::edges_are_sorted, edges.begin(), edges.end(), graph.size());
  boost::strong_components(rows, boost::make_iterator_property_map(components.begin(), get(boost::vertex_index, rows)));
  return components;
}

std::vector<bool> reachable_from(const Graph& graph, std::span<const std::uint32_t> roots) {
  std::vector<bool> reached(graph.size());
  std::vector<std::uint32_t> pending(roots.begin(), roots.end());
  while (!pending.empty()) {
    const std::uint32_t vertex = pending.back();
    pending.pop_back();
    if (reached[vertex]) continue;
    reached[vertex] = true;
    pending.insert(pending.end(), graph[vertex].begin(), graph[vertex].end());
  }
  return reached;
}

}  // namespace ambilint::automata
