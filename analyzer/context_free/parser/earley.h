// A general parser: Earley's algorithm on the network, with one terminal of lookahead.
//
// Cubic at worst and linear on LR(1) grammars. Right recursion stays linear since, on long inputs, a nonterminal is
// completed only if the next terminal can follow that very call.
#pragma once

#include "analyzer/context_free/network/lr_table.h"
#include "analyzer/context_free/parser/chart.h"
#include "automata/interner.h"

namespace ambilint {

struct Input {
  /// Nonterminals may stand among them as if they were tokens.
  Word symbols;
  /// Empty, or for each symbol a terminal that it starts with; `kNone` if it has none.
  Word first_terminals;
  /// Empty, or for each symbol the other terminals that its text may be.
  std::vector<Word> alternatives;
};

/// Holds a parse to one action of an LR parser, whose stack is the symbols before `position`. `kMark` stands there in
/// the input, and so in the tree.
struct FirstAction {
  static constexpr Symbol kMark = kNone - 1;

  std::uint32_t position = 0;
  StateId item = kNone;
  bool reduces = false;  ///< or else `item` goes on, and nothing ends before the next terminal
};

struct Start {
  std::vector<Symbol> roots;
  LrState lr_state = 0;
  Symbol follow = kEndOfInput;  ///< what comes after the input; `kNone` for anything
  bool conditional_bodies = true;
  std::optional<FirstAction> first_action;

  [[nodiscard]] static Start of_entry(const Network& network, std::uint32_t entry) {
    return {.roots = network.roots_of(network.entries[entry]), .lr_state = entry};
  }
};

/// Keeps its memory from one input to the next.
class EarleyParser {
 public:
  /// With a `table`, only the trees that survive its precedence are built.
  EarleyParser(const Network& network, const Lookahead& lookahead, const LrTable* table);

  /// Null if `budget` runs out. The chart lasts until the next call.
  [[nodiscard]] const Chart* parse(const Input& input, const Start& start, Budget& budget);

 private:
  struct Waiter {
    std::uint32_t item;
    StateId target;
    std::uint32_t next;
  };
  struct FrameWork {
    std::uint32_t first_waiter = kNone;
    std::uint32_t latest_node = kNone;
  };
  struct Scan {
    std::uint32_t item;
    Edge edge;
  };

  void look_at(std::uint32_t position);
  [[nodiscard]] bool viable(StateId state) const;
  [[nodiscard]] bool may_start(Symbol nonterminal) const;
  void process(std::uint32_t item);
  void scan(std::uint32_t item, Symbol symbol);
  [[nodiscard]] bool may_complete() const;
  std::uint32_t call(Symbol nonterminal, LrState lr_state);
  [[nodiscard]] const std::vector<BodyId>& bodies_to_try(Symbol nonterminal);
  void complete(std::uint32_t item);
  void advance(std::uint32_t item, Edge edge, std::uint32_t node);
  [[nodiscard]] bool can_follow(std::uint32_t frame, Symbol terminal);

  const Network& network_;
  const Lookahead& lookahead_;
  const LrTable* table_;

  const Input* input_ = nullptr;
  const Start* start_ = nullptr;
  Budget* budget_ = nullptr;
  Chart chart_;
  std::vector<FrameWork> frame_work_;
  std::vector<Waiter> waiters_;
  std::vector<Scan> scans_;

  std::uint32_t position_ = 0;
  Word next_terminals_;  ///< empty for anything
  automata::TupleInterner<3> items_here_;
  std::vector<std::uint32_t> item_of_key_;
  std::vector<std::uint32_t> latest_frame_;   ///< for each nonterminal
  std::vector<std::uint32_t> earlier_frame_;  ///< for each frame, the one before of its nonterminal

  automata::TupleInterner<2> predictions_;
  std::vector<std::vector<BodyId>> predicted_bodies_;
  automata::TupleInterner<2> follow_questions_;
  std::vector<std::uint8_t> follow_answers_;
};

}  // namespace ambilint
