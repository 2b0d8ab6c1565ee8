#include "analyzer/commands/compare/search/search.h"

#include "analyzer/commands/compare/budgets.h"
#include "analyzer/commands/compare/loosened.h"
#include "analyzer/commands/compare/search/smaller_texts.h"

namespace ambilint::comparison {
namespace {

constexpr std::size_t kMostDifferences = 200;
constexpr std::uint32_t kRandomInputsOfASeed = 40;
constexpr std::uint32_t kLongestEnumerated = 12;
constexpr std::uint32_t kAttemptsAtAFork = 8;

enum class Stage { Alone, Places, Children, PlacesAbove, Random };

bool has_same_cause(const Search::Found& one, const Search::Found& other) {
  return one.difference.change == other.difference.change && one.blame.cause == other.blame.cause;
}

void grow(Prober& prober, const Seed& seed, Stage stage, const Offer& take, Budget& budget) {
  switch (stage) {
    case Stage::Alone:
      return prober.alone(seed, take, budget);
    case Stage::Places:
      return prober.in_each_place(seed, 1, take, budget);
    case Stage::Children:
      return prober.with_each_child(seed, take, budget);
    case Stage::PlacesAbove:
      return prober.in_each_place(seed, 2, take, budget);
    case Stage::Random:
      return prober.at_random(seed, kRandomInputsOfASeed, take, budget);
  }
}

}  // namespace

Search::Search(const Pairing& pairing, IsMeant is_meant)
    : pairing_(pairing), is_meant_(std::move(is_meant)), probers_{Prober(pairing.old), Prober(pairing.now)} {}

std::optional<Difference> Search::compare_on(int side, std::string text, std::uint32_t entry, bool careful,
                                             Budget& budget) {
  const Direction& direction = pairing_.from[side];
  Difference difference{static_cast<Change>(side), side, entry};
  Run& own = difference.runs[side];
  Run& other = difference.runs[1 - side];
  own = direction.own.run(std::move(text), entry, careful, budget);
  if (!own.accepts()) return std::nullopt;
  other = direction.run_other(own, entry, careful, budget);
  if (other.outcome == Outcome::Unknown) return std::nullopt;
  ++inputs_run_;
  if (other.rejects()) return difference;
  if (!wanted_[kChangedTree] || direction.counterparts[entry].size() > 1) return std::nullopt;
  for (const Outline& tree : own.trees) budget.spend(tree.size() * other.trees.size());
  difference.change = kChangedTree;
  difference.clash = clash_of(pairing_, difference.runs[0], difference.runs[1]);
  if (!difference.clash || (is_meant_ && is_meant_(difference))) return std::nullopt;
  return difference;
}

bool Search::offer(int side, const std::string& text, std::uint32_t entry, Budget& budget) {
  std::optional<Difference> difference;
  for (std::string& spaced : pairing_.from[side].own.is_peg() ? spacings_of(text) : std::vector{text}) {
    if (!offered_[side].insert(std::to_string(entry) + ' ' + spaced).second) continue;
    const std::size_t run_before = inputs_run_;
    difference = compare_on(side, std::move(spaced), entry, false, budget);
    if (difference || (one_spacing_will_do_ && inputs_run_ > run_before)) break;
  }
  if (!difference || !wanted_[difference->change]) return false;

  Budget extra = pairing_.now.context().budget(kStepsToShrink);
  difference = compare_on(side, difference->runs[side].text, entry, true, extra);
  if (!difference) return false;
  Found found{*difference, blame_for(*difference, pairing_)};
  if (is_news(found)) shrink(found, extra);
  budget.spend(extra.used() / 4);
  const bool is_certain = !found.difference.is_conditional();
  shown_[difference->change] |= is_certain;
  if (stops_at_first_ && is_certain) wanted_[difference->change] = false;
  if (wants_only_one_) wanted_ = {};
  if (found_.size() < kMostDifferences && is_news(found)) {
    std::erase_if(found_, [&](const Found& known) { return has_same_cause(known, found); });
    found_.push_back(std::move(found));
  }
  return is_certain;
}

bool Search::is_news(const Found& found) const {
  return std::ranges::none_of(found_, [&](const Found& known) {
    return has_same_cause(known, found) && (found.difference.is_conditional() || !known.difference.is_conditional());
  });
}

bool Search::is_wanted_still() const {
  return !std::ranges::equal(wanted_, shown_, [](bool wanted, bool shown) { return shown || !wanted; });
}

void Search::shrink(Found& found, Budget& budget) {
  const int side = found.difference.side;
  const auto holds = [&](const std::string& text) {
    std::optional<Difference> smaller = compare_on(side, text, found.difference.entry, true, budget);
    if (!smaller || smaller->change != found.difference.change) return false;
    if (smaller->is_conditional() && !found.difference.is_conditional()) return false;
    Blame blame = blame_for(*smaller, pairing_);
    Found next{std::move(*smaller), std::move(blame)};
    if (!is_news(next)) return false;
    found = std::move(next);
    return true;
  };
  for (bool shrunk = true; shrunk && !budget.exhausted();) {
    shrunk = false;
    for (const std::string& text :
         smaller_texts(found.difference.runs[side], pairing_.from[side].own, probers_[side], budget)) {
      shrunk = holds(text);
      if (shrunk || budget.exhausted()) break;
    }
  }
}

void Search::at_forks(int side, std::span<const Conflict> forks, std::uint32_t attempts, Budget& budget) {
  if (forks.empty() || !wants_inputs_of(side)) return;
  if (!fork_inputs_[side]) fork_inputs_[side].emplace(pairing_.from[side].own.language(), budget);
  const Offer take = [&](const std::string& text, std::uint32_t entry) {
    return offer(side, text, entry, budget), true;
  };
  for (std::uint32_t attempt = 0; attempt < attempts; ++attempt) {
    for (const Conflict& fork : forks) {
      if (!budget.spend() || !wants_inputs_of(side)) return;
      if (const std::optional<Sentence> sentence = fork_inputs_[side]->make(fork, attempt, budget))
        probers_[side].offer_sentence(*sentence, take);
    }
  }
}

void Search::at_edits(Wanted wanted, const Forks& forks, Budget& budget) {
  wanted_ = wanted;
  stops_at_first_ = false;
  std::vector<std::tuple<std::size_t, int, Seed>> seeds;
  for (const int side : {0, 1}) {
    if (!wants_inputs_of(side)) continue;
    BudgetShare share(budget, budget.left() / 8);
    std::size_t rank = 0;
    for (Seed& seed : seeds_at_edits(pairing_, side, probers_[side].ways(), share))
      seeds.emplace_back(rank++, side, std::move(seed));
  }
  std::ranges::stable_sort(seeds, {}, [](const auto& seed) { return std::get<0>(seed); });

  const std::uint64_t most_per_seed = pairing_.now.context().budget(kStepsPerSeed).left();
  constexpr std::array kStages{Stage::Alone, Stage::Places, Stage::Children, Stage::PlacesAbove, Stage::Random};
  std::vector<bool> done(seeds.size());
  for (std::size_t stage = 0; stage < kStages.size(); ++stage) {
    one_spacing_will_do_ = kStages[stage] == Stage::Children || kStages[stage] == Stage::PlacesAbove;
    // Later stages seldom add a cause to those of a change that has shown already.
    const bool has_shown = stage > 1 && (shown_[kRemovedInput] || !is_wanted_still());
    BudgetShare for_stage(
        budget, budget.left() / (stage == 0 ? 2 : kStages.size() - stage) / (has_shown ? kThriftAfterALoss : 1));
    for (std::size_t at = 0; at < seeds.size() && !for_stage.exhausted(); ++at) {
      const int side = std::get<1>(seeds[at]);
      if (done[at] || !wants_inputs_of(side)) continue;
      const std::size_t rivals = std::min<std::size_t>(seeds.size() - at, stage == 0 ? 1 : 12);
      BudgetShare share(for_stage, std::min(most_per_seed, 1 + (for_stage.left() / rivals)));
      const Offer take = [&](const std::string& text, std::uint32_t entry) {
        done[at] = offer(side, text, entry, share);
        return !done[at];
      };
      grow(probers_[side], std::get<2>(seeds[at]), kStages[stage], take, share);
    }
    if (stage > 0) continue;
    for (const int side : {0, 1}) {
      BudgetShare share(for_stage, for_stage.left() / 4);
      at_forks(side, forks[side], kAttemptsAtAFork, share);
    }
  }
}

void Search::by_length(int side, const Offer& take, Budget& budget) {
  const Language& language = pairing_.from[side].own.language();
  ShortWords words(language);
  for (std::uint32_t length = 0; length <= kLongestEnumerated && words.grow(budget); ++length) {
    for (std::uint32_t entry = 0; entry < language.network.entries.size(); ++entry) {
      for (const Word& word : words.latest(entry)) {
        if (!budget.spend(word.size()) || !probers_[side].offer_sentence({entry, word}, take)) return;
      }
    }
  }
}

void Search::elsewhere(Wanted wanted, const Forks& forks, Budget& budget) {
  wanted_ = wanted;
  stops_at_first_ = true;
  for (const int side : {0, 1}) {
    BudgetShare for_side(budget, budget.left() / (side == 0 && wants_inputs_of(1) ? 2 : 1));
    const auto spend = [&](std::uint64_t part, const auto& work) {
      BudgetShare share(for_side, for_side.left() / part);
      const Offer take = [&](const std::string& text, std::uint32_t entry) {
        offer(side, text, entry, share);
        return wants_inputs_of(side) && share.spend();
      };
      if (wants_inputs_of(side)) work(take, share);
    };
    Prober& prober = probers_[side];
    spend(4, [&](const Offer& take, Budget& share) {
      for (RuleId rule = 0; rule < pairing_.from[side].own.grammar().rules.size(); ++rule) {
        for (const BodyId body : prober.ways().bodies_of(rule)) {
          if (share.exhausted()) return;
          prober.alone({body, prober.ways().covering(body, 1).front()}, take, share);
        }
      }
    });
    spend(4, [&](const Offer& take, Budget& share) { by_length(side, take, share); });
    spend(3, [&](const Offer&, Budget& share) { at_forks(side, forks[side], 8 * kAttemptsAtAFork, share); });
    spend(1, [&](const Offer& take, Budget& share) {
      while (share.spend() && wants_inputs_of(side)) {
        const std::optional<Seed> seed = prober.random_seed();
        if (!seed) return;
        prober.at_random(*seed, 1, take, share);
      }
    });
  }
}

void Search::first_of(Wanted wanted, Budget& budget) {
  wants_only_one_ = true;
  {
    BudgetShare share(budget, budget.left() - (budget.left() / 4));
    at_edits(wanted, {}, share);
  }
  BudgetShare share(budget, std::min(budget.left(), budget.used()));
  if (found_.empty()) elsewhere(wanted, {}, share);
}

}  // namespace ambilint::comparison
