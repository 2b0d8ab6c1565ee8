// What a parser has left to match, as a stack of frames. Equal stacks have equal ids, and share their tails.
#pragma once

#include "analyzer/peg/proofs/surroundings.h"
#include "automata/interner.h"

namespace ambilint::peg {

using StackId = std::uint32_t;

enum class Step : std::uint8_t {
  // The bottom of a stack.
  Anything,
  Unknown,
  End,       ///< of the input
  Return,    ///< from rule `subject`, to a caller that is still to be chosen
  Anywhere,  ///< the same, where the caller was known and has been forgotten
  // What stands on it.
  Match,        ///< node `subject`: characters, a choice, a predicate, or something opaque
  Call,         ///< rule `subject`
  Items,        ///< node `subject`, and the rest of its sequence
  Rounds,       ///< repetition `subject`, after `count` rounds
  AnyRounds,    ///< the body of repetition `subject`, any number of times
  Alternative,  ///< node `subject`, where the alternatives before it fail
  Require,      ///< condition `subject` holds here
  Mark,         ///< the same, at the place that a walk is about; no implicit blanks are skipped here if `count` is 1
};

struct Frame {
  Step step;
  std::uint32_t subject = 0;
  std::uint32_t count = 0;
  StackId rest = 0;
};

class Stacks {
 public:
  static constexpr StackId kAnything = 0;
  static constexpr StackId kUnknown = 1;
  static constexpr StackId kEnd = 2;

  Stacks(const Facts& facts, const Surroundings& surroundings, automata::Budget& budget);

  [[nodiscard]] Frame top(StackId id) const;
  /// The reference lasts until the next push.
  [[nodiscard]] const Summary& operator[](StackId id) const { return summaries_[id]; }
  [[nodiscard]] bool has_mark(StackId id) const { return marked_[id]; }

  /// What cannot fail is left out above `kAnything`.
  StackId push(Frame frame);
  StackId push_node(NodeId id, StackId rest);
  /// The stack that an `Items` frame stands for, with its first item apart.
  StackId split_items(const Frame& items);
  /// The body of a `Rounds` frame, and the rounds that remain after it.
  StackId next_round(const Frame& rounds);
  /// What follows `id` in its rule, then `rest`. Where it matters, `id` is in the first round of a repetition or, if
  /// `any_round`, in an unknown one. Within a predicate it is what follows in the predicate, then anything.
  StackId after(NodeId id, StackId rest, bool any_round);
  /// How often the top frame recurs below: the depth of a recursion.
  [[nodiscard]] std::uint32_t recurrences(StackId id) const;

 private:
  StackId push_items(NodeId first, StackId rest);
  [[nodiscard]] Summary summary_of(const Frame& frame) const;

  const Facts& facts_;
  const Surroundings& surroundings_;
  const Program& program_;
  automata::Budget& budget_;
  automata::TupleInterner<3> frames_;
  std::vector<Summary> summaries_;
  std::vector<bool> marked_;
};

}  // namespace ambilint::peg
