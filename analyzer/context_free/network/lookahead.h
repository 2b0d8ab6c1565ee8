// Nullable, FIRST and FOLLOW, for each symbol and each state of a network.
#pragma once

#include <optional>

#include "analyzer/context_free/network/network.h"
#include "automata/bit_matrix.h"

namespace ambilint {

class Lookahead {
 public:
  /// Nothing if the tables would outgrow `budget`.
  [[nodiscard]] static std::optional<Lookahead> of(const Network& network, Budget& budget);

  [[nodiscard]] bool nullable(Symbol symbol) const { return nullable_[symbol]; }
  /// Whether the body can end from `state` without reading a terminal.
  [[nodiscard]] bool can_end(StateId state) const { return can_end_[state]; }

  /// The terminals that the rest of the body can start with.
  [[nodiscard]] automata::Bits first(StateId state) const { return first_[state]; }
  [[nodiscard]] bool starts_with(StateId state, Symbol terminal) const { return first_.test(state, terminal); }
  [[nodiscard]] automata::Bits first_of_symbol(Symbol symbol) const { return first_[states_ + symbol]; }
  [[nodiscard]] bool symbol_starts_with(Symbol symbol, Symbol terminal) const {
    return first_.test(states_ + symbol, terminal);
  }

  /// The terminals that can come next at `state`, in its body or after it.
  [[nodiscard]] automata::Bits next(StateId state) const { return next_[state]; }
  [[nodiscard]] bool can_be_next(StateId state, Symbol terminal) const { return next_.test(state, terminal); }

 private:
  void find_nullable(const Network& network);

  std::size_t states_ = 0;
  std::vector<bool> nullable_;
  std::vector<bool> can_end_;
  automata::BitMatrix first_;
  automata::BitMatrix next_;
};

/// A row for each state and then each symbol: the terminals that it can start with, passing over only the symbols
/// that `skippable` marks.
[[nodiscard]] automata::BitMatrix first_sets(const Network& network, const std::vector<bool>& skippable);

}  // namespace ambilint
