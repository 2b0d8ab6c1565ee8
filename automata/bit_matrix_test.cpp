#include "automata/bit_matrix.h"

#include <doctest/doctest.h>

#include "automata/random.h"

namespace ambilint::automata {
namespace {

TEST_CASE("closing under a graph, and its components, agree with reachability") {
  Random random(3);
  for (int round = 0; round < 40; ++round) {
    Graph graph(1 + random.below(80));
    BitMatrix reached(graph.size(), graph.size());
    for (std::uint32_t vertex = 0; vertex < graph.size(); ++vertex) {
      reached.set(vertex, vertex);
      for (std::uint32_t edges = random.below(3); edges > 0; --edges)
        graph[vertex].push_back(random.below(graph.size()));
    }
    reached.close_under(graph);
    const std::vector<std::uint32_t> components = strong_components(graph);
    for (std::uint32_t from = 0; from < graph.size(); ++from) {
      const std::vector<bool> expected = reachable_from(graph, {&from, 1});
      for (std::uint32_t to = 0; to < graph.size(); ++to) {
        CHECK(reached.test(from, to) == expected[to]);
        CHECK((components[from] == components[to]) == (expected[to] && reached.test(to, from)));
      }
    }
  }
}

}  // namespace
}  // namespace ambilint::automata
