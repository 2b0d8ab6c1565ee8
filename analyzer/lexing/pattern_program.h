// Token patterns as a Thompson automaton with ordered branches and with calls, so that fragments are compiled once and
// may be recursive. Each pattern is compiled when it is first needed.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "analyzer/grammar/grammar.h"

namespace ambilint::lexing {

using NodeId = std::uint32_t;

/// Throws `JobError` once `budget` has run out.
void spend_or_throw(automata::Budget& budget, std::uint64_t steps);

class PatternProgram {
 public:
  enum class Op : std::uint8_t {
    Read,        ///< a character of set `argument`, then `next`
    Branch,      ///< `next`, or less preferably `argument`
    LazyBranch,  ///< the same, at a lazy repeat
    Call,        ///< fragment `argument`, then `next`
    Test,        ///< `next`, if assertion `argument` holds
    Return,
    Fail,
  };
  struct Node {
    Op op;
    NodeId next = kNone;
    std::uint32_t argument = kNone;
  };
  struct Assertion {
    enum class Kind { Ahead, Behind, StartOfInput, Never } kind;
    bool negated = false;
    NodeId pattern = kNone;
    std::uint32_t widest = 0;  ///< how many characters a look-behind may span
  };

  PatternProgram(std::span<const Expr> fragments, automata::Budget& budget);

  /// These two throw `JobError` if the budget runs out.
  NodeId compile(const Expr& pattern) { return compile(pattern, kReturn); }
  NodeId fragment(std::uint32_t id);

  [[nodiscard]] Node node(NodeId id) const { return nodes_[id]; }
  [[nodiscard]] Assertion assertion(std::uint32_t id) const { return assertions_[id]; }
  [[nodiscard]] const automata::CharSet& set(std::uint32_t id) const { return *sets_[id]; }
  [[nodiscard]] std::size_t fragment_count() const { return fragments_.size(); }

 private:
  static constexpr NodeId kReturn = 0;
  static constexpr NodeId kFail = 1;

  NodeId add(Node node);
  NodeId add_read(const automata::CharSet& chars, NodeId next);
  NodeId compile(const Expr& expr, NodeId next);
  NodeId compile_repeat(const Expr& repeat, NodeId next);
  NodeId compile_assertion(const Expr& expr, NodeId next);
  NodeId compile_difference(const Expr& difference, NodeId next);
  void inline_fragments(Expr& expr, std::size_t depth);

  std::span<const Expr> fragments_;
  automata::Budget& budget_;
  std::vector<NodeId> fragment_entries_;
  std::vector<Node> nodes_{{Op::Return}, {Op::Fail}};
  std::vector<Assertion> assertions_;
  std::map<automata::CharSet, std::uint32_t> set_ids_;
  std::vector<const automata::CharSet*> sets_;
};

}  // namespace ambilint::lexing
