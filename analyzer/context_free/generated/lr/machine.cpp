#include "analyzer/context_free/generated/lr/machine.h"

namespace ambilint {
namespace {

/// Fewer reductions in a row are not worth watching for a loop.
constexpr std::uint32_t kUnwatchedReductions = 64;

}  // namespace

LrMachine::LrMachine(const Language& language) : actions_(language), language_(language), table_(*language.table) {
  const Network& network = language.network;
  lengths_.resize(network.bodies.size());
  for (BodyId body = 0; body < network.bodies.size(); ++body) {
    for (StateId state = network.bodies[body].start; !network.accepting(state);
         state = network.edges(state)[0].target) {
      ++lengths_[body];
    }
  }
}

void LrMachine::start(std::uint32_t entry) {
  stack_.assign(1, {entry, 0, 0});
  finished_.clear();
  position_ = 0;
}

LrMachine::Step LrMachine::feed(Symbol terminal, Budget& budget) {
  tops_.clear();
  for (std::uint32_t reductions = 0; budget.spend(); ++reductions) {
    const LrAction action = actions_.winner(state(), terminal);
    if (action == kNoAction) return Step::Rejected;
    if (action == kShiftAction) {
      if (terminal == kEndOfInput) return Step::Accepted;
      stack_.push_back({table_.move(state(), terminal), static_cast<std::uint32_t>(finished_.size()), position_});
      finished_.push_back({kNone, terminal, position_, position_ + 1, 1});
      ++position_;
      return Step::Shifted;
    }
    reduce(action);
    if (reductions >= kUnwatchedReductions && comes_round()) return Step::Endless;
  }
  return Step::OutOfSteps;
}

void LrMachine::reduce(BodyId body) {
  const auto size = static_cast<std::uint32_t>(finished_.size());
  const Entry first = lengths_[body] == 0 ? Entry{0, size, position_} : stack_[stack_.size() - lengths_[body]];
  stack_.resize(stack_.size() - lengths_[body]);
  const Symbol nonterminal = language_.network.bodies[body].nonterminal;
  const ProductionId production = language_.origin_of(body);
  finished_.push_back({body, nonterminal, first.begin, position_, size + 1 - first.first_node, production,
                       language_.grammar.productions[production].rule});
  stack_.push_back({table_.move(state(), nonterminal), first.first_node, first.begin});
}

/// All that it did since those two states were last on top depended on them alone, so it will do the same again.
bool LrMachine::comes_round() {
  const std::array<std::uint32_t, 3> top{static_cast<std::uint32_t>(stack_.size()), stack_[stack_.size() - 2].state,
                                         state()};
  while (!tops_.empty() && tops_.back()[0] > top[0]) tops_.pop_back();
  if (std::ranges::any_of(tops_, [&](const auto& seen) { return seen[1] == top[1] && seen[2] == top[2]; })) return true;
  tops_.push_back(top);
  return false;
}

LrMachine::Step LrMachine::run(std::uint32_t entry, std::span<const Symbol> word, Budget& budget) {
  start(entry);
  for (const Symbol terminal : word) {
    if (const Step step = feed(terminal, budget); step != Step::Shifted) return step;
  }
  return feed(kEndOfInput, budget);
}

Derivation LrMachine::tree() const {
  Derivation tree;
  tree.nodes.resize(finished_.size());
  // Backwards, a node comes before its children, and each child ends where its right sibling begins.
  struct Open {
    std::uint32_t index;
    std::uint32_t next_end;
  };
  std::vector<Open> open;
  for (auto node = finished_.rbegin(); node != finished_.rend(); ++node) {
    while (!open.empty() && open.back().next_end == open.back().index + 1) open.pop_back();
    const std::uint32_t end = open.empty() ? node->after : open.back().next_end;
    const std::uint32_t index = end - node->after;
    if (!open.empty()) open.back().next_end = index;
    tree.nodes[index] = *node;
    tree.nodes[index].after = end;
    open.push_back({index, end});
  }
  return tree;
}

}  // namespace ambilint
