// The shortest text of each symbol and the shortest context of each state, by Knuth's extension of Dijkstra's
// algorithm. Examples are put together from these.
#pragma once

#include <optional>

#include "analyzer/context_free/network/network.h"

namespace ambilint {

/// A terminal costs about `kTerminalCost`, and a little more if it reads badly in an example.
using Cost = std::uint64_t;
inline constexpr Cost kTerminalCost = 32;
inline constexpr Cost kImpossible = UINT64_MAX;
/// No example is longer than this many terminals.
inline constexpr std::size_t kLongestExample = 2000;

/// Sums stop growing well short of `kImpossible`, so a text of 2^70 terminals is still possible.
[[nodiscard]] inline Cost add_costs(Cost left, Cost right) {
  return left == kImpossible || right == kImpossible ? kImpossible : std::min(left + right, Cost{1} << 60);
}

/// A whole input with a hole, in symbols of any kind.
struct Context {
  std::uint32_t entry = 0;  ///< an index into `Network::entries`
  Word before;
  Word after;

  [[nodiscard]] Word around(std::span<const Symbol> middle) const;
};

class Yields {
 public:
  enum class Conditional { Avoid, Allow };
  Yields(const Grammar& grammar, const Network& network, Conditional conditional);

  [[nodiscard]] Cost of_symbol(Symbol symbol) const { return symbol_cost_[symbol]; }
  /// Of the rest of the body.
  [[nodiscard]] Cost to_end(StateId state) const { return end_cost_[state]; }
  [[nodiscard]] Cost through(const Edge& edge) const { return add_costs(of_symbol(edge.symbol), to_end(edge.target)); }
  /// Whether some input passes through `state`.
  [[nodiscard]] bool used(StateId state) const { return add_costs(reach_cost_[state], to_end(state)) != kImpossible; }

  /// Appends the symbols on the cheapest way to the end of the body.
  void append_rest(StateId state, Word& symbols) const;
  // These two charge `budget`, but finish whatever is left of it.

  /// What precedes a used `state`, and what follows the end of its body.
  [[nodiscard]] Context context_of(StateId state, Budget& budget) const;
  /// `symbols` with each nonterminal replaced by its shortest text; nothing if that is too long for an example.
  [[nodiscard]] std::optional<Word> expand(std::span<const Symbol> symbols, Budget& budget) const;

 private:
  void find_texts(Conditional conditional);
  void find_contexts();

  const Network& network_;
  std::vector<Cost> symbol_cost_;
  std::vector<Word>
      best_symbols_;  ///< a nonterminal's cheapest right-hand side, less what is empty, unit steps skipped
  std::vector<Cost> end_cost_;
  std::vector<Edge> best_edge_;
  std::vector<Cost> reach_cost_;
  std::vector<Edge> reached_by_;  ///< the symbol and the state before; for a start state, `called_by_` applies
  std::vector<Call> called_by_;
};

}  // namespace ambilint
