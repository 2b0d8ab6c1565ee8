#include "analyzer/context_free/ambiguity/collector.h"

#include "analyzer/context_free/ambiguity/cause.h"
#include "analyzer/context_free/budgets.h"

namespace ambilint {
namespace {

/// A short input with many trees has as many rivals. In a long one they are mostly the products of a few choices.
std::uint32_t trees_compared(const Sentence& sentence) { return sentence.word.size() <= 4 ? 12 : 4; }

}  // namespace

bool Collector::writable(const Word& word, Budget& budget) {
  const bool written = workbench_.write(word).has_value();
  budget.spend((written ? 8 : 80) * word.size());  // it gives up only after trying other spellings
  met_unwritable_ = met_unwritable_ || !written;
  return written;
}

bool Collector::keep(Example found, std::uint64_t steps_to_shrink, Budget& budget) {
  const ProductionPair conflict = first_conflict(found.first, found.second);
  bool is_text = writable(found.sentence.word, budget);
  BudgetShare share(budget, examples_.empty() && is_text ? kStepsToShrinkFirst : steps_to_shrink);
  const auto still_shows = [&](const Sentence& smaller) -> std::optional<Example> {
    std::vector<Derivation> trees = workbench_.rival_trees(smaller, trees_compared(smaller), share);
    for (std::size_t right = 1; right < trees.size(); ++right) {
      for (std::size_t left = 0; left < right; ++left) {
        if (first_conflict(trees[left], trees[right]) != conflict) continue;
        const bool written = writable(smaller.word, share);
        if (is_text && !written) return std::nullopt;
        is_text = written;
        return Example{smaller, std::move(trees[left]), std::move(trees[right])};
      }
    }
    return std::nullopt;
  };
  if (steps_to_shrink > 0) found = shrink(std::move(found), workbench_.language(), still_shows, share);
  if (is_text) examples_.emplace(conflict, std::move(found));
  return is_text;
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
      if (has(first_conflict(trees[first], trees[second]))) continue;
      if (!keep({sentence, trees[first], trees[second]}, kStepsToShrink, budget)) return true;
    }
  }
  return !trees.empty();
}

}  // namespace ambilint
