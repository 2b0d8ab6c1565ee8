#include "analyzer/context_free/generated/first_viable/top_down_parser.h"

#include "analyzer/context_free/budgets.h"

namespace ambilint::first_viable {
namespace {

struct LooseNode {
  Derivation::Node node;
  std::vector<std::uint32_t> children;
};

Derivation in_preorder(const std::vector<LooseNode>& nodes, std::uint32_t root) {
  struct Open {
    std::uint32_t loose;
    std::size_t placed;
    std::size_t child = 0;
  };
  Derivation tree{{nodes[root].node}};
  for (std::vector<Open> open{{root, 0}}; !open.empty();) {
    Open& top = open.back();
    if (top.child < nodes[top.loose].children.size()) {
      const std::uint32_t child = nodes[top.loose].children[top.child++];
      open.push_back({child, tree.nodes.size()});
      tree.nodes.push_back(nodes[child].node);
    } else {
      tree.nodes[top.placed].after = tree.nodes.size();
      open.pop_back();
    }
  }
  return tree;
}

}  // namespace

TopDownParser::TopDownParser(const CheckContext& context, Workbench& workbench)
    : workbench_(workbench), language_(workbench.language()), table_budget_(context.budget(kStepsForDecisions)) {}

const Decisions* TopDownParser::decisions() {
  if (table_budget_.used() == 0) decisions_ = Decisions::of(language_, table_budget_);
  return decisions_.get();
}

Walk TopDownParser::walk_of(std::span<const Symbol> word, std::uint32_t entry, Budget& budget) {
  if (decisions() == nullptr) return {};
  while (!word.empty() && word.back() == decisions_->end_token()) word = word.first(word.size() - 1);
  const RuleId rule = language_.network.rule_of_entry(language_.network.entries[entry]);
  return walk(*decisions_, language_.grammar, word, language_.grammar.origin_of_rule(rule), budget);
}

Derivation TopDownParser::tree_of(const Walk& walk, std::span<const Symbol> word) const {
  std::vector<LooseNode> nodes;
  std::vector<std::uint32_t> open{kNone};  // for each call, its node so far
  std::uint32_t position = 0;
  const auto read = [&] {
    nodes[open.back()].children.push_back(nodes.size());
    const Symbol terminal = position < word.size() ? word[position] : decisions_->end_token();
    nodes.push_back({{.symbol = terminal, .begin = position, .end = position + 1}});
    nodes[open.back()].node.end = ++position;
  };
  for (const PointId id : walk.points) {
    const Point& point = (*decisions_)[id];
    if (point.opens_node()) {
      const BodyId body = decisions_->body_of(point.production);
      if (body == kNone) return {};
      LooseNode opened{
          {body, language_.network.bodies[body].nonterminal, position, position, 0, point.production, point.rule}};
      if (point.is_operator()) {
        opened.node.begin = nodes[open.back()].node.begin;
        opened.children.push_back(open.back());
      }
      open.back() = nodes.size();
      nodes.push_back(std::move(opened));
    } else if (point.kind == Point::Kind::Read) {
      read();
    } else if (point.kind == Point::Kind::Call) {
      open.push_back(kNone);
    } else if (point.kind == Point::Kind::Stop && open.size() > 1) {
      LooseNode& caller = nodes[open[open.size() - 2]];
      caller.children.push_back(open.back());
      caller.node.end = position;
      open.pop_back();
    }
  }
  // Ends of the input that are left over go to the root, as in `allow_further_ends`.
  while (position < word.size()) read();
  return in_preorder(nodes, open.back());
}

ParserRun TopDownParser::run(const Input& tokens, std::string_view text, std::uint32_t entry, Budget& budget) {
  const Walk walk = walk_of(tokens.symbols, entry, budget);
  if (walk.outcome != ParserRun::Outcome::Accepts) return {.outcome = walk.outcome};
  ParserRun run{.outcome = walk.outcome, .tree = tree_of(walk, tokens.symbols)};
  if (run.tree.nodes.empty()) return {};
  if (run.tree[0].end > tokens.symbols.size()) {
    for (const Lexeme& lexeme : workbench_.lexer().tokenize(text).lexemes) {
      run.lexemes.emplace_back(text.substr(lexeme.begin, lexeme.end - lexeme.begin));
    }
    run.lexemes.resize(run.tree[0].end);
  }
  return run;
}

}  // namespace ambilint::first_viable
