#include "analyzer/grouper/forks.h"

#include <algorithm>
#include <set>
#include <utility>

#include "analyzer/grouper/forest.h"

namespace ambilint::grouper {
namespace {

constexpr std::size_t kLongestPhrase = 30;
constexpr std::size_t kMostForks = 100'000;
constexpr std::uint32_t kOperandsTried = 4;
constexpr std::uint32_t kTreesAtAFork = 16;

std::uint32_t operators_in(const Sequence& sequence) {
  return std::ranges::count_if(sequence, [](Label token) { return token != kOpen && token != kClose; });
}

/// Whether what stands between two nodes is an operand of `owner`, which is one of them.
bool takes_all_between(const OperatorTree& tree, std::uint32_t owner, std::uint32_t other) {
  const bool rightwards = owner < other;
  std::uint32_t edge = owner;
  for (std::uint32_t next = owner; next != kNone; next = rightwards ? tree.nodes[next].right : tree.nodes[next].left) {
    edge = next;
  }
  return edge == (rightwards ? other - 1 : other + 1);
}

}  // namespace

Forks::Forks(const GrouperSpec& spec, automata::Budget& budget) : spec_(spec), phrases_(spec.group() + 1) {
  find_phrases(budget);
  knows_usable_ = !budget.exhausted();
  for (const Label first : usable_) {
    if (first == spec.group() || !spec.operators[first].has_right) continue;
    if (found_.size() > kMostForks || !budget.spend(1 + usable_.size() / 16)) return;
    for (const Label second : usable_) {
      if (second == spec.group() || spec.bind(first, second) != Direction::Either || !spec.operators[second].has_left) {
        continue;
      }
      const auto shared = std::ranges::find_if(usable_, [&](Label label) {
        return spec.operators[first].right.labels[label] && spec.operators[second].left.labels[label];
      });
      if (shared != usable_.end()) found_.emplace_back(first, second);
      if (!budget.spend(1 + (shared - usable_.begin()) / 16)) return;
    }
  }
  complete_ = !budget.exhausted();
}

/// Dijkstra's algorithm, as Knuth extended it to grammars.
void Forks::find_phrases(automata::Budget& budget) {
  std::set<std::pair<std::size_t, Label>> queue;
  const auto offer = [&](Label label) {
    Phrase& phrase = phrases_[label];
    bool too_long = false;
    const auto append = [&](Label operand) {
      if (operand == kNone) return;
      too_long = too_long || phrases_[operand].sequence.empty();
      phrase.sequence.insert(phrase.sequence.end(), phrases_[operand].sequence.begin(),
                             phrases_[operand].sequence.end());
    };
    append(phrase.left);
    phrase.sequence.push_back(label == spec_.group() ? kOpen : label);
    append(phrase.right);
    if (label == spec_.group()) phrase.sequence.push_back(kClose);
    if (too_long || phrase.sequence.size() > kLongestPhrase) phrase.sequence.clear();
    queue.emplace(phrase.sequence.empty() ? SIZE_MAX : phrase.sequence.size(), label);
  };
  std::vector<Label> waiting;
  for (Label label = 0; label <= spec_.group(); ++label) {
    if (label < spec_.group() && !spec_.operators[label].has_left && !spec_.operators[label].has_right) {
      offer(label);
    } else {
      waiting.push_back(label);
    }
  }
  while (!queue.empty() && budget.spend(1 + waiting.size() / 8)) {
    const Label done = usable_.emplace_back(queue.extract(queue.begin()).value().second);
    std::erase_if(waiting, [&](Label label) {
      Phrase& phrase = phrases_[label];
      const Operator* parent = label == spec_.group() ? nullptr : &spec_.operators[label];
      if (phrase.left == kNone && parent != nullptr && parent->left.labels[done]) phrase.left = done;
      if (phrase.right == kNone && (parent == nullptr ? spec_.root : parent->right).labels[done]) phrase.right = done;
      const bool ready = (phrase.left != kNone || parent == nullptr || !parent->has_left) &&
                         (phrase.right != kNone || (parent != nullptr && !parent->has_right));
      if (ready) offer(label);
      return ready;
    });
  }
}

/// `inner` with `outer` next to it, and beyond that its shortest other operand.
std::optional<Sequence> Forks::around(const Sequence& inner, Label outer, bool on_left) const {
  if (outer == spec_.group() || phrases_[outer].sequence.empty()) return std::nullopt;
  if (!(on_left ? spec_.operators[outer].has_right : spec_.operators[outer].has_left)) return std::nullopt;
  const Label operand = on_left ? phrases_[outer].left : phrases_[outer].right;
  Sequence piece = operand == kNone ? Sequence() : phrases_[operand].sequence;
  piece.insert(on_left ? piece.end() : piece.begin(), outer);
  piece.insert(on_left ? piece.end() : piece.begin(), inner.begin(), inner.end());
  return piece;
}

/// The fork's operators are the nodes `first_at` and `second_at` of the sequence's trees.
std::optional<ForkExample> Forks::in_context(const Sequence& sequence, std::uint32_t first_at, std::uint32_t second_at,
                                             std::uint32_t context, automata::Budget& budget) const {
  if (context == 0) {
    const Forest forest(spec_, sequence, {}, budget);
    if (budget.exhausted() || forest.tree_count() < 2) return std::nullopt;
    ForkExample example{sequence};
    for (std::uint32_t index = 0; index < std::min(forest.tree_count(), kTreesAtAFork); ++index) {
      OperatorTree tree = forest.tree(forest.whole(), index);
      if (example.trees[0].nodes.empty() && takes_all_between(tree, first_at, second_at)) {
        example.trees[0] = std::move(tree);
      } else if (example.trees[1].nodes.empty() && takes_all_between(tree, second_at, first_at)) {
        example.trees[1] = std::move(tree);
      }
      if (!example.trees[0].nodes.empty() && !example.trees[1].nodes.empty()) return example;
    }
    return std::nullopt;
  }
  for (const Label outer : usable_) {
    for (const bool on_left : {true, false}) {
      if (!budget.spend()) return std::nullopt;
      const std::optional<Sequence> longer = around(sequence, outer, on_left);
      if (!longer) continue;
      const std::uint32_t shift = on_left ? operators_in(*longer) - operators_in(sequence) : 0;
      if (auto example = in_context(*longer, first_at + shift, second_at + shift, context - 1, budget)) return example;
    }
  }
  return std::nullopt;
}

std::optional<ForkExample> Forks::example(const Fork& fork, std::uint32_t context, automata::Budget& budget) const {
  const auto [first, second] = fork;
  std::uint32_t tried = 0;
  bool atom_tried = false;
  for (const Label label : usable_) {
    if (!spec_.operators[first].right.labels[label] || !spec_.operators[second].left.labels[label]) continue;
    const Sequence& operand = phrases_[label].sequence;
    // Between these two, one atom is as good as another.
    if (operand.size() == 1 && std::exchange(atom_tried, true)) continue;
    if (operand.empty() || ++tried > kOperandsTried || budget.exhausted()) break;
    const std::optional<Sequence> beginning = around(operand, first, true);
    const std::optional<Sequence> whole = beginning ? around(*beginning, second, false) : std::nullopt;
    if (!whole) break;
    const std::uint32_t second_at = operators_in(*beginning);
    if (auto found = in_context(*whole, second_at - operators_in(operand) - 1, second_at, context, budget))
      return found;
  }
  return std::nullopt;
}

}  // namespace ambilint::grouper
