#include "analyzer/peg/parser/program.h"

#include <unicode/utf16.h>

#include <ranges>

#include "automata/utf8.h"

namespace ambilint::peg {
namespace {

const PegTraits& traits_of(const Grammar& grammar) {
  static const PegTraits plain;
  return grammar.peg ? *grammar.peg : plain;
}

NodeKind kind_of(const Expr& expr) {
  switch (expr.kind) {
    case ExprKind::Sequence:
      return NodeKind::Sequence;
    case ExprKind::Choice:
      return NodeKind::Choice;
    case ExprKind::Repeat:
      return expr.max == 0 ? NodeKind::Sequence : NodeKind::Repeat;
    case ExprKind::Rule:
      return NodeKind::Call;
    case ExprKind::Chars:
      return NodeKind::Chars;
    case ExprKind::And:
      return NodeKind::And;
    case ExprKind::Not:
      return NodeKind::Not;
    case ExprKind::StartOfInput:
      return NodeKind::StartOfInput;
    default:
      return NodeKind::Opaque;
  }
}

/// For each visit of a rule that grows, the visits of its seed and of each round.
std::map<std::uint32_t, std::vector<std::uint32_t>> ways_by_rule(const Program& program, const Parse& parse) {
  std::map<std::uint32_t, std::vector<std::uint32_t>> ways;
  for (std::uint32_t at = 0; at < parse.size(); ++at) {
    if (program[parse[at].node].role != Role::Way) continue;
    std::uint32_t rule = at;
    while (program[parse[rule].node].parent != kNone) rule = parse[rule].parent;
    ways[rule].push_back(at);
  }
  return ways;
}

}  // namespace

Program::Program(const Grammar& grammar) : grammar_(grammar), traits_(traits_of(grammar)) {
  for (const Rule& rule : grammar.rules) {
    const NodeId root = add(NodeKind::Choice, rule.range, kNone);
    for (const ProductionId id : rule.productions) {
      const Production& production = grammar.productions[id];
      add_expr(production.body, add(NodeKind::Sequence, production.range, root));
    }
  }
  if (!traits_.space_before_start) drop_opening_anchors();
  for (const RuleId entry : grammar.entry_points) {
    const SourceRange range = grammar.rules[entry].range;
    starts_.push_back(rule_count());
    const NodeId body = add(NodeKind::Sequence, range, add(NodeKind::Choice, range, kNone));
    if (traits_.space_before_start) add_expr(Expr::rule(traits_.implicit_space, range), body);
    add_expr(Expr::rule(entry, range), body);
  }
  find_space_loop();
}

void Program::find_space_loop() {
  if (traits_.implicit_space == kNone) return;
  const NodeId space = unwrapped(root(traits_.implicit_space));
  if (nodes_[space].kind == NodeKind::Repeat && nodes_[space].min == 0 && nodes_[space].max == kUnbounded)
    space_loop_ = space;
}

/// The start of the input is where an entry point begins, if no rule calls it.
void Program::drop_opening_anchors() {
  std::vector<bool> called(rule_count());
  for (const Node& node : nodes_) {
    if (node.kind == NodeKind::Call) called[node.callee] = true;
  }
  for (const RuleId entry : grammar_.entry_points) {
    if (called[entry]) continue;
    for (NodeId id : nodes_[root(entry)].children) {
      while (nodes_[id].kind == NodeKind::Sequence && !nodes_[id].children.empty()) id = nodes_[id].children.front();
      if (nodes_[id].kind == NodeKind::StartOfInput) nodes_[id].kind = NodeKind::Sequence;
    }
  }
}

NodeId Program::add(NodeKind kind, SourceRange range, NodeId parent) {
  const NodeId id = size();
  Node node{.kind = kind, .rule = rule_count(), .parent = parent, .range = range};
  if (parent == kNone) {
    roots_.push_back(id);
  } else {
    Node& above = nodes_[parent];
    node.rule = above.rule;
    node.index = above.children.size();
    node.in_predicate = above.in_predicate || above.kind == NodeKind::And || above.kind == NodeKind::Not;
    above.children.push_back(id);
  }
  nodes_.push_back(std::move(node));
  return id;
}

void Program::add_expr(const Expr& expr, NodeId parent) {
  const NodeId id = add(kind_of(expr), expr.range, parent);
  Node& node = nodes_[id];
  node.literal = expr.literal;
  node.callee = expr.id;
  node.min = expr.min;
  node.max = expr.max;
  if (node.kind == NodeKind::Chars) node.chars = &expr.chars;
  if (node.kind == NodeKind::Opaque || (expr.kind == ExprKind::Repeat && expr.max == 0)) return;
  for (const Expr& child : expr.children) add_expr(child, id);
}

const std::string& Program::name(RuleId rule) const {
  return grammar_.rules[is_start(rule) ? grammar_.entry_points[rule - grammar_.rules.size()] : rule].name;
}

NodeId Program::unwrapped(NodeId id) const {
  const auto wraps = [](const Node& node) {
    return (node.kind == NodeKind::Sequence || node.kind == NodeKind::Choice) && !node.literal &&
           node.children.size() == 1;
  };
  while (wraps(nodes_[id])) id = nodes_[id].children.front();
  return id;
}

bool Program::is_code_predicate(NodeId id) const {
  const Node& node = nodes_[id];
  return (node.kind == NodeKind::And || node.kind == NodeKind::Not) &&
         nodes_[node.children.front()].kind == NodeKind::Opaque;
}

bool Program::assume_code_predicates() {
  bool any = false;
  for (NodeId id = 0; id < size(); ++id) {
    if (!is_code_predicate(id)) continue;
    Node& node = nodes_[id];
    const Node& code = nodes_[node.children.front()];
    if (code.loops || code.callee >= grammar_.unsupported.size() ||
        !grammar_.unsupported[code.callee].what.ends_with("predicate")) {
      continue;
    }
    node.kind = NodeKind::Sequence;
    node.children.clear();
    any = node.assumed = true;
  }
  return any;
}

std::u32string Program::decode(std::string_view text) const {
  std::u32string units;
  if (traits_.unit == PegTraits::Unit::Byte) {
    for (const char byte : text) units.push_back(static_cast<unsigned char>(byte));
    return units;
  }
  for (const char32_t character : automata::from_utf8(text)) {
    if (traits_.unit == PegTraits::Unit::Utf16 && character > 0xFFFF) {
      units += {U16_LEAD(character), U16_TRAIL(character)};
    } else {
      units.push_back(character);
    }
  }
  return units;
}

std::string Program::encode(std::u32string_view characters) const {
  if (traits_.unit == PegTraits::Unit::Byte) {
    return automata::to_utf8(automata::from_utf8(std::string(characters.begin(), characters.end())));
  }
  std::string text;
  for (std::size_t at = 0; at < characters.size(); ++at) {
    char32_t character = characters[at];
    if (U16_IS_LEAD(character) && at + 1 < characters.size() && U16_IS_TRAIL(characters[at + 1])) {
      character = U16_GET_SUPPLEMENTARY(character, characters[++at]);
    }
    automata::append_utf8(text, U_IS_SURROGATE(character) ? U'\uFFFD' : character);
  }
  return text;
}

std::vector<NodeId> readers_of(const Program& program, const Parse& parse, std::size_t length) {
  std::vector<NodeId> readers(length, kNone);
  for (const Visit& visit : parse) {
    if (program[visit.node].kind == NodeKind::Chars) readers[visit.begin] = visit.node;
  }
  return readers;
}

reports::Tree tree_of(const Program& program, const Parse& parse, std::u32string_view input) {
  const Grammar& grammar = program.grammar();
  reports::Tree tree;
  // For each visit, the tree node that its characters go to; none within implicit white space.
  std::vector<std::uint32_t> owner(parse.size(), kNone);
  std::vector<bool> hidden(parse.size());
  // Characters side by side make one token, unless they were written as separate strings.
  struct {
    std::uint32_t owner = kNone;
    std::uint32_t literal = kNone;
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  } run;
  const auto add = [&](std::uint32_t parent, reports::TreeNode node) {
    if (parent != kNone) ++tree[parent].child_count;
    tree.push_back(std::move(node));
  };
  const auto end_run = [&] {
    const std::string text = program.encode(input.substr(run.begin, run.end - run.begin));
    if (!text.empty()) add(run.owner, {.label = text, .text = text});
    run = {};
  };
  const auto open = [&](std::uint32_t parent, ProductionId production) -> std::uint32_t {
    const Rule& rule = grammar.rules[grammar.productions[production].rule];
    if (rule.helper && parent != kNone) return parent;
    end_run();
    add(parent, {.rule = rule.name, .label = grammar.productions[grammar.origin_of(production)].label});
    return tree.size() - 1;
  };
  std::map<std::uint32_t, std::vector<std::uint32_t>> ways_taken = ways_by_rule(program, parse);
  for (std::uint32_t at = 0; at < parse.size(); ++at) {
    const Visit& visit = parse[at];
    const Node& node = program[visit.node];
    if (visit.parent != kNone) {
      if (node.role != Role::Way) owner[at] = owner[visit.parent];
      hidden[at] =
          hidden[visit.parent] || (node.kind == NodeKind::Call && node.callee == program.traits().implicit_space);
    }
    if (hidden[at]) continue;
    if (node.parent == kNone && program.grows(node.rule)) {
      // Each round of growth holds those before it.
      std::uint32_t parent = owner[at];
      for (const std::uint32_t way : std::views::reverse(ways_taken[at])) {
        for (const ProductionId production : program.productions_of(parse[way].node)) parent = open(parent, production);
        owner[way] = parent;
      }
    } else if (node.kind == NodeKind::Chars) {
      const std::uint32_t literal = program[node.parent].literal ? visit.parent : kNone;
      if (run.owner != owner[at] || run.literal != literal || run.end != visit.begin) {
        end_run();
        run = {owner[at], literal, visit.begin};
      }
      run.end = visit.end;
    } else if (node.parent == program.root(node.rule) && !program.is_start(node.rule) && !program.grows(node.rule)) {
      owner[at] = open(owner[at], grammar.rules[node.rule].productions[node.index]);
    }
  }
  end_run();
  return tree;
}

}  // namespace ambilint::peg
