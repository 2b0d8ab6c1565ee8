#include "analyzer/context_free/generated/contextual/dynamic_forest.h"

namespace ambilint {
namespace {

class TreeChoice {
 public:
  TreeChoice(DynamicForest& forest, const Language& language, Budget& budget)
      : nodes_(forest.nodes), language_(language), budget_(budget) {}

  /// False if priorities meet a cycle.
  bool sum_priorities(std::uint32_t root) {
    enum Progress : std::uint8_t { kNew, kOpen, kDone };
    std::vector<Progress> progress(nodes_.size(), kNew);
    bool cyclic = false;
    bool ranked = false;
    for (std::vector<std::pair<std::uint32_t, bool>> pending{{root, false}}; !pending.empty() && budget_.spend();) {
      const auto [id, leaving] = pending.back();
      pending.pop_back();
      DynamicForest::Node& node = nodes_[id];
      if (leaving) {
        progress[id] = kDone;
        std::int64_t best = node.families.empty() ? node.priority : INT64_MIN;
        for (const DynamicForest::Family& family : node.families) best = std::max(best, priority_of(node, family));
        node.priority = best;
        continue;
      }
      cyclic = cyclic || progress[id] == kOpen;
      if (progress[id] != kNew) continue;
      progress[id] = kOpen;
      pending.emplace_back(id, true);
      ranked = ranked || node.priority != 0;
      for (const DynamicForest::Family& family : node.families) {
        ranked = ranked || own_priority(family) != 0;
        if (family.left != kNone) pending.emplace_back(family.left, false);
        if (family.right != kNone) pending.emplace_back(family.right, false);
      }
    }
    return !cyclic || !ranked;
  }

  ParserRun build(std::uint32_t root, std::string_view text) {
    struct Step {
      std::uint32_t node;
      bool leaving = false;
      std::uint32_t in_tree = kNone;
    };
    const Network& network = language_.network;
    std::vector<BodyId> bodies(language_.grammar.productions.size(), kNone);
    for (BodyId body = 0; body < network.bodies.size(); ++body) {
      if (network.bodies[body].production != kNone) bodies[network.bodies[body].production] = body;
    }
    ParserRun run{.outcome = ParserRun::Outcome::Accepts};
    std::vector<Derivation::Node>& tree = run.tree.nodes;
    std::vector<bool> open(nodes_.size());
    for (std::vector<Step> pending{{root}}; !pending.empty();) {
      const Step step = pending.back();
      pending.pop_back();
      const auto size = static_cast<std::uint32_t>(tree.size());
      const auto position = static_cast<std::uint32_t>(run.lexemes.size());
      const DynamicForest::Node& node = nodes_[step.node];
      if (!budget_.spend() || (open[step.node] && !step.leaving)) return {};
      if (node.families.empty()) {
        tree.push_back({kNone, node.piece.terminal, position, position + 1, size + 1});
        run.lexemes.emplace_back(text.substr(node.piece.begin, node.piece.end - node.piece.begin));
        continue;
      }
      open[step.node] = !step.leaving;
      if (step.leaving) {
        if (step.in_tree == kNone) continue;
        tree[step.in_tree].end = position;
        tree[step.in_tree].after = size;
        continue;
      }
      const DynamicForest::Family& family = best_family(node);
      const ProductionId production = node.complete ? family.alternative->production : kNone;
      pending.push_back({step.node, true, production == kNone ? kNone : size});
      if (family.right != kNone) pending.push_back({family.right});
      if (family.left != kNone) pending.push_back({family.left});
      if (production == kNone) continue;
      if (bodies[production] == kNone) return {};
      tree.push_back({bodies[production], network.bodies[bodies[production]].nonterminal, position, 0, 0, production,
                      language_.grammar.productions[production].rule});
    }
    return run;
  }

 private:
  [[nodiscard]] int own_priority(const DynamicForest::Family& family) const {
    const ProductionId production = family.alternative->production;
    return production == kNone ? 0 : language_.grammar.productions[production].priority;
  }

  [[nodiscard]] std::int64_t priority_of(const DynamicForest::Node& node, const DynamicForest::Family& family) const {
    // Rules that are empty in ever more ways could double the sum at each level.
    constexpr std::int64_t kLimit = std::int64_t{1} << 60;
    const auto of = [&](std::uint32_t id) {
      return id == kNone ? 0 : std::clamp(nodes_[id].priority, -kLimit, kLimit);
    };
    return (node.complete ? own_priority(family) : 0) + of(family.left) + of(family.right);
  }

  [[nodiscard]] const DynamicForest::Family& best_family(const DynamicForest::Node& node) const {
    return *std::ranges::min_element(node.families, {}, [&](const DynamicForest::Family& family) {
      return std::tuple(family.right == kNone, -priority_of(node, family), family.alternative);
    });
  }

  std::vector<DynamicForest::Node>& nodes_;
  const Language& language_;
  Budget& budget_;
};

}  // namespace

ParserRun DynamicForest::choose(std::uint32_t root, const Language& language, std::string_view text, Budget& budget) {
  TreeChoice choice(*this, language, budget);
  return choice.sum_priorities(root) ? choice.build(root, text) : ParserRun();
}

}  // namespace ambilint
