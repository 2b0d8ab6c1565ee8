// Groups a sequence by the rules of Figure 7 of "Statically Resolvable Ambiguity", in every way at once.
//
// It works from left to right, as the paper's leftmost semantics does (Lemma 4.6). Where an operand ends it goes to the
// operator before it, to the one after it, or to both; all that is read over one span is then shared. The time is
// linear if no operand can go both ways, and cubic at worst.
#pragma once

#include <span>

#include "analyzer/grouper/operator_tree.h"
#include "automata/budget.h"

namespace ambilint::grouper {

class Forest {
 public:
  using OperandId = std::uint32_t;
  /// An operator with its operands, or a group with its inside as `right`.
  struct Node {
    std::uint32_t begin;
    std::uint32_t token;
    OperandId left = kNone;
    OperandId right = kNone;
  };
  /// The ways to read one span that its setting admits. Each has another operator at the top.
  struct Operand {
    std::uint32_t begin;
    std::uint32_t end;
    Setting setting;
    std::uint32_t first_node;
    std::uint32_t end_node;
    std::uint32_t trees;  ///< up to `kMostCounted`
  };
  static constexpr std::uint32_t kMostCounted = 1'000;

  /// Once `budget` is exhausted no answer may be trusted.
  Forest(const GrouperSpec& spec, Sequence sequence, const Setting& setting, automata::Budget& budget);

  /// `kNone` if the sequence cannot be grouped.
  [[nodiscard]] OperandId whole() const { return whole_; }
  [[nodiscard]] std::uint32_t tree_count() const { return whole_ == kNone ? 0 : operands_[whole_].trees; }
  [[nodiscard]] const Operand& operand(OperandId id) const { return operands_[id]; }
  [[nodiscard]] std::span<const Node> tops(OperandId id) const;
  [[nodiscard]] std::uint32_t trees_under(const Node& top) const;
  /// Distinct indices give distinct trees. `enclosed`, if given, is told where the sequence has its parentheses.
  [[nodiscard]] OperatorTree tree(OperandId id, std::uint32_t index, Enclosed* enclosed = nullptr) const;
  [[nodiscard]] OperatorTree tree(OperandId id, const Node& top, std::uint32_t index,
                                  Enclosed* enclosed = nullptr) const;
  /// The largest operands whose top is in doubt, from left to right.
  [[nodiscard]] std::vector<OperandId> ambiguous_places() const;

  /// For a sequence that cannot be grouped: the first token that no reading gets past, or its length.
  [[nodiscard]] std::uint32_t stop() const { return at_; }
  /// What could stand at `stop()`; `kNone` is the end of the sequence.
  [[nodiscard]] Sequence expected();
  /// Whether that token is of a kind that may stand there, so that only the sets or `bind` refuse it.
  [[nodiscard]] bool stopped_by_grouping() const;

 private:
  [[nodiscard]] bool fits(Label token) const;
  bool read(Label token);
  OperandId end_operand(Label after, bool closing);
  OperandId add_operand(const Setting& setting);
  void complete(std::vector<Node>& nodes, std::uint32_t token, OperandId right) const;
  [[nodiscard]] std::pair<const Node*, std::uint32_t> choose(OperandId id, std::uint32_t index) const;

  const GrouperSpec& spec_;
  Sequence sequence_;
  Setting setting_;
  automata::Budget& budget_;
  std::vector<Node> nodes_;
  std::vector<Operand> operands_;
  std::vector<OperandId> left_operands_;         ///< those of one operator stand together
  std::vector<std::uint32_t> first_left_;        ///< for each token, where its own begin
  std::vector<std::uint32_t> operators_before_;  ///< for each token
  OperandId whole_ = kNone;

  std::uint32_t at_ = 0;
  std::vector<std::uint32_t> open_;
  std::vector<Node> ending_;  ///< the nodes that end with the last token; none where an operand has to begin
  std::vector<Node> heap_;
  std::vector<Node> same_span_;
};

}  // namespace ambilint::grouper
