#include "analyzer/context_free/product/spelled_walk.h"

namespace ambilint {

SpelledWalk::SpelledWalk(const Language& spelled, const Brackets& brackets, std::uint32_t depth)
    : network_(spelled.network), yields_(spelled.yields), brackets_(brackets), most_depth_(depth), depths_{0, 0} {
  component_ = automata::strong_components(brackets.calls_outside(spelled));
  stacks_.intern({kNone, kNone, kNone, kInRoot});
  stacks_.intern({kNone, kNone, kNone, kInBrackets});
}

SpelledWalk::Stack SpelledWalk::push(Frame frame) {
  const auto [stack, added] = stacks_.intern({frame.below, frame.return_state, frame.callee, frame.first_child});
  if (added) depths_.push_back(depths_[frame.below] + 1);
  return stack;
}

void SpelledWalk::enter(Symbol nonterminal, Stack stack, std::uint32_t after_first_child, Places& places) const {
  for (const BodyId body : network_.nonterminal(nonterminal).bodies) {
    if (yields_.used(network_.bodies[body].start)) {
      places.intern({network_.bodies[body].start, stack, after_first_child});
    }
  }
}

void SpelledWalk::leave(StateId state, Stack stack, std::uint32_t after_first_child, Places& places,
                        Budget& budget) const {
  const auto [below, return_state, callee, first_child] = stacks_[stack];
  const Symbol ended = network_.body_of(state).nonterminal;
  if (ended == callee) places.intern({return_state, below, after_first_child | first_child});
  budget.spend(network_.callers(ended).size() / 4);
  for (const Call& call : network_.callers(ended)) {
    if (brackets_.depth[call.from] != 0 || !yields_.used(call.from) || !yields_.used(call.target)) continue;
    const std::uint32_t caller = component_[network_.body_of(call.from).nonterminal];
    if (depths_[stack] < most_depth_ ? caller == component_[ended] : caller <= component_[callee]) {
      places.intern({call.target, stack, after_first_child});
    }
  }
}

std::vector<SpelledWalk::PositionId> SpelledWalk::close(Places& places, Budget& budget) {
  std::vector<PositionId> positions;
  for (std::uint32_t at = 0; at < places.size(); ++at) {
    const auto [state, stack, after_first_child] = places[at];
    if (!budget.spend(2 + network_.edges(state).size())) break;
    for (const Edge& edge : network_.edges(state)) {
      if (yields_.through(edge) == kImpossible) continue;
      if (network_.is_terminal(edge.symbol)) {
        positions.push_back(positions_.intern({edge.symbol, edge.target, stack, after_first_child}).first);
        continue;
      }
      const bool recursive = component_[edge.symbol] == component_[network_.body_of(state).nonterminal];
      const bool remembered = depths_[stack] == 0 || (depths_[stack] < most_depth_ && !recursive);
      enter(edge.symbol, remembered ? push({stack, edge.target, edge.symbol, 0}) : stack, after_first_child, places);
    }
    if (!network_.accepting(state)) continue;
    if (stack == kInRoot) {
      positions.push_back(positions_.intern({kNone, kNone, kInRoot, after_first_child}).first);
    } else {
      leave(state, stack, after_first_child, places, budget);
    }
  }
  std::ranges::sort(positions);
  positions.erase(std::ranges::unique(positions).begin(), positions.end());
  return positions;
}

std::span<const SpelledWalk::PositionId> SpelledWalk::at(StateId state, Stack stack, Budget& budget) {
  const auto [id, added] = closed_.intern({state, stack});
  if (added) {
    Places places;
    places.intern({state, stack, 0});
    closures_.push_back(close(places, budget));
  }
  return closures_[id];
}

std::vector<SpelledWalk::PositionId> SpelledWalk::entering(Edge edge, Budget& budget) {
  if (network_.is_terminal(edge.symbol)) return {positions_.intern({edge.symbol, edge.target, kInRoot, 0}).first};
  Places places;
  enter(edge.symbol, push({kInRoot, edge.target, edge.symbol, 1}), 0, places);
  return close(places, budget);
}

}  // namespace ambilint
