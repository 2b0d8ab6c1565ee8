// What can be told of each part of a PEG by itself: how it may begin, how short it can be, whether it can fail.
// All of it is a least fixed point over the rules.
#pragma once

#include <algorithm>

#include "analyzer/peg/parser/interpreter.h"
#include "analyzer/peg/proofs/alphabet.h"
#include "automata/graph.h"

namespace ambilint::peg {

/// The length of what matches nothing. Other lengths stop growing just below it.
inline constexpr std::uint32_t kEndless = 1U << 24;
/// What a part that is not modelled adds to a length, so that examples go round it.
inline constexpr std::uint32_t kOpaqueLength = 300;

[[nodiscard]] inline std::uint32_t add_lengths(std::uint32_t first, std::uint32_t second) {
  return first == kEndless || second == kEndless ? kEndless : std::min(first + second, kEndless - 1);
}

/// The default describes the empty text.
struct Summary {
  Mask first;  ///< what it may consume or test first
  std::uint32_t length = 0;
  bool nullable = true;  ///< false only if it always consumes
  bool infallible = true;
  bool pure = true;  ///< all that it can reach is modelled

  bool operator==(const Summary&) const = default;
  [[nodiscard]] Summary then(const Summary& next) const {
    return {nullable ? first | next.first : first, add_lengths(length, next.length), nullable && next.nullable,
            infallible && next.infallible, pure && next.pure};
  }
  [[nodiscard]] Summary repeated(std::uint32_t min) const;
  /// Whether it has no match that avoids what is not modelled, as far as its length tells.
  [[nodiscard]] bool needs_opaque() const { return !pure && length >= kOpaqueLength; }
  /// What the input must begin with if this is to match.
  [[nodiscard]] Mask allowed() const { return nullable ? everything() : first; }
};

class Facts {
 public:
  /// Of no use if `budget` has run out.
  Facts(const Program& program, const Alphabet& alphabet, automata::Budget& budget);

  [[nodiscard]] const Program& program() const { return program_; }
  [[nodiscard]] const Alphabet& alphabet() const { return alphabet_; }

  [[nodiscard]] const Summary& operator[](NodeId id) const { return nodes_[id].own; }
  [[nodiscard]] const Summary& of_rule(RuleId rule) const { return nodes_[program_.root(rule)].own; }
  /// For an item of a sequence: it and the items after it.
  [[nodiscard]] const Summary& from(NodeId id) const { return nodes_[id].from; }
  /// What the repetitions and options with which `id` can end may begin with.
  [[nodiscard]] const Mask& appetite(NodeId id) const { return nodes_[id].appetite; }
  /// Like `nullable`, but text that is not modelled counts as consuming.
  [[nodiscard]] bool can_be_empty(NodeId id) const { return nodes_[id].can_be_empty; }

  /// What `id` may run first, predicates aside.
  [[nodiscard]] std::vector<NodeId> openers(NodeId id) const;
  /// For the input that `word` spells, which must outlive the result.
  [[nodiscard]] MayBegin may_begin(std::span<const ClassId> word) const {
    return [this, word](NodeId node, std::uint32_t position) {
      const Summary& summary = (*this)[node];
      return summary.nullable || (position < word.size() && summary.first[bit_of(word[position])]);
    };
  }

  /// Whether it can reach a recursive rule.
  [[nodiscard]] bool nests(NodeId id) const { return nests_[id]; }

  [[nodiscard]] const automata::Graph& calls() const { return calls_; }
  [[nodiscard]] bool is_recursive(RuleId rule) const { return recursive_[rule]; }
  /// Each rule comes after those that it calls, cycles aside.
  [[nodiscard]] const std::vector<RuleId>& callees_first() const { return callees_first_; }

 private:
  struct NodeFacts {
    Summary own{.length = kEndless, .nullable = false, .infallible = false};
    Summary from;
    Mask appetite;
    bool can_be_empty = false;
    bool operator==(const NodeFacts&) const = default;
  };

  void find_nesting();
  [[nodiscard]] NodeFacts evaluate(NodeId id);
  [[nodiscard]] NodeFacts evaluate_sequence(const Node& node);
  [[nodiscard]] NodeFacts evaluate_choice(const Node& node) const;

  const Program& program_;
  const Alphabet& alphabet_;
  std::vector<NodeFacts> nodes_;
  automata::Graph calls_;
  std::vector<bool> recursive_;
  std::vector<bool> nests_;
  std::vector<RuleId> callees_first_;
};

}  // namespace ambilint::peg
