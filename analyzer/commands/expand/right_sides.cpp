#include "analyzer/commands/expand/right_sides.h"

#include <algorithm>
#include <map>
#include <set>

#include "automata/interner.h"

namespace ambilint::expansion {
namespace {

using automata::Dfa;
using automata::Edge;
using automata::StateId;

constexpr std::size_t kMostStatesEliminated = 100;
constexpr std::size_t kLongestExpression = 2'000;
constexpr std::size_t kLongestRepeatedPart = 6;

struct Item {
  std::string inside;
  bool bracketed = false;
  std::string suffix;
  bool operator==(const Item&) const = default;
};
using Items = std::vector<Item>;

std::string text_of(const Items& items) {
  std::string text;
  for (const Item& item : items) {
    text += (text.empty() ? "" : " ") + (item.bracketed ? '(' + item.inside + ')' : item.inside) + item.suffix;
  }
  return text;
}

Item with_suffix(const Items& items, std::string suffix) {
  if (items.size() == 1 && items.front().suffix.empty())
    return {items.front().inside, items.front().bracketed, std::move(suffix)};
  if (items.size() == 1 && items.front().suffix == "+" && suffix == "?")
    return {items.front().inside, items.front().bracketed, "*"};
  return {text_of(items), true, std::move(suffix)};
}

Item choice_of(const Items& first, const Items& second) {
  if (first.empty() || second.empty()) return with_suffix(first.empty() ? second : first, "?");
  Item choice{.bracketed = true};
  for (const Items* items : {&first, &second}) {
    const bool merges = items->size() == 1 && (items->front().suffix.empty() || items->front().suffix == "?");
    if (merges && items->front().suffix == "?") choice.suffix = '?';
    choice.inside += (items == &first ? "" : " | ") + (merges ? items->front().inside : text_of(*items));
  }
  return choice;
}

/// What the two begin and end with stands outside the choice.
Items either(const Items& first, const Items& second) {
  const auto [first_begin, second_begin] = std::ranges::mismatch(first, second);
  const auto [first_end, second_end] = std::mismatch(first.rbegin(), std::reverse_iterator(first_begin),
                                                     second.rbegin(), std::reverse_iterator(second_begin));
  Items items(first.begin(), first_begin);
  items.push_back(choice_of({first_begin, first_end.base()}, {second_begin, second_end.base()}));
  items.insert(items.end(), first_end.base(), first.end());
  return items;
}

Items joined(Items before, const Items& loop, const Items& after) {
  if (!loop.empty()) {
    const bool once_more = before.size() >= loop.size() && std::equal(loop.rbegin(), loop.rend(), before.rbegin());
    if (once_more) before.resize(before.size() - loop.size());
    before.push_back(with_suffix(loop, once_more ? "+" : "*"));
  }
  before.insert(before.end(), after.begin(), after.end());
  return before;
}

class Eliminator {
 public:
  explicit Eliminator(std::size_t states) : out_(states + 2), in_(states + 2) {}

  void add(StateId from, StateId to, const Items& items) {
    if (too_long_) return;
    const auto [way, added] = out_[from].try_emplace(to, items);
    if (!added) way->second = either(way->second, items);
    if (from != to) in_[to].insert(from);
    too_long_ = text_of(way->second).size() > kLongestExpression;
  }

  [[nodiscard]] std::size_t cost_of(StateId state) const {
    return in_[state].size() * (out_[state].size() - out_[state].count(state));
  }

  void eliminate(StateId state) {
    const Items loop = out_[state].contains(state) ? out_[state].extract(state).mapped() : Items();
    for (const StateId from : in_[state]) {
      const Items before = out_[from].extract(state).mapped();
      for (const auto& [to, after] : out_[state]) add(from, to, joined(before, loop, after));
    }
    for (const auto& [to, after] : out_[state]) in_[to].erase(state);
  }

  [[nodiscard]] bool too_long() const { return too_long_; }
  [[nodiscard]] const Items& way(StateId from, StateId to) const { return out_[from].at(to); }

 private:
  std::vector<std::map<StateId, Items>> out_;
  std::vector<std::set<StateId>> in_;
  bool too_long_ = false;
};

/// Whether only a few symbols, and no choice, lie between `state` and the end.
bool has_short_tail(const Dfa& dfa, StateId state) {
  for (std::size_t length = 0; length <= kLongestRepeatedPart; ++length) {
    const std::vector<Edge>& edges = dfa.states[state].edges;
    if (edges.empty()) return true;
    if (edges.size() > 1 || dfa.accepting(state)) return false;
    state = edges.front().target;
  }
  return false;
}

}  // namespace

std::optional<std::string> regular_expression(const Dfa& dfa, const std::vector<std::string>& names) {
  const StateId count = dfa.states.size();
  if (count > kMostStatesEliminated) return std::nullopt;
  const StateId begin = count;
  const StateId end = count + 1;
  Eliminator eliminator(count);
  eliminator.add(begin, 0, {});
  std::set<StateId> left;
  for (StateId state = 0; state < count; ++state) {
    left.insert(state);
    if (dfa.accepting(state)) eliminator.add(state, end, {});
    for (const Edge& edge : dfa.states[state].edges) eliminator.add(state, edge.target, {{names[edge.symbol]}});
  }
  while (!left.empty() && !eliminator.too_long()) {
    const auto cheapest = std::ranges::min_element(left, {}, [&](StateId state) { return eliminator.cost_of(state); });
    eliminator.eliminate(left.extract(cheapest).value());
  }
  if (eliminator.too_long()) return std::nullopt;
  return text_of(eliminator.way(begin, end));
}

std::vector<std::vector<Path>> right_linear_rules(const Dfa& dfa) {
  std::vector<std::uint32_t> ways_in(dfa.states.size());
  ways_in.front() = 1;
  for (const Dfa::State& state : dfa.states) {
    for (const Edge& edge : state.edges) ++ways_in[edge.target];
  }
  automata::TupleInterner<1> heads;  // the state at which each rule but the first begins
  std::vector<std::vector<Path>> rules;
  while (rules.size() <= heads.size()) {
    const bool is_first = rules.empty();
    std::vector<std::pair<StateId, Path>> pending = {{is_first ? 0 : heads[rules.size() - 1][0], {}}};
    std::vector<Path>& paths = rules.emplace_back();
    while (!pending.empty()) {
      auto [state, path] = std::move(pending.back());
      pending.pop_back();
      const std::vector<Edge>& edges = dfa.states[state].edges;
      const bool branches = edges.size() + (dfa.accepting(state) ? 1 : 0) > 1;
      const bool stays = (!is_first && path.symbols.empty()) || has_short_tail(dfa, state) ||
                         (ways_in[state] == 1 && (!branches || path.symbols.size() <= kLongestRepeatedPart));
      if (!stays) path.goes_on_in = heads.intern({state}).first + 1;
      if (!stays || dfa.accepting(state)) paths.push_back(path);
      if (!stays || edges.empty()) continue;
      const auto go_on = [&](const Edge& edge, Path longer) {
        longer.symbols.push_back(edge.symbol);
        pending.emplace_back(edge.target, std::move(longer));
      };
      for (std::size_t at = edges.size() - 1; at > 0; --at) go_on(edges[at], path);
      go_on(edges.front(), std::move(path));
    }
  }
  return rules;
}

}  // namespace ambilint::expansion
