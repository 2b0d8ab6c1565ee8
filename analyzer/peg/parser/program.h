// A PEG as one flat array of nodes that know their parents, so that parsers and analyses can name any place in it.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/grammar/grammar.h"

namespace ambilint::peg {

using NodeId = std::uint32_t;

enum class NodeKind : std::uint8_t { Chars, Sequence, Choice, Repeat, Call, And, Not, StartOfInput, Opaque };

struct Node {
  NodeKind kind = NodeKind::Sequence;
  bool literal = false;
  bool in_predicate = false;
  bool loops = false;   ///< opaque, since it can go round without consuming anything
  RuleId rule = kNone;  ///< the one that it stands in
  NodeId parent = kNone;
  std::uint32_t index = 0;  ///< among its parent's children
  RuleId callee = kNone;
  std::uint32_t min = 0;
  std::uint32_t max = 0;
  const automata::CharSet* chars = nullptr;
  SourceRange range;
  std::vector<NodeId> children;
};

/// A node's children come after it. A rule's root is a choice, of one sequence for each production.
class Program {
 public:
  /// `grammar` must outlive the program.
  explicit Program(const Grammar& grammar);

  [[nodiscard]] const Grammar& grammar() const { return grammar_; }
  [[nodiscard]] const PegTraits& traits() const { return traits_; }
  [[nodiscard]] const Node& operator[](NodeId id) const { return nodes_[id]; }
  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(nodes_.size()); }

  /// The grammar's rules come first, and then the starts.
  [[nodiscard]] RuleId rule_count() const { return static_cast<RuleId>(roots_.size()); }
  [[nodiscard]] NodeId root(RuleId rule) const { return roots_[rule]; }
  /// The nodes of a rule are those from its root up to this.
  [[nodiscard]] NodeId end_of(RuleId rule) const { return rule + 1 < rule_count() ? roots_[rule + 1] : size(); }
  /// One rule for each entry point, which calls it and which nothing calls.
  [[nodiscard]] const std::vector<RuleId>& starts() const { return starts_; }
  [[nodiscard]] bool is_start(RuleId rule) const { return rule >= grammar_.rules.size(); }
  /// Whether `parse` can be told to start there.
  [[nodiscard]] bool can_start(RuleId rule) const {
    return is_start(rule) || (grammar_.rules[rule].origin == kNone && !grammar_.rules[rule].helper);
  }
  /// A start has the name of its entry point.
  [[nodiscard]] const std::string& name(RuleId rule) const;
  /// The repetition behind `PegTraits::implicit_space`, or `kNone`.
  [[nodiscard]] NodeId space_loop() const { return space_loop_; }

  /// `id`, less the groups and sequences that hold nothing but one item.
  [[nodiscard]] NodeId unwrapped(NodeId id) const;
  /// Whether `id` tests something that is not modelled, and nothing else.
  [[nodiscard]] bool is_code_predicate(NodeId id) const;
  /// From now on nothing is known of what `id` matches, and a run that reaches it does not end.
  void cut_loop(NodeId id) {
    nodes_[id].kind = NodeKind::Opaque;
    nodes_[id].loops = true;
  }

  /// UTF-8 text as the characters that the grammar reads, and back.
  [[nodiscard]] std::u32string decode(std::string_view text) const;
  [[nodiscard]] std::string encode(std::u32string_view characters) const;

 private:
  void drop_opening_anchors();
  NodeId add(NodeKind kind, SourceRange range, NodeId parent);
  void add_expr(const Expr& expr, NodeId parent);

  const Grammar& grammar_;
  const PegTraits& traits_;
  std::vector<Node> nodes_;
  std::vector<NodeId> roots_;
  std::vector<RuleId> starts_;
  NodeId space_loop_ = kNone;
};

/// One node of a parse, and the stretch of the input that it matched.
struct Visit {
  NodeId node = kNone;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  std::uint32_t parent = kNone;  ///< an index into the parse
};

/// In preorder. Predicates have no children here.
using Parse = std::vector<Visit>;

[[nodiscard]] reports::Tree tree_of(const Program& program, const Parse& parse, std::u32string_view input);

}  // namespace ambilint::peg
