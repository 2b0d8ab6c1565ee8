#include "analyzer/context_free/ambiguity/collector.h"

#include "analyzer/context_free/ambiguity/cause.h"
#include "analyzer/context_free/budgets.h"

namespace ambilint {
namespace {

/// A short input with many trees has as many rivals. In a long one they are mostly the products of a few choices.
std::uint32_t trees_compared(const Sentence& sentence) { return sentence.word.size() <= 4 ? 12 : 4; }

}  // namespace

bool Collector::writable(const Word& word, Budget& budget) {
  budget.spend(8 * word.size());
  const bool written = workbench_.write(word).has_value();
  met_unwritable_ = met_unwritable_ || !written;
  return written;
}

bool Collector::offer(const Sentence& sentence, Budget& budget) {
  std::vector<Derivation> trees;
  {
    BudgetShare share(budget, kStepsToConfirm);
    trees = workbench_.rival_trees(sentence, trees_compared(sentence), share);
  }
  for (std::size_t second = 1; second < trees.size(); ++second) {
    for (std::size_t first = 0; first < second && !full(); ++first) {
      budget.spend(trees[first].nodes.size());
      const ProductionPair conflict = first_conflict(trees[first], trees[second]);
      if (has(conflict)) continue;
      bool is_text = writable(sentence.word, budget);
      BudgetShare share(budget, examples_.empty() && is_text ? kStepsToShrinkFirst : kStepsToShrink);
      const auto still_shows = [&](const Sentence& smaller) -> std::optional<Example> {
        std::vector<Derivation> found = workbench_.rival_trees(smaller, trees_compared(smaller), share);
        for (std::size_t right = 1; right < found.size(); ++right) {
          for (std::size_t left = 0; left < right; ++left) {
            if (first_conflict(found[left], found[right]) != conflict) continue;
            const bool written = writable(smaller.word, share);
            if (is_text && !written) return std::nullopt;
            is_text = written;
            return Example{smaller, std::move(found[left]), std::move(found[right])};
          }
        }
        return std::nullopt;
      };
      Example example = shrink({sentence, trees[first], trees[second]}, workbench_.language(), still_shows, share);
      if (!is_text) return true;
      examples_.emplace(conflict, std::move(example));
    }
  }
  return !trees.empty();
}

}  // namespace ambilint
