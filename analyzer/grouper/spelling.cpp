#include "analyzer/grouper/spelling.h"

#include <queue>

#include "analyzer/grouper/forest.h"
#include "automata/interner.h"

namespace ambilint::grouper {
namespace {

using Nodes = std::vector<std::uint32_t>;

constexpr std::uint32_t kTreesCompared = 5;
constexpr std::uint64_t kStepsPerNode = 4;

/// Where each node stands, outside its own parentheses.
std::vector<Setting> settings_of(const OperatorTree& tree, const Outline& outline, const Enclosed& enclosed,
                                 const Setting& top) {
  std::vector<Setting> settings(tree.nodes.size(), top);
  for (const std::uint32_t at : outline.preorder) {
    const OperatorTree::Node& node = tree.nodes[at];
    const Setting inside = enclosed[at] ? Setting() : settings[at];
    if (node.left != kNone) settings[node.left] = inside.left_of(node.label);
    if (node.right != kNone) settings[node.right] = inside.right_of(node.label);
  }
  return settings;
}

bool may_enclose(const GrouperSpec& spec, Label label, const Setting& setting) {
  return setting.owner != Setting::Owner::Root && spec.root.labels[label] && spec.allowed(setting)[spec.group()];
}

/// One placement of parentheses in a tree, and its flaws.
class Inspection {
 public:
  Inspection(const GrouperSpec& spec, const OperatorTree& tree, const Outline& outline, const Nodes& placement,
             const Setting& top, automata::Budget& budget)
      : spec_(spec), tree_(tree), outline_(outline), top_(top), budget_(budget), enclosed_(tree.nodes.size()) {
    for (const std::uint32_t node : placement) enclosed_[node] = true;
    settings_ = settings_of(tree, outline, enclosed_, top);
    budget_.spend(kStepsPerNode * tree.nodes.size());
  }

  [[nodiscard]] Sequence sequence() const { return flatten(tree_, outline_, enclosed_); }

  /// For each flaw found, the nodes whose parentheses could mend it. None if the placement spells the tree.
  [[nodiscard]] std::vector<Nodes> cures() {
    for (std::uint32_t node = 0; node < tree_.nodes.size() && !budget_.exhausted(); ++node) check_admitted(node);
    if (!cures_.empty()) return std::move(cures_);
    // Most rivals differ by one rotation, and finding those here spares the cubic parser.
    for (std::uint32_t node = 0; node < tree_.nodes.size(); ++node) {
      check_rotation(node, tree_.nodes[node].left);
      check_rotation(node, tree_.nodes[node].right);
    }
    if (cures_.empty()) check_rivals();
    return std::move(cures_);
  }

 private:
  [[nodiscard]] Label operator_at(std::uint32_t node) const { return tree_.nodes[node].label; }
  [[nodiscard]] Label label_of(std::uint32_t node) const { return enclosed_[node] ? spec_.group() : operator_at(node); }
  [[nodiscard]] bool is_free(std::uint32_t node) const {
    return !enclosed_[node] && may_enclose(spec_, operator_at(node), settings_[node]);
  }

  void check_admitted(std::uint32_t node) {
    const Setting& setting = settings_[node];
    if (spec_.admits(setting, label_of(node))) return;
    Nodes& cure = cures_.emplace_back();
    const bool in_set = spec_.allowed(setting)[label_of(node)];
    if (is_free(node) && (!in_set || spec_.admits(setting, spec_.group()))) cure.push_back(node);
    // The other neighbour wins it, unless parentheses stand between the two.
    const Nodes& edge = setting.owner == Setting::Owner::Before ? outline_.last : outline_.first;
    for (std::uint32_t above = outline_.parent[node]; in_set && above != kNone && edge[above] == edge[node];
         above = outline_.parent[above]) {
      budget_.spend();
      if (is_free(above)) cure.push_back(above);
    }
  }

  /// The rival in which `child` is above `parent`, and the operand between them changes hands.
  void check_rotation(std::uint32_t parent, std::uint32_t child) {
    if (child == kNone || enclosed_[child]) return;
    const bool on_right = child > parent;
    const std::uint32_t between = on_right ? tree_.nodes[child].left : tree_.nodes[child].right;
    if (between == kNone) return;
    const Setting outer = enclosed_[parent] ? Setting() : settings_[parent];
    const Setting lowered = on_right ? outer.left_of(operator_at(child)) : outer.right_of(operator_at(child));
    Setting moved = settings_[between];
    moved.owner = on_right ? Setting::Owner::Before : Setting::Owner::After;
    if (!spec_.admits(moved, label_of(between)) || !spec_.admits(lowered, operator_at(parent)) ||
        !spec_.admits(outer, operator_at(child))) {
      return;
    }
    Nodes& cure = cures_.emplace_back();
    if (is_free(child)) cure.push_back(child);
    if (is_free(between) && !spec_.admits(moved, spec_.group())) cure.push_back(between);
    if (is_free(parent) && !spec_.root.labels[operator_at(child)]) cure.push_back(parent);
  }

  void check_rivals() {
    const Forest forest(spec_, sequence(), top_, budget_);
    if (budget_.exhausted() || forest.tree_count() == 1) return;
    for (std::uint32_t index = 0; index < std::min(forest.tree_count(), kTreesCompared); ++index) {
      Enclosed enclosed;
      const OperatorTree rival = forest.tree(forest.whole(), index, &enclosed);
      if (rival != tree_) cures_.push_back(ways_past(rival, enclosed));
    }
  }

  /// The nodes round whose span `rival` cannot have parentheses.
  [[nodiscard]] Nodes ways_past(const OperatorTree& rival, const Enclosed& enclosed) const {
    budget_.spend(2 * kStepsPerNode * tree_.nodes.size());
    const Outline other(rival);
    const std::vector<Setting> settings = settings_of(rival, other, enclosed, top_);
    automata::TupleInterner<2> spans;
    for (std::uint32_t node = 0; node < rival.nodes.size(); ++node) spans.intern({other.first[node], other.last[node]});
    Nodes ways;
    for (std::uint32_t node = 0; node < tree_.nodes.size(); ++node) {
      if (!is_free(node)) continue;
      const std::uint32_t twin = spans.find({outline_.first[node], outline_.last[node]});
      // Under one parent, a group that the rival cannot have is one that the tree cannot have either.
      if (twin == kNone || !spec_.root.labels[operator_at(twin)] ||
          (other.parent[twin] != outline_.parent[node] && !spec_.admits(settings[twin], spec_.group()))) {
        ways.push_back(node);
      }
    }
    return ways;
  }

  const GrouperSpec& spec_;
  const OperatorTree& tree_;
  const Outline& outline_;
  const Setting& top_;
  automata::Budget& budget_;
  Enclosed enclosed_;
  std::vector<Setting> settings_;
  std::vector<Nodes> cures_;
};

/// Cures that share no node need a pair each.
std::uint32_t fewest_pairs_for(const std::vector<Nodes>& cures, std::size_t node_count) {
  std::vector<bool> used(node_count);
  std::uint32_t pairs = 0;
  for (const Nodes& cure : cures) {
    if (std::ranges::any_of(cure, [&](std::uint32_t node) { return used[node]; })) continue;
    for (const std::uint32_t node : cure) used[node] = true;
    ++pairs;
  }
  return pairs;
}

/// The ways to go on: all the nodes that are a flaw's only cure, or else each node of the first cure.
std::vector<Nodes> additions_for(const std::vector<Nodes>& cures) {
  std::vector<Nodes> additions;
  if (cures.front().size() != 1) {
    for (const std::uint32_t node : cures.front()) additions.push_back({node});
    return additions;
  }
  additions.emplace_back();
  for (const Nodes& cure : cures) {
    if (cure.size() == 1) additions.front().push_back(cure.front());
  }
  return additions;
}

/// `sequence` with each outermost group as one token.
Sequence outside_groups(const Sequence& sequence, Label group) {
  Sequence outside;
  std::uint32_t depth = 0;
  for (const Label token : sequence) {
    if (depth == 0) outside.push_back(token == kOpen ? group : token);
    depth += token == kOpen ? 1 : token == kClose ? -1 : 0;
  }
  return outside;
}

}  // namespace

Spelling spell(const GrouperSpec& spec, const OperatorTree& tree, const Setting& setting, automata::Budget& budget) {
  if (budget.exhausted()) return {};
  const Outline outline(tree);
  automata::ListInterner placements;
  // The fewest pairs that it can end with, and ~id, so that of equals the newest goes first.
  using Entry = std::pair<std::uint32_t, std::uint32_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  queue.emplace(0, ~placements.intern({}).first);
  while (!queue.empty()) {
    const std::uint32_t known_bound = queue.top().first;
    const Nodes placement = placements[~queue.top().second];
    queue.pop();
    Inspection inspection(spec, tree, outline, placement, setting, budget);
    std::vector<Nodes> cures = inspection.cures();
    if (budget.exhausted()) return {};
    if (cures.empty()) return {.sequence = inspection.sequence()};
    std::ranges::stable_sort(cures, {}, &Nodes::size);
    const auto bound =
        std::max<std::uint32_t>(known_bound, placement.size() + fewest_pairs_for(cures, tree.nodes.size()));
    for (Nodes& next : additions_for(cures)) {
      next.insert(next.end(), placement.begin(), placement.end());
      std::ranges::sort(next);
      next.erase(std::ranges::unique(next).begin(), next.end());
      if (!budget.spend(4 + next.size())) return {};
      if (const auto [id, added] = placements.intern(next); added) queue.emplace(bound, ~id);
    }
  }
  return {.impossible = true};
}

std::optional<Sequence> settle_top(const GrouperSpec& spec, const OperatorTree& tree, Enclosed enclosed,
                                   const Setting& setting, automata::Budget& budget) {
  const Outline outline(tree);
  for (const bool atoms_too : {false, true}) {
    // An operand that cannot be enclosed, as the first part of a split production cannot, is settled by its own.
    const std::vector<Setting> settings = settings_of(tree, outline, enclosed, setting);
    std::vector<bool> hidden(tree.nodes.size());
    for (const std::uint32_t node : outline.preorder) {
      const std::uint32_t parent = outline.parent[node];
      if (parent == kNone) continue;
      hidden[node] = hidden[parent] || enclosed[parent];
      if (hidden[node] || (!atoms_too && outline.first[node] == outline.last[node])) continue;
      if (may_enclose(spec, tree.nodes[node].label, settings[node]) && spec.admits(settings[node], spec.group())) {
        enclosed[node] = true;
      }
    }
    budget.spend(kStepsPerNode * tree.nodes.size());
    Sequence sequence = flatten(tree, outline, enclosed);
    const Forest forest(spec, outside_groups(sequence, spec.group()), setting, budget);
    if (!budget.exhausted() && forest.whole() != kNone && forest.tops(forest.whole()).size() == 1) return sequence;
  }
  return std::nullopt;
}

}  // namespace ambilint::grouper
