// Visibly pushdown automata with one pair of brackets (Alur and Madhusudan, 2004), and their product.
//
// An opening bracket pushes, a closing one pops, and any other symbol leaves the stack alone. So two automata that read
// one word keep their stacks in step, and their product is again such an automaton.
#pragma once

#include <array>
#include <span>

#include "automata/dfa.h"

namespace ambilint::automata {

/// State 0 is initial. It accepts in an accepting state with an empty stack.
struct Vpda {
  enum class Kind : std::uint8_t { Internal, Call, Return };
  struct Transition {
    Kind kind;
    Symbol symbol;  ///< what is read, pushed or popped
    StateId from;
    StateId to;
    auto operator<=>(const Transition&) const = default;
  };

  std::vector<bool> accepting;  ///< one for each state
  std::vector<Transition> transitions;

  StateId add_state(bool accepts) {
    accepting.push_back(accepts);
    return accepting.size() - 1;
  }
};

/// The indices of each state's transitions, by kind and then by symbol.
class Outgoing {
 public:
  explicit Outgoing(const Vpda& vpda);

  [[nodiscard]] std::span<const std::uint32_t> of(StateId state, Vpda::Kind kind) const;
  [[nodiscard]] std::span<const std::uint32_t> of(StateId state, Vpda::Kind kind, Symbol symbol) const;

 private:
  const Vpda& vpda_;
  std::vector<std::vector<std::uint32_t>> by_state_;
};

/// `vpda` that may also pass over any well-nested pair of brackets, for which it pushes the new symbol `skip`.
[[nodiscard]] Vpda with_skips(Vpda vpda, Symbol skip);

struct VpdaProduct {
  using Pair = std::array<std::uint32_t, 2>;
  Vpda vpda;
  std::vector<Pair> states;
  std::vector<Pair> stack_symbols;
};

/// Accepts what both do. It has the pairs that can be reached if a return may pop whatever some call has pushed.
/// Nothing if `budget` runs out.
[[nodiscard]] std::optional<VpdaProduct> multiply(const Vpda& first, const Vpda& second, Budget& budget);

}  // namespace ambilint::automata
