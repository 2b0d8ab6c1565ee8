// What a walker on the item automaton remembers of its stack: the top few return states, and what lies below them.
#pragma once

#include <span>

#include "analyzer/network/language.h"

namespace ambilint {

struct StackPrecision {
  std::uint32_t depth = 0;  ///< return states remembered
  /// Below them, return only to callers that the LR automaton has in the state where the production began.
  bool lr_contexts = false;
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
  [[nodiscard]] Stack push(Stack stack, StateId return_state);
  /// Where a walker can be after it has ended a production of `nonterminal`.
  [[nodiscard]] std::span<const Place> returns(Symbol nonterminal, Stack stack, Budget& budget);

 private:
  const Language& language_;
  const LrAutomaton& lr_;
  StackPrecision precision_;
  automata::ListInterner stacks_;  ///< the LR node of the lowest production or `kNone`, then the return states
  automata::TupleInterner<2> pushes_;
  std::vector<Stack> pushed_;
  automata::TupleInterner<2> pops_;
  std::vector<std::vector<Place>> popped_;
};

}  // namespace ambilint
