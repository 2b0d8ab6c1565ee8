// What the general parser leaves behind: every way of reading the input, with shared parts held once.
#pragma once

#include <vector>

#include "analyzer/context_free/network/lr_automaton.h"

namespace ambilint {

struct Chart {
  /// A nonterminal called at one position.
  struct Frame {
    Symbol nonterminal;
    std::uint32_t begin;
    LrState lr_state;
  };
  /// A body read from its frame's position up to some later one.
  struct Item {
    std::uint32_t frame;
    StateId state;
    LrState lr_state;
    std::uint32_t first_link = kNone;
    std::uint32_t next_in_node = kNone;
  };
  /// One way to an item: an earlier item, and then a node or a symbol of the input.
  struct Link {
    std::uint32_t previous;
    std::uint32_t node;
    Symbol symbol;
    std::uint32_t next;
  };
  /// A nonterminal read over one span, by each of its accepting items.
  struct Node {
    std::uint32_t frame;
    std::uint32_t end;
    std::uint32_t first_item;
  };

  std::vector<Frame> frames;
  std::vector<Item> items;
  std::vector<Link> links;
  std::vector<Node> nodes;
  std::vector<std::uint32_t> roots;  ///< the nodes that span the input
  bool has_choice = false;           ///< false only if no part of the input was read in two ways
  std::uint32_t read = 0;            ///< how many symbols were a viable prefix
  std::vector<Symbol> expected;      ///< the terminals that can come next, if `Start::follow` left that open
};

}  // namespace ambilint
