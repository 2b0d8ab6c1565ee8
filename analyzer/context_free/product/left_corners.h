// What a parser needs in order to read a call from the bottom up. It begins only the bodies that take the next
// terminal, and goes on to a body that begins with a nonterminal once it has read that. With sixty operators,
// predicting each of them before every operand would be nearly all of its work.
#pragma once

#include "analyzer/context_free/network/network.h"
#include "automata/interner.h"

namespace ambilint {

class LeftCorners {
 public:
  /// Stands for the nonterminals that a state calls, and all that those can begin with.
  using Goal = std::uint32_t;

  explicit LeftCorners(const Network& network);

  [[nodiscard]] Goal goal_at(StateId state, Budget& budget);
  /// Whether the body of `state` is one of the goal's.
  [[nodiscard]] bool serves(Goal goal, StateId state) const {
    return goals_[goal].wanted[network_.body_of(state).nonterminal];
  }
  /// The start states of its bodies that can be empty by themselves.
  [[nodiscard]] const std::vector<StateId>& empty_starts(Goal goal) const { return goals_[goal].empty_starts; }
  /// The edges on `symbol` that leave a start state.
  [[nodiscard]] const std::vector<Call>& begun_by(Symbol symbol) const { return begun_by_[symbol]; }

 private:
  struct Closure {
    std::vector<bool> wanted;
    std::vector<StateId> empty_starts;
  };

  const Network& network_;
  std::vector<std::vector<Call>> begun_by_;
  std::vector<Goal> goal_of_state_;
  automata::ListInterner called_;
  std::vector<Goal> goal_of_called_;
  automata::ListInterner closures_;
  std::vector<Closure> goals_;
};

}  // namespace ambilint
