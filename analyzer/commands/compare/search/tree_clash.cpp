#include "analyzer/commands/compare/search/tree_clash.h"

#include "analyzer/commands/compare/search/right_sides.h"

namespace ambilint::comparison {
namespace {

using Chain = std::vector<std::uint32_t>;

class TreePair {
 public:
  TreePair(const Pairing& pairing, std::array<const Outline*, 2> trees, std::array<std::string_view, 2> texts)
      : pairing_(pairing), trees_(trees), texts_(texts) {
    for (const int side : {0, 1}) {
      for (std::uint32_t at = 0; at < trees[side]->size(); ++at) {
        const Outline::Node& node = (*trees[side])[at];
        const Stretch stretch = pairing.tokens.by_token ? node.leaves : node.bytes;
        if (!node.is_leaf() && !stretch.empty()) chains_[stretch][side].push_back(at);
      }
    }
  }

  /// The plainest to see, and of those the outermost.
  [[nodiscard]] std::optional<Clash> clash() const {
    std::optional<Clash> found;
    const auto keep = [&](const std::optional<Clash>& next) {
      if (next && (!found || std::tie(next->kind, next->nodes) < std::tie(found->kind, found->nodes))) found = next;
    };
    std::array<std::vector<Stretch>, 2> lone;
    for (const auto& [stretch, chains] : chains_) {
      if (chains[0].empty() || chains[1].empty()) lone[chains[0].empty() ? 1 : 0].push_back(stretch);
      keep(clash_within(chains));
    }
    for (const Stretch old : lone[0]) {
      for (const Stretch now : lone[1]) {
        if (old.end <= now.begin || now.end <= old.begin || old.holds(now) || now.holds(old)) continue;
        keep(Clash{Clash::Kind::Overlap, {chains_.at(old)[0].back(), chains_.at(now)[1].back()}});
      }
    }
    return found;
  }

 private:
  [[nodiscard]] const Side& side_at(int side) const { return pairing_.from[side].own; }
  [[nodiscard]] ProductionId production(int side, std::uint32_t node) const { return (*trees_[side])[node].production; }
  [[nodiscard]] const std::string& name(int side, std::uint32_t node) const {
    return side_at(side).rule_name(production(side, node));
  }

  /// The nodes over one stretch, outermost first. Those of one rule keep the two lists in step.
  [[nodiscard]] std::optional<Clash> clash_within(std::array<Chain, 2> chains) const {
    for (const int side : {0, 1}) {
      std::erase_if(chains[side],
                    [&](std::uint32_t node) { return side_at(1 - side).rule_named(name(side, node)) == kNone; });
    }
    const auto comes = [&](int side, std::size_t from, const std::string& wanted) {
      return std::ranges::any_of(std::span(chains[side]).subspan(from),
                                 [&](std::uint32_t node) { return name(side, node) == wanted; });
    };
    for (std::size_t old = 0, now = 0; old < chains[0].size() && now < chains[1].size();) {
      const std::array nodes{chains[0][old], chains[1][now]};
      if (name(0, nodes[0]) == name(1, nodes[1])) {
        if (take_other_ways(nodes)) return Clash{Clash::Kind::Alternative, nodes};
        ++old, ++now;
      } else if (comes(0, old, name(1, nodes[1]))) {
        ++old;
      } else if (comes(1, now, name(0, nodes[0]))) {
        ++now;
      } else {
        return Clash{Clash::Kind::Rule, nodes};
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] bool other_has_label(int side, ProductionId id) const {
    const Grammar& other = side_at(1 - side).grammar();
    const Production& own = side_at(side).grammar().productions[id];
    const RuleId twin = side_at(1 - side).rule_named(side_at(side).rule_name(id));
    return own.labelled && std::ranges::any_of(other.rules[twin].productions, [&](ProductionId theirs) {
             return other.productions[theirs].labelled && other.productions[theirs].label == own.label;
           });
  }

  [[nodiscard]] bool take_other_ways(std::array<std::uint32_t, 2> nodes) const {
    const Names& names = pairing_.names;
    const std::array ids{production(0, nodes[0]), production(1, nodes[1])};
    const std::array keys{names.key_of(0, ids[0]), names.key_of(1, ids[1])};
    if (keys[0] != keys[1] && names.production_with(1, keys[0]) != kNone && names.production_with(0, keys[1]) != kNone)
      return true;
    if (side_at(0).grammar().productions[ids[0]].label != side_at(1).grammar().productions[ids[1]].label &&
        other_has_label(0, ids[0]) && other_has_label(1, ids[1])) {
      return true;
    }
    const std::array children{children_of(pairing_.from[0], *trees_[0], nodes[0], texts_[0]),
                              children_of(pairing_.from[1], *trees_[1], nodes[1], texts_[1])};
    // Which of two nodes has the blank between them is no difference.
    const auto is_blank = [](const Child& child) { return child.name.empty() && child.character <= U' '; };
    std::array plain = children;
    for (std::vector<Child>& each : plain) std::erase_if(each, is_blank);
    return plain[0] != plain[1] && other_allows(pairing_.from[0], side_at(0).rule_of(ids[0]), children[0]) &&
           other_allows(pairing_.from[1], side_at(1).rule_of(ids[1]), children[1]);
  }

  const Pairing& pairing_;
  std::array<const Outline*, 2> trees_;
  std::array<std::string_view, 2> texts_;
  std::map<Stretch, std::array<Chain, 2>> chains_;
};

}  // namespace

std::optional<Clash> clash_of(const Pairing& pairing, const Run& old, const Run& now) {
  std::optional<Clash> first;
  for (const Outline& before : old.trees) {
    for (const Outline& after : now.trees) {
      const std::optional<Clash> clash = TreePair(pairing, {&before, &after}, {old.text, now.text}).clash();
      if (!clash) return std::nullopt;
      if (!first) first = clash;
    }
  }
  return first;
}

}  // namespace ambilint::comparison
