// What a walker on the item automaton remembers of its stack. Whatever it forgets only gives it more places to go.
#pragma once

#include <map>
#include <span>

#include "analyzer/context_free/product/brackets.h"

namespace ambilint {

struct StackPrecision {
  enum class Keeps {
    Innermost,  ///< the latest calls, which suits short-range questions
    Outermost,  ///< the calls nearest the conflict, while what is between brackets is passed over unread
  };
  std::uint32_t depth = 0;  ///< calls remembered
  /// Below them, return only to callers that the LR automaton has in the state where the production began.
  bool lr_contexts = false;
  Keeps keeps = Keeps::Innermost;
};

class WalkerStacks {
 public:
  using Stack = std::uint32_t;
  struct Place {
    StateId state;
    Stack stack;
    bool operator==(const Place&) const = default;
  };

  WalkerStacks(const Language& language, StackPrecision precision);

  /// The stacks that an item at `node` can have.
  [[nodiscard]] std::vector<Stack> stacks_at(NodeId node, Budget& budget);
  /// For a call from the body of `caller`.
  [[nodiscard]] Stack push(Stack stack, Symbol caller, Edge call);
  /// Whether `returns` allows for any number of these calls, so that a walker need not make them.
  [[nodiscard]] bool is_implied(StateId from, Symbol callee) const;
  /// Where a walker can be after it has ended a production of `nonterminal`.
  [[nodiscard]] std::span<const Place> returns(Symbol nonterminal, Stack stack, Budget& budget);
  /// Where a walker can be after `edge`: its target, or else past the bracket that closes the one it opens.
  [[nodiscard]] std::vector<StateId> states_after(Edge edge) const;

 private:
  [[nodiscard]] const std::vector<bool>& called_outside_brackets(Symbol nonterminal, Budget& budget);

  const Language& language_;
  const LrAutomaton& lr_;
  StackPrecision precision_;
  std::optional<Brackets> brackets_;
  automata::ListInterner stacks_;  ///< the LR node of the lowest production or `kNone`, then each call's edge
  automata::TupleInterner<3> pushes_;
  std::vector<Stack> pushed_;
  automata::TupleInterner<2> pops_;
  std::vector<std::vector<Place>> popped_;
  std::vector<std::vector<StateId>> left_recursions_;  ///< of each symbol: where its bodies are after reading it first
  automata::Graph calls_;
  std::map<Symbol, std::vector<bool>> called_;
};

}  // namespace ambilint
