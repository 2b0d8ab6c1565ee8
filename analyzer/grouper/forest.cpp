#include "analyzer/grouper/forest.h"

#include <algorithm>

namespace ambilint::grouper {
namespace {

constexpr std::uint64_t kStepsToBegin = 30;
constexpr std::uint64_t kStepsPerNodeOfASpan = 3;

/// The shortest span comes first, since the longer ones are made from it.
bool comes_later(const Forest::Node& first, const Forest::Node& second) {
  return std::pair(first.begin, first.token) < std::pair(second.begin, second.token);
}

}  // namespace

Forest::Forest(const GrouperSpec& spec, Sequence sequence, const Setting& setting, automata::Budget& budget)
    : spec_(spec), sequence_(std::move(sequence)), setting_(setting), budget_(budget) {
  budget_.spend(kStepsToBegin + sequence_.size());
  nodes_.reserve(sequence_.size() + 4);
  operands_.reserve(sequence_.size() + 4);
  first_left_.resize(sequence_.size() + 1);
  operators_before_.resize(sequence_.size() + 1);
  for (; at_ < sequence_.size(); ++at_) {
    const Label token = sequence_[at_];
    if (!fits(token) || !read(token)) return;
    first_left_[at_ + 1] = left_operands_.size();
    operators_before_[at_ + 1] = operators_before_[at_] + (token <= spec_.group() ? 1 : 0);
  }
  if (fits(kNone)) whole_ = end_operand(setting_.after, true);
}

bool Forest::fits(Label token) const {
  if (token == kNone || token == kClose) return !ending_.empty() && open_.empty() == (token == kNone);
  return ending_.empty() != (token < spec_.group() && spec_.operators[token].has_left);
}

bool Forest::read(Label token) {
  if (token == kOpen) {
    open_.push_back(at_);
  } else if (token == kClose) {
    const OperandId inside = end_operand(kNone, true);
    if (inside == kNone) return false;
    ending_ = {{open_.back(), open_.back(), kNone, inside}};
    open_.pop_back();
  } else if (ending_.empty()) {
    if (token == spec_.group() || !spec_.operators[token].has_right) ending_ = {{at_, at_}};
  } else {
    end_operand(token, false);
    first_left_[at_ + 1] = left_operands_.size();
    if (first_left_[at_ + 1] == first_left_[at_]) return false;
    ending_.clear();
    if (!spec_.operators[token].has_right) complete(ending_, at_, kNone);
  }
  return !budget_.exhausted();
}

/// Adds a node for each left operand that the operator at `token` may have.
void Forest::complete(std::vector<Node>& nodes, std::uint32_t token, OperandId right) const {
  if (!spec_.operators[sequence_[token]].has_left) nodes.push_back({token, token, kNone, right});
  for (std::uint32_t at = first_left_[token]; at < first_left_[token + 1]; ++at) {
    nodes.push_back({operands_[left_operands_[at]].begin, token, left_operands_[at], right});
  }
}

/// Gives each operand that ends here to the neighbours that admit it. If `closing`, no operator follows within the
/// sequence or group, and the result is the whole of it.
Forest::OperandId Forest::end_operand(Label after, bool closing) {
  OperandId outermost = kNone;
  heap_ = ending_;
  std::ranges::make_heap(heap_, comes_later);
  while (!heap_.empty() && !budget_.exhausted()) {
    const std::uint32_t begin = heap_.front().begin;
    for (same_span_.clear(); !heap_.empty() && heap_.front().begin == begin; heap_.pop_back()) {
      std::ranges::pop_heap(heap_, comes_later);
      same_span_.push_back(heap_.back());
    }
    budget_.spend(kStepsPerNodeOfASpan * same_span_.size());
    const bool is_first = begin == 0 || sequence_[begin - 1] == kOpen;
    const Label before = begin == 0 ? setting_.before : is_first ? kNone : sequence_[begin - 1];
    if (!closing) {
      if (const OperandId id = add_operand({before, after, Setting::Owner::After}); id != kNone) {
        left_operands_.push_back(id);
      }
    } else if (is_first) {
      outermost = add_operand(begin == 0 ? setting_ : Setting());
    }
    if (const OperandId id = is_first ? kNone : add_operand({before, after, Setting::Owner::Before}); id != kNone) {
      const std::size_t known = heap_.size();
      complete(heap_, begin - 1, id);
      for (std::size_t size = known + 1; size <= heap_.size(); ++size) {
        std::push_heap(heap_.begin(), heap_.begin() + size, comes_later);
      }
    }
  }
  return outermost;
}

Forest::OperandId Forest::add_operand(const Setting& setting) {
  const auto first = static_cast<std::uint32_t>(nodes_.size());
  std::uint32_t trees = 0;
  for (const Node& node : same_span_) {
    if (!spec_.admits(setting, std::min(sequence_[node.token], spec_.group()))) continue;
    nodes_.push_back(node);
    trees = std::min(kMostCounted, trees + trees_under(node));
  }
  if (trees == 0) return kNone;
  operands_.push_back(
      {same_span_.front().begin, at_, setting, first, static_cast<std::uint32_t>(nodes_.size()), trees});
  return operands_.size() - 1;
}

std::uint32_t Forest::trees_under(const Node& top) const {
  return std::min(kMostCounted, (top.left == kNone ? 1 : operands_[top.left].trees) *
                                    (top.right == kNone ? 1 : operands_[top.right].trees));
}

std::span<const Forest::Node> Forest::tops(OperandId id) const {
  return std::span(nodes_).subspan(operands_[id].first_node, operands_[id].end_node - operands_[id].first_node);
}

std::pair<const Forest::Node*, std::uint32_t> Forest::choose(OperandId id, std::uint32_t index) const {
  const Node* top = tops(id).data();
  for (; index >= trees_under(*top); ++top) index -= trees_under(*top);
  return {top, index};
}

OperatorTree Forest::tree(OperandId id, std::uint32_t index, Enclosed* enclosed) const {
  const auto [top, rest] = choose(id, index);
  return tree(id, *top, rest, enclosed);
}

OperatorTree Forest::tree(OperandId id, const Node& top, std::uint32_t index, Enclosed* enclosed) const {
  const std::uint32_t offset = operators_before_[operands_[id].begin];
  OperatorTree tree;
  tree.nodes.resize(operators_before_[operands_[id].end] - offset);
  if (enclosed != nullptr) enclosed->assign(tree.nodes.size(), false);
  budget_.spend(tree.nodes.size());
  using Choice = std::pair<const Node*, std::uint32_t>;
  for (std::vector<std::pair<Choice, std::uint32_t*>> pending = {{{&top, index}, &tree.root}}; !pending.empty();) {
    auto [choice, link] = pending.back();
    pending.pop_back();
    const bool is_group = sequence_[choice.first->token] == kOpen;
    while (sequence_[choice.first->token] == kOpen) choice = choose(choice.first->right, choice.second);
    auto [node, rest] = choice;
    *link = operators_before_[node->token] - offset;
    if (enclosed != nullptr) (*enclosed)[*link] = is_group;
    OperatorTree::Node& made = tree.nodes[*link];
    made.label = sequence_[node->token];
    if (node->left != kNone) {
      pending.emplace_back(choose(node->left, rest % operands_[node->left].trees), &made.left);
      rest /= operands_[node->left].trees;
    }
    if (node->right != kNone) pending.emplace_back(choose(node->right, rest), &made.right);
  }
  return tree;
}

std::vector<Forest::OperandId> Forest::ambiguous_places() const {
  std::vector<OperandId> places;
  for (std::vector<OperandId> pending = {whole_}; !pending.empty();) {
    const OperandId id = pending.back();
    pending.pop_back();
    if (id == kNone || operands_[id].trees == 1) continue;
    if (tops(id).size() > 1) {
      places.push_back(id);
    } else {
      pending.insert(pending.end(), {tops(id).front().right, tops(id).front().left});
    }
  }
  return places;
}

bool Forest::stopped_by_grouping() const { return fits(at_ < sequence_.size() ? sequence_[at_] : kNone); }

Sequence Forest::expected() {
  Sequence candidates;
  for (Label label = 0; label < spec_.group(); ++label) candidates.push_back(label);
  candidates.insert(candidates.end(), {kOpen, kClose, kNone});
  const std::array sizes = {nodes_.size(), operands_.size(), left_operands_.size()};
  std::erase_if(candidates, [&](Label token) {
    if (!fits(token)) return true;
    if (ending_.empty()) return false;
    const bool closing = token > spec_.group();
    const bool taken = end_operand(closing ? kNone : token, closing) != kNone || left_operands_.size() > sizes[2];
    nodes_.resize(sizes[0]);
    operands_.resize(sizes[1]);
    left_operands_.resize(sizes[2]);
    return !taken && !budget_.exhausted();
  });
  return candidates;
}

}  // namespace ambilint::grouper
