#include "analyzer/context_free/parser/shrink.h"

namespace ambilint {
namespace {

constexpr std::size_t kMostChildrenDropped = 6;
constexpr std::size_t kMostDescendantsTried = 3;
constexpr std::size_t kMostContextsTried = 6;

class Candidates {
 public:
  Candidates(const Language& language, const Sentence& sentence, Budget& budget)
      : language_(language), sentence_(sentence), budget_(budget), limit_(cost_of(sentence.word)) {}

  void add_from(const Derivation& tree, std::uint32_t focus) {
    const std::vector<std::uint32_t> parents = tree.parents();
    for (std::size_t tried = 0; focus != kNone && tried < kMostContextsTried; focus = parents[focus], ++tried) {
      move_to_shortest_context(tree[focus]);
    }
    for (std::uint32_t node = 0; node < tree.nodes.size() && budget_.spend(); ++node) {
      if (tree[node].is_leaf() || tree[node].begin == tree[node].end) continue;
      if (const std::optional<Word> shortest = language_.certain.expand({&tree[node].symbol, 1}, budget_)) {
        replace(tree[node].begin, tree[node].end, *shortest);
      }
      hoist_descendants(tree, node);
      drop_children(tree, node);
    }
  }

  /// Cheapest first.
  std::vector<std::pair<Cost, Sentence>> take() {
    std::ranges::stable_sort(found_, {}, &std::pair<Cost, Sentence>::first);
    return std::move(found_);
  }

 private:
  [[nodiscard]] Cost cost_of(const Word& word) const {
    Cost cost = 0;
    for (const Symbol terminal : word) cost = add_costs(cost, language_.certain.of_symbol(terminal));
    return cost;
  }
  [[nodiscard]] std::span<const Symbol> text_of(const Derivation::Node& node) const {
    return std::span(sentence_.word).subspan(node.begin, node.end - node.begin);
  }

  void add(Sentence sentence) {
    budget_.spend(1 + sentence.word.size() / 8);
    if (const Cost cost = cost_of(sentence.word); cost < limit_) found_.emplace_back(cost, std::move(sentence));
  }
  void replace(std::uint32_t begin, std::uint32_t end, std::span<const Symbol> text) {
    Word word = sentence_.word;
    word.insert(word.erase(word.begin() + begin, word.begin() + end), text.begin(), text.end());
    add({sentence_.entry, std::move(word)});
  }

  void move_to_shortest_context(const Derivation::Node& node) {
    const StateId start = language_.network.bodies[node.body].start;
    if (!language_.certain.used(start)) return;
    const Context context = language_.certain.context_of(start, budget_);
    if (std::optional<Word> word = language_.certain.expand(context.around(text_of(node)), budget_)) {
      add({context.entry, std::move(*word)});
    }
  }

  void hoist_descendants(const Derivation& tree, std::uint32_t node) {
    std::size_t tried = 0;
    for (std::uint32_t inner = node + 1; inner < tree[node].after && tried < kMostDescendantsTried;) {
      if (tree[inner].rule != tree[node].rule) {
        ++inner;
        continue;
      }
      replace(tree[node].begin, tree[node].end, text_of(tree[inner]));
      ++tried;
      inner = tree[inner].after;
    }
  }

  void drop_children(const Derivation& tree, std::uint32_t node) {
    const Network& network = language_.network;
    const std::vector<std::uint32_t> children = tree.children(node);
    StateId before = network.bodies[tree[node].body].start;
    for (std::size_t first = 0; first < children.size() && before != kNone; ++first) {
      for (std::size_t end = first + 1; end <= std::min(children.size(), first + kMostChildrenDropped); ++end) {
        StateId state = before;
        for (std::size_t at = end; at < children.size() && state != kNone; ++at) {
          state = network.step(state, tree[children[at]].symbol);
        }
        if (state == kNone || !network.accepting(state)) continue;
        replace(tree[children[first]].begin, tree[children[end - 1]].end, {});
      }
      before = network.step(before, tree[children[first]].symbol);
    }
  }

  const Language& language_;
  const Sentence& sentence_;
  Budget& budget_;
  Cost limit_;
  std::vector<std::pair<Cost, Sentence>> found_;
};

}  // namespace

Example shrink(Example example, const Language& language, const StillShows& still_shows, Budget& budget) {
  automata::ListInterner tried;
  for (bool smaller = true; smaller && !budget.exhausted();) {
    smaller = false;
    Candidates candidates(language, example.sentence, budget);
    const std::uint32_t focus = first_difference(example.first, example.second);
    candidates.add_from(example.first, focus);
    candidates.add_from(example.second, focus);
    for (const auto& [cost, sentence] : candidates.take()) {
      if (budget.exhausted()) break;
      Word key = sentence.word;
      key.push_back(sentence.entry);
      if (!tried.intern(key).second) continue;
      if (std::optional<Example> better = still_shows(sentence)) {
        example = std::move(*better);
        smaller = true;
        break;
      }
    }
  }
  return example;
}

}  // namespace ambilint
