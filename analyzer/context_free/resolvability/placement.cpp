#include "analyzer/context_free/resolvability/placement.h"

#include <numeric>

namespace ambilint {
namespace {

constexpr std::uint32_t kPairs = Groupings::kMostPairs;

std::span<const std::uint32_t> pairs_round(const Placement& placement, std::uint32_t node) {
  return std::ranges::equal_range(placement, node, {}, [](std::uint32_t entry) { return entry / kPairs; });
}

void add_once(std::vector<std::uint32_t>& set, std::uint32_t member) {
  if (std::ranges::find(set, member) == set.end()) set.push_back(member);
}

}  // namespace

std::vector<std::vector<BodyId>> bodies_by_origin(const Language& language) {
  std::vector<std::vector<BodyId>> bodies(language.grammar.productions.size());
  for (BodyId body = 0; body < language.network.bodies.size(); ++body) {
    if (language.origin_of(body) != kNone) bodies[language.origin_of(body)].push_back(body);
  }
  return bodies;
}

Placements::Placements(const Language& language, const std::vector<std::vector<BodyId>>& bodies_by_origin,
                       Derivation tree, std::vector<Symbol> roots)
    : language_(language),
      bodies_by_origin_(bodies_by_origin),
      tree_(std::move(tree)),
      roots_(std::move(roots)),
      has_variants_(std::ranges::any_of(tree_.nodes,
                                        [&](const Derivation::Node& node) {
                                          return !node.is_leaf() &&
                                                 (bodies_by_origin[node.production].size() > 1 ||
                                                  language.network.bodies[node.body].production != node.production);
                                        })),
      possible_(tree_.nodes.size()) {
  for (std::uint32_t node = tree_.nodes.size(); node-- > 0;) {
    std::vector<const Symbols*> children;
    for (const std::uint32_t child : tree_.children(node)) children.push_back(&possible_[child]);
    Symbols& possible = possible_[node] = match(node, children);
    for (std::size_t known = 0; known < possible.size();) {
      known = possible.size();
      for (std::uint32_t pair = 0; pair < language.groupings.pairs.size(); ++pair) {
        for (const Symbol grouping : enclosed(possible, pair)) add_once(possible, grouping);
      }
    }
  }
}

PairSet Placements::pairs_for(std::uint32_t node) const {
  return tree_[node].is_leaf() ? 0 : language_.groupings.around_origin[tree_[node].production];
}

Placement Placements::with(Placement placement, const Gap& gap, std::uint32_t pair) {
  const auto before = std::ranges::count_if(placement, [&](std::uint32_t entry) { return entry / kPairs < gap.node; });
  placement.insert(placement.begin() + before + gap.outer, gap.node * kPairs + pair);
  return placement;
}

Placements::Written Placements::write(const Placement& placement) const {
  Written written{.tree = tree_};
  Word& word = written.word;
  std::vector<std::uint32_t> open;
  for (std::uint32_t node = 0; node < tree_.nodes.size(); ++node) {
    for (const std::uint32_t entry : pairs_round(placement, node)) {
      word.push_back(language_.groupings.pairs[entry % kPairs].open);
    }
    written.tree.nodes[node].begin = word.size();
    if (tree_[node].is_leaf()) word.push_back(tree_[node].symbol);
    open.push_back(node);
    for (; !open.empty() && tree_[open.back()].after == node + 1; open.pop_back()) {
      Derivation::Node& done = written.tree.nodes[open.back()];
      done.end = word.size();
      const std::span<const std::uint32_t> pairs = pairs_round(placement, open.back());
      for (auto entry = pairs.rbegin(); entry != pairs.rend(); ++entry) {
        word.push_back(language_.groupings.pairs[*entry % kPairs].close);
      }
      for (std::uint32_t inner = 0; inner <= pairs.size() && pairs_for(open.back()) != 0; ++inner) {
        const std::uint32_t outer = pairs.size() - inner;
        written.gaps.push_back({open.back(), outer, done.begin - inner, done.end + inner,
                                inner == 0 ? 0 : PairSet{1} << (pairs[outer] % kPairs)});
      }
    }
  }
  return written;
}

Placements::Symbols Placements::match(std::uint32_t node, const std::vector<const Symbols*>& children) const {
  if (tree_[node].is_leaf()) return {tree_[node].symbol};
  const Network& network = language_.network;
  Symbols matched;
  std::vector<StateId> states;
  std::vector<StateId> next;
  for (const BodyId body : bodies_by_origin_[tree_[node].production]) states.push_back(network.bodies[body].start);
  for (const Symbols* child : children) {
    next.clear();
    for (const StateId state : states) {
      for (const Symbol symbol : *child) {
        if (const StateId target = network.step(state, symbol); target != kNone) add_once(next, target);
      }
    }
    if (next.empty()) return {};
    std::swap(states, next);
  }
  for (const StateId state : states) {
    if (network.accepting(state)) add_once(matched, network.body_of(state).nonterminal);
  }
  return matched;
}

Placements::Symbols Placements::enclosed(const Symbols& content, std::uint32_t pair) const {
  const Network& network = language_.network;
  Symbols groupings;
  for (const BodyId body : language_.groupings.pairs[pair].bodies) {
    const StateId inside = network.edges(network.bodies[body].start).front().target;
    if (std::ranges::any_of(content, [&](Symbol symbol) { return network.step(inside, symbol) != kNone; })) {
      add_once(groupings, network.bodies[body].nonterminal);
    }
  }
  return groupings;
}

/// Mostly one child is at fault whatever is done to its siblings. Under variants the cure may lie anywhere below it.
std::vector<std::uint32_t> Placements::blame(std::uint32_t node, const std::vector<Symbols>& actual) const {
  std::vector<std::uint32_t> suspects = tree_.children(node);
  std::vector<const Symbols*> children;
  children.reserve(suspects.size());
  for (const std::uint32_t child : suspects) children.push_back(&possible_[child]);
  for (std::size_t at = 0; at < children.size(); ++at) {
    children[at] = &actual[suspects[at]];
    if (match(node, children).empty()) {
      suspects = {suspects[at]};
      break;
    }
    children[at] = &possible_[suspects[at]];
  }
  if (!has_variants_ || suspects.empty()) return suspects;
  std::vector<std::uint32_t> below(tree_[suspects.back()].after - suspects.front());
  std::iota(below.begin(), below.end(), suspects.front());
  return below;
}

std::optional<std::vector<std::uint32_t>> Placements::faults(const Placement& placement, Budget& budget) const {
  std::vector<Symbols> actual(tree_.nodes.size());
  std::vector<const Symbols*> children;
  for (std::uint32_t node = tree_.nodes.size(); node-- > 0;) {
    children.clear();
    for (std::uint32_t child = node + 1; child < tree_[node].after; child = tree_[child].after) {
      children.push_back(&actual[child]);
    }
    actual[node] = match(node, children);
    budget.spend(2 + (tree_[node].is_leaf() ? 0 : bodies_by_origin_[tree_[node].production].size()));
    if (actual[node].empty()) return blame(node, actual);
    const std::span<const std::uint32_t> pairs = pairs_round(placement, node);
    for (auto entry = pairs.rbegin(); entry != pairs.rend(); ++entry)
      actual[node] = enclosed(actual[node], *entry % kPairs);
    // The rule inside a grouping is the most permissive there is, so no further pair helps.
    if (actual[node].empty()) return std::vector<std::uint32_t>();
  }
  if (std::ranges::find_first_of(actual[0], roots_) != actual[0].end()) return std::nullopt;
  std::vector<std::uint32_t> suspects(has_variants_ ? tree_.nodes.size() : 1);
  std::iota(suspects.begin(), suspects.end(), 0);
  return suspects;
}

}  // namespace ambilint
