// Finite automata over dense symbols: the subset construction, minimisation and difference.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <vector>

#include "automata/budget.h"

namespace ambilint::automata {

using Symbol = std::uint32_t;
using StateId = std::uint32_t;
inline constexpr std::uint32_t kNone = UINT32_MAX;

struct Edge {
  Symbol symbol;
  StateId target;
  auto operator<=>(const Edge&) const = default;
};

/// State 0 is initial. An edge on `kNone` reads nothing.
struct Nfa {
  struct State {
    std::vector<Edge> edges;
    std::uint32_t accepts = kNone;  ///< what is recognised here; of several in one subset the lowest wins
  };
  std::vector<State> states;

  StateId add_state() {
    states.emplace_back();
    return static_cast<StateId>(states.size() - 1);
  }
  void add_edge(StateId from, Symbol symbol, StateId to) { states[from].edges.push_back({symbol, to}); }
};

/// State 0 is initial, and each state's edges are sorted by symbol. A missing edge rejects.
struct Dfa {
  using State = Nfa::State;
  std::vector<State> states;

  [[nodiscard]] StateId step(StateId from, Symbol symbol) const;
  [[nodiscard]] bool accepting(StateId state) const { return states[state].accepts != kNone; }
};

/// Nothing if `budget` runs out.
[[nodiscard]] std::optional<Dfa> determinize(const Nfa& nfa, Budget& budget);

/// The smallest equivalent automaton without dead states, numbered breadth first, so that equal languages give equal
/// automata. The empty language has a single state.
[[nodiscard]] Dfa minimize(const Dfa& dfa);

/// What `kept` accepts and `removed` does not; nothing if `budget` runs out.
[[nodiscard]] std::optional<Dfa> subtract(const Dfa& kept, const Dfa& removed, Budget& budget);

/// Copies `dfa` into `nfa`, as a way from `from` to `to`.
void embed(Nfa& nfa, const Dfa& dfa, StateId from, StateId to);

}  // namespace ambilint::automata
