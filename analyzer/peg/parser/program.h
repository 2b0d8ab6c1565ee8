// A PEG as one flat array of nodes that know their parents, so that parsers and analyses can name any place in it.
#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/grammar/grammar.h"

namespace ambilint::peg {

using NodeId = std::uint32_t;

enum class NodeKind : std::uint8_t { Chars, Sequence, Choice, Repeat, Call, And, Not, StartOfInput, Opaque };

/// What a node stands for in a rule that grows a seed.
enum class Role : std::uint8_t {
  Written,
  Way,     ///< an alternative, less its left-recursive call if it has one
  Growth,  ///< the repetition of those that have one
  Halt,    ///< the choice to grow no further, after a seed that stands before some of them
};

struct Node {
  NodeKind kind = NodeKind::Sequence;
  bool literal = false;
  bool in_predicate = false;
  bool loops = false;    ///< opaque, since it can go round without consuming anything
  bool assumed = false;  ///< a code predicate that is taken to hold
  Role role = Role::Written;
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

/// A left-recursive rule that the parser runs again and again, with its last result for the recursive call.
struct Growth {
  struct Way {
    std::vector<NodeId> alternatives;  ///< of the rule, and then of each rule that the one before only calls
    NodeId call = kNone;               ///< the left-recursive one; a seed has none
  };
  RuleId rule = kNone;
  std::vector<Way> ways;
  std::vector<RuleId> members;  ///< the other rules of the cycle, which nothing else calls
};

/// A node's children come after it. A rule's root is a choice, of one sequence for each production.
class Program {
 public:
  /// `grammar` must outlive the program.
  explicit Program(const Grammar& grammar);
  /// `written`, with each of `growths` as the repetition that it amounts to: `E <- E a / b` becomes `b a*`.
  Program(const Program& written, std::span<const Growth> growths);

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

  /// From now on each predicate that runs the author's code holds. False if there is none.
  bool assume_code_predicates();

  [[nodiscard]] bool grows(RuleId rule) const { return nodes_[roots_[rule]].role == Role::Growth; }
  /// For a `Way`: the productions whose nodes it adds to a tree, outermost first.
  [[nodiscard]] const std::vector<ProductionId>& productions_of(NodeId way) const { return ways_.at(way); }

  /// UTF-8 text as the characters that the grammar reads, and back.
  [[nodiscard]] std::u32string decode(std::string_view text) const;
  [[nodiscard]] std::string encode(std::u32string_view characters) const;

 private:
  void drop_opening_anchors();
  NodeId add(NodeKind kind, SourceRange range, NodeId parent);
  void add_expr(const Expr& expr, NodeId parent);
  void find_space_loop();
  void add_copy(const Program& written, NodeId id, NodeId parent, NodeId left_out = kNone);
  void add_growth(const Program& written, const Growth& growth);
  void add_ways(const Program& written, std::span<const Growth::Way> ways, NodeId parent);
  void add_rounds(const Program& written, std::span<const Growth::Way> ways, NodeId parent);

  const Grammar& grammar_;
  const PegTraits& traits_;
  std::vector<Node> nodes_;
  std::vector<NodeId> roots_;
  std::vector<RuleId> starts_;
  std::map<NodeId, std::vector<ProductionId>> ways_;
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

/// For each character of the input, the node of `parse` that reads it.
[[nodiscard]] std::vector<NodeId> readers_of(const Program& program, const Parse& parse, std::size_t length);
[[nodiscard]] reports::Tree tree_of(const Program& program, const Parse& parse, std::u32string_view input);

}  // namespace ambilint::peg
