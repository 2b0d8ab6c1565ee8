#include "analyzer/context_free/ambiguity/parting.h"

namespace ambilint {

PartingTrees::PartingTrees(Workbench& workbench)
    : workbench_(workbench),
      language_(workbench.language()),
      keeps_all_trees_(language_.precedence() == nullptr &&
                       std::ranges::none_of(language_.grammar.productions, [](const Production& production) {
                         return production.grouping || production.preference != 0 || production.takes_longest;
                       })) {}

const Derivation* PartingTrees::shortest_tree(Symbol nonterminal, Budget& budget) {
  if (const auto known = shortest_.find(nonterminal); known != shortest_.end()) return &known->second;
  const std::optional<Word> word = language_.certain.expand({&nonterminal, 1}, budget);
  if (!word) return nullptr;
  const Start start{.roots = {nonterminal}, .follow = language_.any_follower(nonterminal), .conditional_bodies = false};
  std::optional<Derivation> tree = workbench_.some_tree({*word}, start, budget);
  return tree ? &shortest_.emplace(nonterminal, std::move(*tree)).first->second : nullptr;
}

std::optional<Derivation> PartingTrees::written_out(const Derivation& tree, Budget& budget) {
  Derivation result;
  std::uint32_t position = 0;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> open;  // the index in `tree`, and in `result`
  for (std::uint32_t at = 0; at < tree.nodes.size(); ++at) {
    const auto size = static_cast<std::uint32_t>(result.nodes.size());
    Derivation::Node node = tree[at];
    if (!node.is_leaf()) {
      node.begin = position;
      result.nodes.push_back(node);
      open.emplace_back(at, size);
    } else if (language_.network.is_terminal(node.symbol)) {
      result.nodes.push_back({.symbol = node.symbol, .begin = position, .end = position + 1, .after = size + 1});
      ++position;
    } else if (node.symbol != FirstAction::kMark) {
      const Derivation* shortest = shortest_tree(node.symbol, budget);
      if (shortest == nullptr) return std::nullopt;
      for (Derivation::Node inner : shortest->nodes) {
        inner.begin += position;
        inner.end += position;
        inner.after += size;
        result.nodes.push_back(inner);
      }
      position = result[size].end;
    }
    for (; !open.empty() && tree[open.back().first].after == at + 1; open.pop_back()) {
      result.nodes[open.back().second].end = position;
      result.nodes[open.back().second].after = result.nodes.size();
    }
  }
  budget.spend(result.nodes.size() / 4);
  return result;
}

PartingTrees::Result PartingTrees::find(const Conflict& conflict, const ConflictInput& input, Budget& budget) {
  const Word& rest = input.rest;
  Input form{input.stack};
  for (const Symbol symbol : input.stack) {
    const automata::Bits first = language_.lookahead.first_of_symbol(symbol);
    form.first_terminals.push_back(automata::intersects(first, first) ? automata::first_member(first) : kNone);
  }
  form.symbols.push_back(FirstAction::kMark);
  form.first_terminals.push_back(rest.empty() ? kEndOfInput : rest.front());
  std::ranges::copy(rest, std::back_inserter(form.symbols));
  std::ranges::copy(rest, std::back_inserter(form.first_terminals));

  const auto position = static_cast<std::uint32_t>(input.stack.size());
  const std::array<FirstAction, 2> actions{
      {{position, conflict.first, true}, {position, conflict.second, conflict.kind == Conflict::Kind::ReduceReduce}}};
  std::array<std::optional<Derivation>, 2> trees;
  bool conditional = false;
  // The input was made for one side, so it is the other that may fail.
  for (const std::size_t side : {1 - input.side, input.side}) {
    Start start = Start::of_entry(language_.network, input.sentence.entry);
    start.first_action = actions[side];
    trees[side] = workbench_.some_tree(form, start, budget);
    if (!trees[side]) return {};
    if (!is_conditional(*trees[side], language_.network)) continue;
    start.conditional_bodies = false;
    trees[side] = workbench_.some_tree(form, start, budget);
    conditional = conditional || !trees[side];
  }
  if (conditional) return {.needs_condition = true};
  for (std::optional<Derivation>& tree : trees) {
    tree = written_out(*tree, budget);
    if (!tree) return {};
  }
  if (signature(*trees[0], language_.network) == signature(*trees[1], language_.network)) return {};
  Sentence sentence{input.sentence.entry};
  for (const Derivation::Node& node : trees[0]->nodes) {
    if (node.is_leaf()) sentence.word.push_back(node.symbol);
  }
  return {Example{std::move(sentence), std::move(*trees[0]), std::move(*trees[1])}};
}

}  // namespace ambilint
