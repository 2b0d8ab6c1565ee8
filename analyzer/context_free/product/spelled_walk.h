// The spelled side of the product: a finite automaton for the text between two matching brackets.
//
// Calls outside brackets are kept on a stack of bounded depth. Recursive ones, and those past the bound, return to any
// caller (Mohri and Nederhof, 2001). That is exact unless a rule nests in itself outside brackets, and otherwise only
// adds words.
#pragma once

#include "analyzer/context_free/product/brackets.h"

namespace ambilint {

class SpelledWalk {
 public:
  using Stack = std::uint32_t;
  using PositionId = std::uint32_t;
  static constexpr Stack kInRoot = 0;      ///< in the production being examined
  static constexpr Stack kInBrackets = 1;  ///< in the production that opened the innermost bracket

  /// A position has already chosen its next terminal, which gives the other side exact lookahead.
  struct Position {
    Symbol terminal;  ///< none at the end of the production being examined
    StateId state;    ///< after the terminal
    Stack stack;
    bool after_first_child;  ///< the child that `entering` began has just ended
  };

  SpelledWalk(const Language& spelled, const Brackets& brackets, std::uint32_t depth);

  [[nodiscard]] Position operator[](PositionId id) const {
    const auto& [terminal, state, stack, after_first_child] = positions_[id];
    return {terminal, state, stack, after_first_child != 0};
  }
  [[nodiscard]] PositionId end() { return positions_.intern({kNone, kNone, kInRoot, 0}).first; }
  /// The positions that can come next. The span lasts as long as the walk.
  [[nodiscard]] std::span<const PositionId> at(StateId state, Stack stack, Budget& budget);
  /// Those of the production being examined that begin with `edge`.
  [[nodiscard]] std::vector<PositionId> entering(Edge edge, Budget& budget);

 private:
  struct Frame {
    Stack below;
    StateId return_state;
    Symbol callee;
    std::uint32_t first_child;
  };
  using Places = automata::TupleInterner<3>;  // state, stack, after_first_child

  [[nodiscard]] Stack push(Frame frame);
  void enter(Symbol nonterminal, Stack stack, std::uint32_t after_first_child, Places& places) const;
  void leave(StateId state, Stack stack, std::uint32_t after_first_child, Places& places, Budget& budget) const;
  [[nodiscard]] std::vector<PositionId> close(Places& places, Budget& budget);

  const Network& network_;
  const Yields& yields_;
  const Brackets& brackets_;
  std::uint32_t most_depth_;
  std::vector<std::uint32_t> component_;  ///< of each symbol, under calls outside brackets
  automata::TupleInterner<4> stacks_;
  std::vector<std::uint32_t> depths_;
  automata::TupleInterner<4> positions_;
  automata::TupleInterner<2> closed_;
  std::vector<std::vector<PositionId>> closures_;
};

}  // namespace ambilint
