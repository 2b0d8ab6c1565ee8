// The noncanonical unambiguity test (Schmitz, "Conservative Ambiguity Detection in Context-Free Grammars", 2007).
//
// Two walkers take a conflict both ways and go on over the item automaton, each deriving and reducing on its own but
// reading the same symbols. If they cannot both reach the end, the conflict only needs more lookahead. What gives the
// test its power is that a span which both trees read as one nonterminal is shifted whole: two walkers that entered one
// nonterminal at the same place are twins, and may not leave it at the same place. The cost is quadratic in the places
// that a walker can be in.
#pragma once

#include "analyzer/context_free/ambiguity/conflicts.h"
#include "analyzer/context_free/ambiguity/walker_stacks.h"

namespace ambilint {

class NoncanonicalTest {
 public:
  NoncanonicalTest(const Language& language, StackPrecision precision);

  /// True only if no input can be parsed to its end on both sides of `conflict`.
  [[nodiscard]] bool harmless(const Conflict& conflict, Budget& budget);

 private:
  using Place = WalkerStacks::Place;
  /// Between two shifts the walkers take turns, so that each interleaving is seen once.
  enum Turn : std::uint8_t { kFirstReduces, kSecondReduces, kFirstDerives, kSecondDerives };
  struct Pair {
    Place first;
    Place second;
    Turn turn = kFirstReduces;
    bool twins = false;
    bool second_stays = false;        ///< it may not reduce before the next shift
    bool second_shifts = false;       ///< nor pass over an empty nonterminal: it is the shifting side of the conflict
    bool first_derived = false;       ///< since the last shift
    bool second_derived = false;      ///< since the last shift
    std::uint32_t terminals = kNone;  ///< of the conflict, until the first shift
  };
  enum class Fate : std::uint8_t { Unseen, Queued, Dead, Alive };
  struct Visit {
    std::uint32_t id;
    std::uint32_t parent;
    Pair pair;
  };

  void start_at(const Conflict& conflict, const Conflict::Site& site);
  [[nodiscard]] bool can_read_alike(const Pair& pair) const;
  void reach(const Pair& pair);
  void step(const Pair& pair);
  void reduce(const Pair& pair, Place Pair::* walker);
  void derive(const Pair& pair, Place Pair::* walker);
  void pass_empty(const Pair& pair, Place Pair::* walker);
  void shift(const Pair& pair);

  const Language& language_;
  const Network& network_;
  const Lookahead& lookahead_;
  WalkerStacks stacks_;
  Budget* budget_ = nullptr;
  automata::TupleInterner<6> pairs_;
  std::vector<Fate> fates_;
  automata::ListInterner terminal_set_ids_;
  std::vector<std::vector<std::uint64_t>> terminal_sets_;
  std::vector<Visit> visits_;
  std::uint32_t current_ = kNone;
  bool reached_end_ = false;
};

}  // namespace ambilint
