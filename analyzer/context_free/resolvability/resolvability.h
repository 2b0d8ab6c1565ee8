// Decides whether every tree has an input that parses as it alone.
//
// To prove it, each tree gets one spelling, and the product shows that no spelled input has a rival. A rival is only a
// candidate against it, since fewer pairs may shut that rival out: the dynamic check has the last word.
#pragma once

#include <set>

#include "analyzer/context_free/resolvability/speller.h"
#include "analyzer/grammar/grammar.h"

namespace ambilint {

/// A tree that cannot be written (`example.first`), and the rival that it always has.
struct Unwritable {
  Example example;
  ProductionId production;  ///< at the top of the part that cannot be written
  ProductionId rival;       ///< what that part is also read with
  ProductionId part;        ///< the topmost in it that the rival lacks
};

/// Keeps one small unwritable tree for each pair of productions.
class UnwritableTrees {
 public:
  UnwritableTrees(Workbench& workbench, std::size_t most) : speller_(workbench), most_(most) {}

  /// Puts each tree of `sentence` to the dynamic check.
  void examine(const Sentence& sentence, Budget& budget);
  /// Takes the dynamic check's `evidence` as it is, for when there were no steps left to make it smaller.
  void keep(Example evidence);
  /// The tree of `sentence` that has the most parentheses and another, if it has two.
  [[nodiscard]] std::optional<Unwritable> rivalled(const Sentence& sentence, Budget& budget);
  [[nodiscard]] bool full() const { return found_.size() >= most_; }
  [[nodiscard]] const std::vector<Unwritable>& found() const { return found_; }

 private:
  [[nodiscard]] std::vector<Unwritable> unwritable_trees(const Sentence& sentence, bool new_only, Budget& budget);

  Speller speller_;
  std::size_t most_;
  std::vector<Unwritable> found_;
  std::set<std::pair<ProductionId, ProductionId>> known_;
};

struct Resolvability {
  bool proved = false;
  std::set<ProductionId> in_doubt;  ///< where the fullest spelling may have a rival
  /// Trees that do have one in that spelling, one for each pair of productions. They stand in the way of the proof.
  std::vector<Unwritable> rivalled;
  RuleId nesting =
      kNone;  ///< one that nests in itself outside brackets, so that the product may see rivals that are none
  bool out_of_budget = false;
  std::uint64_t steps = 0;
};

/// Adds what it finds to `trees`. Its methods are `vpda` and `random-search`.
[[nodiscard]] Resolvability decide_resolvability(const CheckContext& context, const Language& language,
                                                 UnwritableTrees& trees, const automata::Cancellation& cancellation);

}  // namespace ambilint
