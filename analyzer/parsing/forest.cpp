#include "analyzer/parsing/forest.h"

namespace ambilint {
namespace {

enum IdentityKind : std::uint32_t { kLeaf, kNoChildren, kChildren, kTree };

}  // namespace

Forest::Forest(const Grammar& grammar, const Network& network, const Chart& chart, std::uint32_t most, Budget& budget)
    : grammar_(grammar),
      network_(network),
      chart_(chart),
      most_(most),
      budget_(budget),
      has_preferences_(std::ranges::any_of(
          chart.frames,
          [&](const Chart::Frame& frame) { return network.nonterminal(frame.nonterminal).preference != 0; })),
      slot_(chart.items.size() + chart.nodes.size(), kNone) {
  for (const std::uint32_t node : chart.roots) {
    if (std::ranges::none_of(chart.roots, [&](std::uint32_t other) { return outranks(other, node); })) {
      root_.push_back(node);
    }
  }
  bool cyclic = false;
  const std::vector<std::uint32_t> order = children_first(cyclic);
  for (bool changed = true; changed && !budget.exhausted(); changed = changed && cyclic) {
    changed = false;
    for (const std::uint32_t vertex : order) {
      if (!budget.spend(2)) break;
      changed |= vertex < chart.items.size() ? evaluate_item(vertex) : evaluate_node(vertex - chart.items.size());
    }
  }
}

std::span<const Forest::Value> Forest::values(std::uint32_t vertex) const {
  return slot_[vertex] == kNone ? std::span<const Value>() : values_[slot_[vertex]];
}

bool Forest::outranks(std::uint32_t node, std::uint32_t other) const {
  if (node == kNone || other == kNone) return false;
  const Nonterminal& winner = network_.nonterminal(chart_.frames[chart_.nodes[node].frame].nonterminal);
  const Nonterminal& loser = network_.nonterminal(chart_.frames[chart_.nodes[other].frame].nonterminal);
  return winner.rule == loser.rule && winner.preference > loser.preference && !winner.grouping && !loser.grouping;
}

/// Oldest first, so that the first tree of a cyclic forest is a small one.
std::vector<std::uint32_t> Forest::links_of(std::uint32_t item) const {
  std::vector<std::uint32_t> links;
  for (std::uint32_t link = chart_.items[item].first_link; link != kNone; link = chart_.links[link].next) {
    links.push_back(link);
  }
  std::ranges::reverse(links);
  budget_.spend(links.size());
  if (!has_preferences_) return links;
  std::vector<std::uint32_t> kept;
  for (const std::uint32_t link : links) {
    const auto beats_it = [&](std::uint32_t other) {
      return chart_.links[other].previous == chart_.links[link].previous &&
             outranks(chart_.links[other].node, chart_.links[link].node);
    };
    if (std::ranges::none_of(links, beats_it)) kept.push_back(link);
  }
  return kept;
}

std::vector<std::uint32_t> Forest::children_first(bool& cyclic) {
  std::vector<std::uint32_t> order;
  std::vector<bool> finished;
  std::vector<std::pair<std::uint32_t, bool>> pending;
  for (const std::uint32_t node : root_) pending.emplace_back(vertex_of_node(node), false);
  while (!pending.empty() && budget_.spend()) {
    const auto [vertex, leaving] = pending.back();
    pending.pop_back();
    if (leaving) {
      finished[slot_[vertex]] = true;
      order.push_back(vertex);
      continue;
    }
    if (slot_[vertex] != kNone) {
      cyclic = cyclic || !finished[slot_[vertex]];
      continue;
    }
    slot_[vertex] = values_.size();
    values_.emplace_back();
    finished.push_back(false);
    pending.emplace_back(vertex, true);
    if (vertex >= chart_.items.size()) {
      const Chart::Node& node = chart_.nodes[vertex - chart_.items.size()];
      for (std::uint32_t item = node.first_item; item != kNone; item = chart_.items[item].next_in_node) {
        pending.emplace_back(item, false);
      }
      continue;
    }
    for (std::uint32_t link = chart_.items[vertex].first_link; link != kNone; link = chart_.links[link].next) {
      pending.emplace_back(chart_.links[link].previous, false);
      if (chart_.links[link].node != kNone) pending.emplace_back(vertex_of_node(chart_.links[link].node), false);
    }
  }
  return order;
}

bool Forest::add_value(std::uint32_t vertex, Value value) {
  std::vector<Value>& known = values_[slot_[vertex]];
  budget_.spend();
  if (known.size() >= most_ || std::ranges::count(known, value.identity, &Value::identity) > 0) return false;
  known.push_back(value);
  return true;
}

bool Forest::evaluate_item(std::uint32_t item) {
  if (chart_.items[item].first_link == kNone) {
    return add_value(item, {identities_.intern({kNoChildren, 0, 0}).first, kNone, 0, 0});
  }
  const bool grouping = network_.nonterminal(network_.body_of(chart_.items[item].state).nonterminal).grouping;
  const std::vector<std::uint32_t> links = links_of(item);
  bool changed = false;
  // Every link's first tree comes before any link's second, so that the trees kept differ near the top.
  for (const std::uint32_t depth : {1U, most_}) {
    for (const std::uint32_t id : links) {
      const Chart::Link& link = chart_.links[id];
      const bool leaf = link.node == kNone;
      const std::size_t befores = std::min<std::size_t>(values(link.previous).size(), depth);
      const std::size_t children = leaf ? 1 : std::min<std::size_t>(values(vertex_of_node(link.node)).size(), depth);
      for (std::uint32_t at = 0; at < befores * children; ++at) {
        if (values(item).size() >= most_) return changed;
        const std::uint32_t first = at / children;
        const std::uint32_t second = at % children;
        const std::uint32_t before = values(link.previous)[first].identity;
        const std::uint32_t child = leaf ? identities_.intern({kLeaf, link.symbol, 0}).first
                                         : values(vertex_of_node(link.node))[second].identity;
        const std::uint32_t enclosed = leaf ? before : child;
        changed |= add_value(
            item, {grouping ? enclosed : identities_.intern({kChildren, before, child}).first, id, first, second});
      }
    }
  }
  return changed;
}

bool Forest::evaluate_node(std::uint32_t node) {
  bool changed = false;
  for (std::uint32_t value = 0, found = 1; value < most_ && found > 0; ++value) {
    found = 0;
    for (std::uint32_t item = chart_.nodes[node].first_item; item != kNone; item = chart_.items[item].next_in_node) {
      if (value >= values(item).size()) continue;
      ++found;
      const ProductionId production = network_.body_of(chart_.items[item].state).production;
      std::uint32_t identity = values(item)[value].identity;
      if (!grammar_.productions[production].grouping) {
        identity = identities_.intern({kTree, grammar_.origin_of(production), identity}).first;
      }
      changed |= add_value(vertex_of_node(node), {identity, item, value, 0});
    }
  }
  return changed;
}

std::vector<Forest::Pick> Forest::distinct(const Stretch& stretch) const {
  std::vector<Pick> picks;
  std::vector<std::uint32_t> seen;
  for (std::uint32_t value = 0; value < most_; ++value) {
    for (const std::uint32_t node : stretch) {
      const std::span<const Value> known = values(vertex_of_node(node));
      if (value >= known.size() || picks.size() >= most_ || std::ranges::count(seen, known[value].identity) > 0)
        continue;
      seen.push_back(known[value].identity);
      picks.push_back({node, value});
    }
  }
  return picks;
}

/// Last child first.
std::vector<Forest::Pick> Forest::children_of(std::uint32_t item, std::uint32_t value) const {
  std::vector<Pick> children;
  for (Value step = values(item)[value]; step.way != kNone;) {
    const Chart::Link& link = chart_.links[step.way];
    children.push_back({link.node, step.second, link.symbol});
    step = values(link.previous)[step.first];
  }
  return children;
}

std::optional<Derivation> Forest::build(std::uint32_t node, std::uint32_t item, std::vector<Pick> children) {
  struct Open {
    std::uint32_t index;
    std::vector<Pick> children;
  };
  Derivation tree;
  std::vector<Open> open;
  std::uint32_t position = chart_.frames[chart_.nodes[node].frame].begin;
  const auto enter = [&](std::uint32_t entered, std::uint32_t by, std::vector<Pick> rest) {
    const BodyId body = network_.states[chart_.items[by].state].body;
    open.push_back({static_cast<std::uint32_t>(tree.nodes.size()), std::move(rest)});
    const ProductionId production = grammar_.origin_of(network_.bodies[body].production);
    tree.nodes.push_back({body, network_.bodies[body].nonterminal, position, chart_.nodes[entered].end, 0, production,
                          grammar_.productions[production].rule});
  };
  enter(node, item, std::move(children));
  while (!open.empty()) {
    if (!budget_.spend()) return std::nullopt;
    const auto size = static_cast<std::uint32_t>(tree.nodes.size());
    if (open.back().children.empty()) {
      tree.nodes[open.back().index].after = size;
      open.pop_back();
      continue;
    }
    const Pick child = open.back().children.back();
    open.back().children.pop_back();
    if (child.node == kNone) {
      tree.nodes.push_back({kNone, child.symbol, position, position + 1, size + 1});
      ++position;
    } else {
      const Value value = values(vertex_of_node(child.node))[child.value];
      enter(child.node, value.way, children_of(value.way, value.first));
    }
  }
  return tree;
}

std::vector<Derivation> Forest::trees(const Stretch& stretch) {
  std::vector<Derivation> result;
  for (const Pick& pick : distinct(stretch)) {
    const Value value = values(vertex_of_node(pick.node))[pick.value];
    if (auto tree = build(pick.node, value.way, children_of(value.way, value.first))) {
      result.push_back(std::move(*tree));
    }
  }
  return result;
}

/// The top node's children, last first, if its production and their spans are not in doubt.
std::optional<std::vector<Stretch>> Forest::sole_children(const Stretch& stretch) const {
  std::uint32_t item = chart_.nodes[stretch.front()].first_item;
  if (stretch.size() > 1 || chart_.items[item].next_in_node != kNone) return std::nullopt;
  std::vector<Stretch> children;
  while (chart_.items[item].first_link != kNone) {
    const std::vector<std::uint32_t> links = links_of(item);
    const Chart::Link& first = chart_.links[links.front()];
    Stretch child;
    for (const std::uint32_t id : links) {
      const Chart::Link& link = chart_.links[id];
      if (link.previous != first.previous || (link.node == kNone && links.size() > 1)) return std::nullopt;
      if (link.node == kNone) continue;
      if (first.node == kNone || network_.nonterminal(link.symbol).rule != network_.nonterminal(first.symbol).rule) {
        return std::nullopt;
      }
      child.push_back(link.node);
    }
    if (!child.empty()) children.push_back(std::move(child));
    item = first.previous;
  }
  return children;
}

std::vector<Stretch> Forest::ambiguous_places() {
  std::vector<Stretch> places;
  std::vector<Stretch> pending{root_};
  while (!pending.empty() && budget_.spend()) {
    Stretch stretch = std::move(pending.back());
    pending.pop_back();
    if (count(stretch) < 2) continue;
    if (const std::optional<std::vector<Stretch>> children = sole_children(stretch)) {
      pending.insert(pending.end(), children->begin(), children->end());
    } else {
      places.push_back(std::move(stretch));
    }
  }
  return places;
}

std::vector<Derivation> Forest::top_choices(const Stretch& stretch, std::uint32_t limit) {
  struct Partial {
    std::uint32_t node;
    std::uint32_t top_item;
    std::uint32_t item;
    std::vector<Pick> children;
  };
  std::vector<Partial> partials;
  for (const std::uint32_t node : stretch) {
    for (std::uint32_t item = chart_.nodes[node].first_item; item != kNone; item = chart_.items[item].next_in_node) {
      partials.push_back({node, item, item, {}});
    }
  }
  std::vector<Derivation> choices;
  automata::ListInterner shapes;
  for (std::size_t at = 0; at < partials.size() && choices.size() < limit; ++at) {
    const Partial partial = std::move(partials[at]);
    if (!budget_.spend(partial.children.size())) break;
    for (const std::uint32_t id : links_of(partial.item)) {
      const Chart::Link& link = chart_.links[id];
      if (link.node != kNone && values(vertex_of_node(link.node)).empty()) continue;
      partials.push_back({partial.node, partial.top_item, link.previous, partial.children});
      partials.back().children.push_back({link.node, 0, link.symbol});
    }
    if (chart_.items[partial.item].first_link != kNone) continue;
    std::optional<Derivation> tree = build(partial.node, partial.top_item, partial.children);
    if (!tree) break;
    std::vector<std::uint32_t> shape{(*tree)[0].production};
    for (const std::uint32_t child : tree->children(0)) shape.push_back((*tree)[child].end);
    if (shapes.intern(shape).second) choices.push_back(std::move(*tree));
  }
  return choices;
}

}  // namespace ambilint
