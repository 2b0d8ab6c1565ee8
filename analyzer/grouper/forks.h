// Forks: pairs of operators between which some operand may go either way.
//
// Leftmost grouping has a choice nowhere else, so a specification without a fork is unambiguous. A fork may still be
// harmless, if one of its ways always fails later; only an example, which the forest confirms, shows that it is not.
#pragma once

#include <optional>

#include "analyzer/grouper/operator_tree.h"
#include "automata/budget.h"

namespace ambilint::grouper {

using Fork = std::pair<Label, Label>;

/// A whole input with two trees: in the first an operand goes to the fork's first operator, in the second to the other.
struct ForkExample {
  Sequence sequence;
  std::array<OperatorTree, 2> trees;
};

class Forks {
 public:
  Forks(const GrouperSpec& spec, automata::Budget& budget);

  [[nodiscard]] const std::vector<Fork>& found() const { return found_; }
  /// The labels that have a tree by the sets alone, shortest first. Only if `knows_usable()` are they all there.
  [[nodiscard]] const std::vector<Label>& usable() const { return usable_; }
  [[nodiscard]] bool knows_usable() const { return knows_usable_; }
  /// Whether it is proved that there is no fork.
  [[nodiscard]] bool none() const { return complete_ && found_.empty(); }

  /// Puts the shortest operands round the fork, and `context` more operators outside them.
  [[nodiscard]] std::optional<ForkExample> example(const Fork& fork, std::uint32_t context,
                                                   automata::Budget& budget) const;

 private:
  /// A shortest sequence with some label at its top, by the sets alone.
  struct Phrase {
    Label left = kNone;
    Label right = kNone;
    Sequence sequence;  ///< empty if it is too long for an example
  };

  void find_phrases(automata::Budget& budget);
  [[nodiscard]] std::optional<Sequence> around(const Sequence& inner, Label outer, bool on_left) const;
  [[nodiscard]] std::optional<ForkExample> in_context(const Sequence& sequence, std::uint32_t first_at,
                                                      std::uint32_t second_at, std::uint32_t context,
                                                      automata::Budget& budget) const;

  const GrouperSpec& spec_;
  std::vector<Phrase> phrases_;
  std::vector<Label> usable_;
  bool knows_usable_ = false;
  std::vector<Fork> found_;
  bool complete_ = false;
};

}  // namespace ambilint::grouper
