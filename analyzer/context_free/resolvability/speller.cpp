#include "analyzer/context_free/resolvability/speller.h"

#include <map>

namespace ambilint {
namespace {

constexpr std::uint32_t kRivalsCompared = 6;
constexpr std::size_t kMostExtraPairs = 8;

/// How many nodes of `tree` the other lacks.
std::size_t distance(const Derivation& tree, const Derivation& other) {
  automata::TupleInterner<3> nodes;
  for (const Derivation::Node& node : other.nodes) nodes.intern({node.production, node.begin, node.end});
  return std::ranges::count_if(tree.nodes, [&](const Derivation::Node& node) {
    return nodes.find({node.production, node.begin, node.end}) == kNone;
  });
}

}  // namespace

Speller::Speller(Workbench& workbench)
    : workbench_(workbench),
      language_(workbench.language()),
      bodies_by_origin_(bodies_by_origin(language_)),
      filtered_(language_.precedence() != nullptr ||
                std::ranges::any_of(language_.network.nonterminals, &Nonterminal::preference)) {}

std::vector<Speller::Extension> Speller::ways_past(const Derivation& rival, const Placements& placements,
                                                   const std::vector<Gap>& gaps) const {
  std::map<std::pair<std::uint32_t, std::uint32_t>, PairSet> tolerated;
  for (const Derivation::Node& node : rival.nodes) {
    // Two empty nodes at one place need not be the same node.
    if (node.is_leaf() || node.begin == node.end) continue;
    tolerated[{node.begin, node.end}] |=
        language_.groupings.around_production[language_.network.bodies[node.body].production];
  }
  std::vector<PairSet> harmless;
  harmless.reserve(gaps.size());
  for (const Gap& gap : gaps) harmless.push_back(tolerated[{gap.begin, gap.end}]);
  // A pair gives the same input just outside its like as just inside it.
  for (std::size_t at = 1; at < gaps.size(); ++at) harmless[at] |= harmless[at - 1] & gaps[at].encloses;
  for (std::size_t at = gaps.size(); at-- > 1;) harmless[at - 1] |= harmless[at] & gaps[at].encloses;
  std::vector<Extension> ways;
  for (std::size_t at = 0; at < gaps.size(); ++at) {
    const PairSet pairs = placements.pairs_for(gaps[at].node) & ~harmless[at];
    if (pairs != 0) ways.emplace_back(gaps[at], pairs);
  }
  return ways;
}

Spelling Speller::spell(const Derivation& tree, const Start& start, Budget& budget) {
  const Network& network = language_.network;
  if (!budget.spend(4 * tree.nodes.size())) return {};
  const std::vector<std::uint32_t> wanted = signature(tree, network);
  const Placements placements(language_, bodies_by_origin_, without_groupings(tree, network), start.roots);
  Spelling result;
  bool evidence_is_final = false;
  bool exhaustive = !language_.groupings.too_many_pairs;
  automata::ListInterner queue;
  queue.intern({});
  for (std::uint32_t at = 0; at < queue.size(); ++at) {
    const Placement placement = queue[at];
    if (!budget.spend(tree.nodes.size()) || placement.size() > tree.nodes.size() + kMostExtraPairs) return {};
    Placements::Written written = placements.write(placement);
    std::vector<Extension> ways;
    if (const std::optional<std::vector<std::uint32_t>> faults = placements.faults(placement, budget)) {
      for (const Gap& gap : written.gaps) {
        if (std::ranges::binary_search(*faults, gap.node)) ways.emplace_back(gap, placements.pairs_for(gap.node));
      }
    } else {
      std::optional<std::vector<Derivation>> trees = workbench_.trees(written.word, start, kRivalsCompared, budget);
      if (!trees) return {};
      const bool present =
          std::erase_if(*trees, [&](const Derivation& t) { return signature(t, network) == wanted; }) > 0;
      if (present && trees->empty()) return {.written = std::move(written)};
      std::erase_if(*trees, [&](const Derivation& rival) { return is_conditional(rival, network); });
      // Without a rival to go by, any pair may help, and none is known to be useless.
      ways = ways_past({}, placements, written.gaps);
      exhaustive = exhaustive && (!trees->empty() || !present);
      const Derivation* best = nullptr;
      for (const Derivation& rival : *trees) {
        budget.spend(2 * rival.nodes.size());
        std::vector<Extension> past = ways_past(rival, placements, written.gaps);
        if (best != nullptr && std::pair(past.size(), distance(written.tree, rival)) >=
                                   std::pair(ways.size(), distance(written.tree, *best))) {
          continue;
        }
        ways = std::move(past);
        best = &rival;
      }
      if (best != nullptr && (present || !filtered_) && !evidence_is_final && (!result.evidence || ways.empty())) {
        result.evidence = {{start.lr_state, written.word}, std::move(written.tree), without_groupings(*best, network)};
        evidence_is_final = ways.empty();
      }
    }
    for (const auto& [gap, pairs] : ways) {
      for (std::uint32_t pair = 0; pair < language_.groupings.pairs.size(); ++pair) {
        if ((pairs >> pair & 1) != 0 && budget.spend(1 + placement.size()))
          queue.intern(Placements::with(placement, gap, pair));
      }
    }
  }
  result.impossible = exhaustive && !budget.exhausted() && result.evidence;
  return result;
}

Placements::Written Speller::settle_top(const Derivation& tree, const Start& start) const {
  const Derivation plain = without_groupings(tree, language_.network);
  const Placements placements(language_, bodies_by_origin_, plain, start.roots);
  // The pairs that the input already has stay.
  Placement placement;
  std::vector<bool> enclosed(plain.nodes.size());
  std::uint32_t node = 0;
  const std::vector<std::uint32_t> parents = tree.parents();
  const auto is_grouping = [&](std::uint32_t at) {
    return at != kNone && !tree[at].is_leaf() && language_.network.nonterminal(tree[at].symbol).grouping;
  };
  for (std::uint32_t at = 0; at < tree.nodes.size(); ++at) {
    if (is_grouping(at)) {
      const PairSet pair = language_.groupings.own_pair[language_.network.bodies[tree[at].body].production];
      placement.push_back(node * Groupings::kMostPairs + std::countr_zero(pair));
      enclosed[node] = true;
    } else if (!tree[at].is_leaf() || !is_grouping(parents[at])) {
      ++node;
    }
  }
  for (const std::uint32_t child : plain.children(0)) {
    if (enclosed[child] || placements.pairs_for(child) == 0 || plain[child].end - plain[child].begin < 2) continue;
    placement = Placements::with(placement, {.node = child}, std::countr_zero(placements.pairs_for(child)));
  }
  return placements.write(placement);
}

}  // namespace ambilint
