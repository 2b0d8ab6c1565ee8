#include "automata/dfa.h"

#include <algorithm>
#include <map>
#include <utility>

#include "automata/graph.h"
#include "automata/interner.h"

namespace ambilint::automata {
namespace {

/// Closes sets of states under empty edges, keeping only the states that read or accept.
class EmptyClosure {
 public:
  explicit EmptyClosure(const Nfa& nfa) : nfa_(nfa), seen_in_(nfa.states.size(), 0) {}

  std::vector<StateId> of(std::vector<StateId> pending, Budget& budget) {
    ++round_;
    std::vector<StateId> closed;
    while (!pending.empty()) {
      const StateId state = pending.back();
      pending.pop_back();
      if (seen_in_[state] == round_) continue;
      seen_in_[state] = round_;
      budget.spend();
      bool matters = nfa_.states[state].accepts != kNone;
      for (const Edge& edge : nfa_.states[state].edges) {
        if (edge.symbol == kNone) pending.push_back(edge.target);
        matters = matters || edge.symbol != kNone;
      }
      if (matters) closed.push_back(state);
    }
    std::ranges::sort(closed);
    return closed;
  }

 private:
  const Nfa& nfa_;
  std::vector<std::uint32_t> seen_in_;
  std::uint32_t round_ = 0;
};

/// Blocks of states that can be split in time proportional to the part split off.
struct Blocks {
  std::vector<StateId> order;
  std::vector<std::uint32_t> place, block_of, begin, end, marked;

  void mark(StateId state, std::vector<std::uint32_t>& touched) {
    const std::uint32_t block = block_of[state];
    if (marked[block] == 0) touched.push_back(block);
    const std::uint32_t front = begin[block] + marked[block]++;
    std::swap(order[front], order[place[state]]);
    std::swap(place[order[place[state]]], place[state]);
  }
  void add_block(std::uint32_t first, std::uint32_t last) {
    for (std::uint32_t at = first; at < last; ++at) block_of[order[at]] = static_cast<std::uint32_t>(begin.size());
    begin.push_back(first);
    end.push_back(last);
    marked.push_back(0);
  }
  /// The smaller part becomes the new block, which is all that Hopcroft's algorithm has to look at again.
  void split(std::uint32_t block) {
    const std::uint32_t middle = begin[block] + std::exchange(marked[block], 0);
    if (middle == end[block]) return;
    if (middle - begin[block] <= end[block] - middle) {
      add_block(std::exchange(begin[block], middle), middle);
    } else {
      add_block(middle, std::exchange(end[block], middle));
    }
  }
};

/// Hopcroft's algorithm: each live state's class, and `kNone` for the dead.
std::vector<std::uint32_t> equivalence_classes(const Dfa& dfa) {
  const std::size_t size = dfa.states.size();
  std::vector<std::vector<Edge>> incoming(size);
  Graph predecessors(size);
  std::vector<StateId> accepting;
  for (StateId state = 0; state < size; ++state) {
    if (dfa.accepting(state)) accepting.push_back(state);
    for (const Edge& edge : dfa.states[state].edges) {
      incoming[edge.target].push_back({edge.symbol, state});
      predecessors[edge.target].push_back(state);
    }
  }
  const std::vector<bool> live = reachable_from(predecessors, accepting);
  std::map<std::uint32_t, std::vector<StateId>> by_result;
  for (StateId state = 0; state < size; ++state) {
    if (live[state]) by_result[dfa.states[state].accepts].push_back(state);
  }
  Blocks blocks{.place = std::vector<std::uint32_t>(size), .block_of = std::vector<std::uint32_t>(size, kNone)};
  for (const auto& [result, states] : by_result) {
    const auto first = static_cast<std::uint32_t>(blocks.order.size());
    for (const StateId state : states) {
      blocks.place[state] = blocks.order.size();
      blocks.order.push_back(state);
    }
    blocks.add_block(first, blocks.order.size());
  }
  std::vector<Edge> arrivals;
  std::vector<std::uint32_t> touched;
  for (std::uint32_t splitter = 0; splitter < blocks.begin.size(); ++splitter) {
    arrivals.clear();
    for (std::uint32_t at = blocks.begin[splitter]; at < blocks.end[splitter]; ++at) {
      arrivals.insert(arrivals.end(), incoming[blocks.order[at]].begin(), incoming[blocks.order[at]].end());
    }
    std::ranges::sort(arrivals);
    for (std::size_t at = 0; at < arrivals.size(); ++at) {
      blocks.mark(arrivals[at].target, touched);
      if (at + 1 < arrivals.size() && arrivals[at + 1].symbol == arrivals[at].symbol) continue;
      for (const std::uint32_t block : touched) blocks.split(block);
      touched.clear();
    }
  }
  return blocks.block_of;
}

}  // namespace

StateId Dfa::step(StateId from, Symbol symbol) const {
  const std::vector<Edge>& edges = states[from].edges;
  const auto found = std::ranges::lower_bound(edges, symbol, {}, &Edge::symbol);
  return found != edges.end() && found->symbol == symbol ? found->target : kNone;
}

std::optional<Dfa> determinize(const Nfa& nfa, Budget& budget) {
  EmptyClosure closure(nfa);
  ListInterner subsets;
  subsets.intern(closure.of({0}, budget));
  Dfa dfa;
  std::vector<Edge> moves;
  for (StateId subset = 0; subset < subsets.size(); ++subset) {
    Dfa::State state;
    moves.clear();
    for (const StateId member : subsets[subset]) {
      state.accepts = std::min(state.accepts, nfa.states[member].accepts);
      moves.insert(moves.end(), nfa.states[member].edges.begin(), nfa.states[member].edges.end());
    }
    std::ranges::sort(moves);
    std::vector<StateId> previous;
    for (std::size_t at = 0; at < moves.size() && moves[at].symbol != kNone;) {
      const Symbol symbol = moves[at].symbol;
      std::vector<StateId> targets;
      for (; at < moves.size() && moves[at].symbol == symbol; ++at) targets.push_back(moves[at].target);
      if (!budget.spend(targets.size())) return std::nullopt;
      // The members of a character class mostly lead to the same place.
      const StateId target =
          targets == previous ? state.edges.back().target : subsets.intern(closure.of(targets, budget)).first;
      state.edges.push_back({symbol, target});
      previous = std::move(targets);
    }
    dfa.states.push_back(std::move(state));
  }
  return dfa;
}

Dfa minimize(const Dfa& dfa) {
  const std::vector<std::uint32_t> class_of = equivalence_classes(dfa);
  if (class_of[0] == kNone) return {{{}}};
  std::vector<StateId> number_of(dfa.states.size(), kNone);
  std::vector<StateId> representatives{0};
  number_of[class_of[0]] = 0;
  Dfa result;
  for (std::size_t at = 0; at < representatives.size(); ++at) {
    const Dfa::State& original = dfa.states[representatives[at]];
    Dfa::State state{.accepts = original.accepts};
    for (const Edge& edge : original.edges) {
      if (class_of[edge.target] == kNone) continue;
      StateId& number = number_of[class_of[edge.target]];
      if (number == kNone) {
        number = representatives.size();
        representatives.push_back(edge.target);
      }
      state.edges.push_back({edge.symbol, number});
    }
    result.states.push_back(std::move(state));
  }
  return result;
}

std::optional<Dfa> subtract(const Dfa& kept, const Dfa& removed, Budget& budget) {
  TupleInterner<2> pairs;
  pairs.intern({0, 0});
  Dfa result;
  for (StateId pair = 0; pair < pairs.size(); ++pair) {
    const auto [left, right] = pairs[pair];
    if (!budget.spend(1 + kept.states[left].edges.size())) return std::nullopt;
    Dfa::State state{.accepts = right != kNone && removed.accepting(right) ? kNone : kept.states[left].accepts};
    for (const Edge& edge : kept.states[left].edges) {
      const StateId other = right == kNone ? kNone : removed.step(right, edge.symbol);
      state.edges.push_back({edge.symbol, pairs.intern({edge.target, other}).first});
    }
    result.states.push_back(std::move(state));
  }
  return result;
}

void embed(Nfa& nfa, const Dfa& dfa, StateId from, StateId to) {
  const auto offset = static_cast<StateId>(nfa.states.size());
  nfa.add_edge(from, kNone, offset);
  for (const Dfa::State& state : dfa.states) {
    const StateId copy = nfa.add_state();
    for (const Edge& edge : state.edges) nfa.add_edge(copy, edge.symbol, edge.target + offset);
    if (state.accepts != kNone) nfa.add_edge(copy, kNone, to);
  }
}

}  // namespace ambilint::automata
