#include "analyzer/commands/compare/proofs/follower.h"

namespace ambilint::comparison {
namespace {

constexpr std::uint32_t kDeepestStack = 10;
constexpr std::size_t kMostStacks = 128;

}  // namespace

Follower::Follower(const RuleTable& table, Descent descent, Budget& budget)
    : table_(table), budget_(budget), begun_by_(table.symbol_count()) {
  positions_.intern({});
  if (descent != Descent::None) index_corners(descent);
}

void Follower::index_corners(Descent descent) {
  const Symbol first = table_.first_other();
  const std::size_t rules = table_.symbol_count() - first;
  if (!budget_.spend(rules * automata::BitMatrix::words_for(rules) / 8)) return;
  corners_ = automata::BitMatrix(rules, rules);
  automata::Graph begins(rules);
  for (Symbol rule = first; rule < table_.symbol_count(); ++rule) {
    if (descent == Descent::Uncommon && table_.rule(rule).is_common) continue;
    corners_.set(rule - first, rule - first);
    std::vector<StateId> opening{table_.start(rule)};
    for (std::size_t at = 0; at < opening.size(); ++at) {
      for (const Edge& edge : table_[opening[at]].edges) {
        begun_by_[edge.symbol].push_back(edge.target);
        if (!table_.is_letter(edge.symbol)) begins[rule - first].push_back(edge.symbol - first);
        if (table_.is_nullable(edge.symbol) && std::ranges::count(opening, edge.target) == 0)
          opening.push_back(edge.target);
      }
    }
  }
  corners_.close_under(begins);
}

Follower::Stack Follower::push(StateId state, Stack below) {
  const auto [stack, added] = stacks_.intern({state, below});
  if (added) {
    depths_.push_back(below == kNone ? 0 : depths_[below] + 1);
    visits_.push_back(0);
  }
  return stack;
}

bool Follower::may_begin(StateId state, Symbol rule) {
  const std::vector<Edge>& edges = table_[state].edges;
  for (auto edge = edges.rbegin(); edge != edges.rend() && !table_.is_letter(edge->symbol); ++edge) {
    if (corners_.test(edge->symbol - table_.first_other(), rule - table_.first_other())) return true;
  }
  return false;
}

void Follower::add(Stack stack) {
  budget_.spend();
  if (std::exchange(visits_[stack], step_) != step_) met_.push_back(stack);
}

void Follower::feed(Stack stack, Symbol symbol) {
  const auto [state, below] = stacks_[stack];
  const std::vector<Edge>& edges = table_[state].edges;
  const auto direct = std::ranges::lower_bound(edges, symbol, {}, &Edge::symbol);
  if (direct != edges.end() && direct->symbol == symbol) add(push(direct->target, below));
  if (depths_[stack] == kDeepestStack) return;
  budget_.spend(1 + (begun_by_[symbol].size() / 4));
  for (const StateId begun : begun_by_[symbol]) {
    if (may_begin(state, table_[begun].rule)) add(push(begun, stack));
  }
}

Follower::Position Follower::close() {
  std::vector<Stack> open;
  bool may_end = false;
  for (std::size_t at = 0; at < met_.size() && !budget_.exhausted(); ++at) {
    const auto [state, below] = stacks_[met_[at]];
    if (!table_[state].edges.empty()) open.push_back(met_[at]);
    for (const Edge& edge : table_[state].edges) {
      if (table_.is_nullable(edge.symbol)) add(push(edge.target, below));
    }
    if (table_[state].accepting && below != kNone) feed(below, table_[state].rule);
    may_end |= table_[state].accepting && below == kNone;
  }
  met_.clear();
  ++step_;
  std::ranges::sort(open, {}, [&](Stack stack) { return std::pair(depths_[stack], stack); });
  open.resize(std::min(open.size(), kMostStacks));
  if (may_end) open.push_back(kNone);
  return positions_.intern(open).first;
}

Follower::Position Follower::start(Symbol rule) {
  add(push(table_.start(rule), kNone));
  return close();
}

Follower::Position Follower::after(Position position, Symbol symbol) {
  const auto [move, added] = moves_.intern({position, symbol});
  if (!added) return move_targets_[move];
  const bool may_be_left_out = table_.is_letter(symbol) && table_.letters().may_be_left_out(symbol);
  for (const Stack stack : positions_[position]) {
    if (stack != kNone) feed(stack, symbol);
    if (stack != kNone && may_be_left_out) add(stack);
  }
  Position next = close();
  if (may_be_left_out && may_end(position) && !may_end(next)) {
    std::vector<Stack> stacks = positions_[next];
    stacks.push_back(kNone);
    next = positions_.intern(stacks).first;
  }
  return move_targets_.emplace_back(next);
}

}  // namespace ambilint::comparison
