#include "analyzer/context_free/parser/forest.h"

#include <climits>
#include <ranges>

namespace ambilint {
namespace {

constexpr std::uint32_t kTriesPerChoice = 2;

enum IdentityKind : std::uint32_t { kLeaf, kNoChildren, kChildren, kTree };

}  // namespace

Forest::Forest(const Grammar& grammar, const Network& network, const Chart& chart, std::uint32_t most, Budget& budget)
    : grammar_(grammar),
      network_(network),
      chart_(chart),
      most_(most),
      budget_(budget),
      slots_(chart.items.size() + chart.nodes.size()) {
  find_preferences();
  for (const std::uint32_t node : chart.roots) {
    if (std::ranges::none_of(chart.roots, [&](std::uint32_t other) { return outranks(other, node); })) {
      root_.push_back(node);
    }
  }
  values_.reserve(slots_.size());
  bool cyclic = false;
  const std::vector<std::uint32_t> order = children_first(cyclic);
  for (bool changed = true; changed && !budget.exhausted(); changed = changed && cyclic) {
    changed = false;
    ++round_;
    for (const std::uint32_t vertex : order) {
      if (!budget.spend()) break;
      if (round_ > 1 && !is_stale(vertex)) continue;
      changed |= vertex < chart.items.size() ? evaluate_item(vertex) : evaluate_node(vertex - chart.items.size());
    }
  }
}

std::span<const Forest::Value> Forest::values(std::uint32_t vertex) const {
  const Slot& slot = slots_[vertex];
  return slot.count == 0 ? std::span<const Value>() : std::span(values_).subspan(slot.first, slot.count);
}

/// Whether it has room for another value, and some part of it got one since it was last evaluated.
bool Forest::is_stale(std::uint32_t vertex) const {
  if (slots_[vertex].count >= most_) return false;
  const auto changed = [&](std::uint32_t part) { return slots_[part].changed_in + 1 >= round_; };
  if (vertex >= chart_.items.size()) return true;
  for (std::uint32_t id = chart_.items[vertex].first_link; id != kNone; id = chart_.links[id].next) {
    budget_.spend();
    const Chart::Link& link = chart_.links[id];
    if (changed(link.previous) || (link.node != kNone && changed(vertex_of_node(link.node)))) return true;
  }
  return false;
}

void Forest::find_preferences() {
  const auto preference_of = [&](const Chart::Frame& frame) {
    return network_.nonterminal(frame.nonterminal).preference;
  };
  if (std::ranges::none_of(chart_.frames, preference_of)) return;
  for (const Chart::Node& node : chart_.nodes) {
    spans_.intern({chart_.frames[node.frame].nonterminal, chart_.frames[node.frame].begin, node.end});
    const Nonterminal& nonterminal = network_.nonterminal(chart_.frames[node.frame].nonterminal);
    if (!nonterminal.grouping) {
      preferences_.push_back(nonterminal.preference);
      continue;
    }
    // What it encloses ended earlier, and so has its preference already.
    int best = INT_MIN;
    const std::uint32_t before_closing = chart_.links[chart_.items[node.first_item].first_link].previous;
    for (std::uint32_t id = chart_.items[before_closing].first_link; id != kNone; id = chart_.links[id].next) {
      const Chart::Link& link = chart_.links[id];
      best =
          std::max(best, link.node == kNone ? network_.nonterminal(link.symbol).preference : preferences_[link.node]);
    }
    preferences_.push_back(best);
  }
}

bool Forest::outranks(std::uint32_t node, std::uint32_t other) const {
  if (preferences_.empty() || node == kNone || other == kNone) return false;
  const auto rule_of = [&](std::uint32_t id) {
    return network_.nonterminal(chart_.frames[chart_.nodes[id].frame].nonterminal).rule;
  };
  return rule_of(node) == rule_of(other) && preferences_[node] > preferences_[other];
}

/// `links_of` compares children after which a body goes on alike. Where marks make it go on differently, whether the
/// preferred child could stand there depends on the children that follow.
bool Forest::loses_to_preferred(const Derivation& tree) const {
  for (std::uint32_t parent = 0; parent < tree.nodes.size() && !preferences_.empty(); ++parent) {
    if (tree[parent].is_leaf()) continue;
    StateId state = network_.bodies[tree[parent].body].start;
    std::vector<StateId> rivals;
    for (const std::uint32_t at : tree.children(parent)) {
      const Derivation::Node& child = tree[at];
      budget_.spend(rivals.size() + network_.call_edges(state).size());
      for (StateId& rival : rivals) rival = network_.step(rival, child.symbol);
      std::erase(rivals, kNone);
      const std::uint32_t own = spans_.find({child.symbol, child.begin, child.end});
      for (const Edge& edge : network_.call_edges(state)) {
        if (outranks(spans_.find({edge.symbol, child.begin, child.end}), own)) rivals.push_back(edge.target);
      }
      state = network_.step(state, child.symbol);
    }
    if (std::ranges::any_of(rivals, [&](StateId rival) { return network_.accepting(rival); })) return true;
  }
  return false;
}

/// Oldest first, so that the first tree of a cyclic forest is a small one.
std::span<const std::uint32_t> Forest::links_of(std::uint32_t item) const {
  links_.clear();
  for (std::uint32_t link = chart_.items[item].first_link; link != kNone; link = chart_.links[link].next) {
    links_.push_back(link);
  }
  std::ranges::reverse(links_);
  budget_.spend(links_.size());
  if (preferences_.empty()) return links_;
  budget_.spend(links_.size() * links_.size() / 16);
  const std::vector<std::uint32_t> all = links_;
  std::erase_if(links_, [&](std::uint32_t link) {
    return std::ranges::any_of(all, [&](std::uint32_t other) {
      return chart_.links[other].previous == chart_.links[link].previous &&
             outranks(chart_.links[other].node, chart_.links[link].node);
    });
  });
  return links_;
}

std::vector<std::uint32_t> Forest::children_first(bool& cyclic) {
  std::vector<std::uint32_t> order;
  order.reserve(slots_.size());
  std::vector<std::pair<std::uint32_t, bool>> pending;
  for (const std::uint32_t node : root_) pending.emplace_back(vertex_of_node(node), false);
  while (!pending.empty() && budget_.spend()) {
    const auto [vertex, leaving] = pending.back();
    pending.pop_back();
    if (leaving) {
      slots_[vertex].ordered = true;
      order.push_back(vertex);
      continue;
    }
    if (slots_[vertex].first != kNone) {
      cyclic = cyclic || !slots_[vertex].ordered;
      continue;
    }
    slots_[vertex].first = values_.size();
    values_.emplace_back();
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
  Slot& slot = slots_[vertex];
  budget_.spend();
  if (slot.count >= most_ || std::ranges::count(values(vertex), value.identity, &Value::identity) > 0) return false;
  if (slot.count == 1) {
    const Value only = values_[slot.first];
    slot.first = values_.size();
    values_.resize(values_.size() + most_, only);
  }
  values_[slot.first + slot.count++] = value;
  slot.changed_in = round_;
  return true;
}

bool Forest::evaluate_item(std::uint32_t item) {
  if (chart_.items[item].first_link == kNone) {
    return add_value(item, {identities_.intern({kNoChildren, 0, 0}).first, kNone, 0, 0});
  }
  const bool grouping = network_.nonterminal(network_.body_of(chart_.items[item].state).nonterminal).grouping;
  const std::span<const std::uint32_t> links = links_of(item);
  bool changed = false;
  // Every link's first tree comes before any link's second, so that the trees kept differ near the top.
  for (const std::uint32_t depth : {1U, most_}) {
    for (const std::uint32_t id : links) {
      const Chart::Link& link = chart_.links[id];
      const bool leaf = link.node == kNone;
      const std::size_t befores = std::min<std::size_t>(values(link.previous).size(), depth);
      const std::size_t children = leaf ? 1 : std::min<std::size_t>(values(vertex_of_node(link.node)).size(), depth);
      for (std::uint32_t at = depth == 1 ? 0 : 1; at < befores * children; ++at) {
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
    std::optional<Derivation> tree = build(pick.node, value.way, children_of(value.way, value.first));
    if (tree && !loses_to_preferred(*tree)) result.push_back(std::move(*tree));
  }
  return result;
}

/// The top node's children, last first, if its production and their spans are not in doubt.
std::optional<std::vector<Stretch>> Forest::sole_children(const Stretch& stretch) const {
  std::uint32_t item = chart_.nodes[stretch.front()].first_item;
  if (stretch.size() > 1 || chart_.items[item].next_in_node != kNone) return std::nullopt;
  std::vector<Stretch> children;
  while (chart_.items[item].first_link != kNone) {
    const std::span<const std::uint32_t> links = links_of(item);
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
  // Depth first and oldest link first, so that each descent ends in a choice even where there are cycles.
  for (std::uint32_t tried = 0; !partials.empty() && choices.size() < limit && tried < kTriesPerChoice * limit;) {
    Partial partial = std::move(partials.back());
    partials.pop_back();
    const std::span<const std::uint32_t> links = links_of(partial.item);
    if (!budget_.spend(links.size() * (1 + partial.children.size() / 8))) break;
    for (const std::uint32_t id : std::views::reverse(links)) {
      const Chart::Link& link = chart_.links[id];
      if (link.node != kNone && values(vertex_of_node(link.node)).empty()) continue;
      partials.push_back({partial.node, partial.top_item, link.previous, partial.children});
      partials.back().children.push_back({link.node, 0, link.symbol});
    }
    if (chart_.items[partial.item].first_link != kNone) continue;
    ++tried;
    std::optional<Derivation> tree = build(partial.node, partial.top_item, std::move(partial.children));
    if (!tree) break;
    std::vector<std::uint32_t> shape{(*tree)[0].production};
    for (const std::uint32_t child : tree->children(0)) shape.push_back((*tree)[child].end);
    if (shapes.intern(shape).second) choices.push_back(std::move(*tree));
  }
  return choices;
}

}  // namespace ambilint
