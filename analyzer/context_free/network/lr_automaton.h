// The LR(0) automaton of a network with its LALR(1) lookaheads.
//
// It is kept as a graph of items, along which lookaheads flow. Walking that graph backwards tells how a state can be
// reached with a given lookahead, which is what the LR(1) test and the search from a conflict need.
#pragma once

#include <optional>

#include "analyzer/context_free/network/lookahead.h"

namespace ambilint {

using LrState = std::uint32_t;
using NodeId = std::uint32_t;

/// A state of the network as an item of an LR state.
struct LrItem {
  NodeId node = kNone;
  StateId state = kNone;
  auto operator<=>(const LrItem&) const = default;
};

struct LrAutomaton {
  /// A kernel item, or all the start items of one predicted nonterminal.
  struct Node {
    LrState lr_state;
    StateId item = kNone;
    Symbol predicted = kNone;
  };
  struct Caller {
    LrItem from;
    StateId target;
  };
  struct State {
    Symbol entered_by = kNone;
    NodeId first_kernel = 0;
    NodeId end_kernel = 0;
    std::vector<Edge> moves;
    std::vector<LrItem> reductions;
  };
  /// Two items that one symbol takes to the same item: where their production began is then in doubt.
  struct Convergence {
    LrItem first;
    LrItem second;
    NodeId target;
  };

  std::vector<State> states;  ///< the first ones are initial, one for each entry
  std::vector<Node> nodes;
  automata::Graph inherits;                  ///< whose lookaheads a node has too; for a kernel item, its predecessors
  std::vector<std::vector<Caller>> callers;  ///< for a predicted nonterminal
  automata::BitMatrix lookaheads;
  std::vector<Convergence> convergences;
  bool split = false;  ///< some LR(0) state has several copies

  [[nodiscard]] bool is_kernel(NodeId node) const { return nodes[node].item != kNone; }
  /// `kNone` if there is no such move.
  [[nodiscard]] LrState move(LrState from, Symbol symbol) const;
};

/// Nothing if `budget` runs out.
[[nodiscard]] std::optional<LrAutomaton> build_lr_automaton(const Network& network, const Lookahead& lookahead,
                                                            Budget& budget);

/// `lalr` with its states split wherever the `telling` lookaheads of their kernel items differ. If every terminal is
/// telling, that is the canonical LR(1) automaton.
[[nodiscard]] std::optional<LrAutomaton> split_lr_automaton(const Network& network, const Lookahead& lookahead,
                                                            const LrAutomaton& lalr, const automata::BitMatrix& telling,
                                                            Budget& budget);

}  // namespace ambilint
