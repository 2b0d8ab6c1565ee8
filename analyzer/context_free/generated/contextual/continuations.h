// What may come after some terminals, as a DFA. It has no stack, so a finished rule returns to wherever it is used: it
// allows all that the grammar does, and a little more.
#pragma once

#include "analyzer/context_free/network/language.h"

namespace ambilint {

class Continuations {
 public:
  /// Nothing is missing unless `budget` runs out. States are numbered by the length of the way to them.
  Continuations(const Language& language, Budget& budget);

  [[nodiscard]] std::uint32_t size() const { return moves_.size(); }
  [[nodiscard]] std::span<const Edge> moves(std::uint32_t state) const { return moves_[state]; }
  /// `kNone` if there is no such move.
  [[nodiscard]] std::uint32_t after(std::uint32_t state, Symbol terminal) const;
  /// The states of the network that it stands for, and that read a terminal.
  [[nodiscard]] std::span<const StateId> places(std::uint32_t state) const { return places_[state]; }
  /// Whether the same terminals may finish an input from both, for all that one look tells.
  [[nodiscard]] bool meet(std::uint32_t state, std::uint32_t other) const;
  /// The shortest way to it, as `Context::before`.
  [[nodiscard]] Context way_to(std::uint32_t state) const;

 private:
  std::uint32_t state_for(const std::vector<StateId>& kernel, Edge reached_by, Budget& budget);

  const Language& language_;
  automata::ListInterner kernels_;
  std::vector<std::uint32_t> states_of_kernels_;
  automata::ListInterner places_;
  std::vector<Edge> reached_by_;  ///< the terminal and the state before; or none, and the entry
  std::vector<bool> may_end_;
  std::vector<std::vector<Edge>> moves_;
  std::vector<std::uint32_t> visited_;  ///< by state of the network, and then by symbol for returns and for calls
};

}  // namespace ambilint
