#include "analyzer/context_free/generated/contextual/two_cuts.h"

#include <set>

#include "analyzer/context_free/generated/contextual/cut_search.h"
#include "analyzer/context_free/generated/contextual/framing.h"
#include "analyzer/source/source.h"

namespace ambilint {
namespace {

constexpr std::uint32_t kCutsOfAnExample = 5;
/// For one pair of patterns: the places where its stretches are tried, and the ways to each.
constexpr std::uint32_t kPlacesTried = 10;
constexpr std::size_t kWaysToAPlace = 3;
constexpr std::size_t kEndTokensOfAnExample = 2;

/// For each byte, whether it is in a terminal.
std::vector<bool> read_by(const Cut& cut, std::size_t bytes) {
  std::vector<bool> read(bytes);
  for (const Piece& piece : cut) std::fill(read.begin() + piece.begin, read.begin() + piece.end, true);
  return read;
}

class TwoCutsFinder {
 public:
  TwoCutsFinder(Cutter& cutter, Budget& budget, CutVerdict& verdict)
      : cutter_(cutter),
        language_(cutter.workbench().language()),
        budget_(budget),
        verdict_(verdict),
        framing_(cutter) {}

  void run() {
    const std::optional<lexing::PatternAutomata> dfas = cutter_.patterns().build_automata(budget_);
    if (!dfas) return;
    std::vector<RivalPatterns> pairs = rival_patterns(cutter_, *dfas, budget_);
    if (cutter_.takes_longest()) std::erase_if(pairs, [&](const RivalPatterns& rivals) { return !tie(rivals); });
    if (pairs.empty()) return;
    const Continuations continuations(language_, budget_);
    CutSearch search(cutter_, *dfas, continuations, budget_);
    // Each pair gets one try before any gets more, since the steps may run out.
    std::vector<std::uint32_t> next_states(pairs.size());
    std::vector<std::optional<CutVerdict::Doubt>> doubts(pairs.size());
    for (std::uint32_t round = 0; round < kPlacesTried; ++round) {
      for (std::size_t at = 0; at < pairs.size(); ++at) {
        const RivalPatterns& rivals = pairs[at];
        for (std::uint32_t& state = next_states[at]; state < continuations.size() && !is_shown(rivals); ++state) {
          if (budget_.exhausted()) return;
          const std::vector<std::string>& stretches = search.stretches(state, rivals);
          if (stretches.empty()) continue;
          if (!doubts[at]) doubts[at] = {rivals.first, rivals.second, stretches[0]};
          try_at(continuations, state++, rivals, stretches);
          break;
        }
      }
    }
    for (std::size_t at = 0; at < pairs.size() && !verdict_.doubt; ++at) {
      if (!is_shown(pairs[at])) verdict_.doubt = doubts[at];
    }
  }

 private:
  /// Whether a lexer that takes the longest match leaves the choice between them to the parser.
  [[nodiscard]] bool tie(const RivalPatterns& rivals) const {
    const Symbol first = cutter_.terminal_of(rivals.first);
    const Symbol second = cutter_.terminal_of(rivals.second);
    return !rivals.texts.same.empty() && first != kNone && second != kNone && first != second &&
           !cutter_.is_preferred(first, second) && !cutter_.is_preferred(second, first);
  }

  [[nodiscard]] bool is_shown(const RivalPatterns& rivals) const {
    const Symbol first = cutter_.terminal_of(rivals.first);
    const Symbol second = cutter_.terminal_of(rivals.second);
    return shown_.contains({std::min(first, second), std::max(first, second)});
  }

  /// The shortest way to the state may be none in the grammar, so the ways to its places are tried too.
  [[nodiscard]] std::vector<Context> ways_to(const Continuations& continuations, std::uint32_t state, Symbol terminal) {
    std::vector<Context> ways{continuations.way_to(state)};
    for (const StateId place : continuations.places(state)) {
      if (ways.size() == kWaysToAPlace || terminal == kNone) break;
      if (language_.network.step(place, terminal) == kNone || !language_.certain.used(place)) continue;
      const Context context = language_.certain.context_of(place, budget_);
      std::optional<Word> before = language_.certain.expand(context.before, budget_);
      if (before && std::ranges::count(ways, *before, &Context::before) == 0)
        ways.push_back({context.entry, std::move(*before)});
    }
    return ways;
  }

  void try_at(const Continuations& continuations, std::uint32_t state, const RivalPatterns& rivals,
              const std::vector<std::string>& stretches) {
    for (const Context& way : ways_to(continuations, state, cutter_.terminal_of(rivals.first))) {
      for (const std::string& stretch : stretches) {
        for (const lexing::PatternId pattern : {rivals.first, rivals.second}) {
          for (const auto& [text, begin] : framing_.around(way, stretch, cutter_.terminal_of(pattern), budget_)) {
            if (texts_.insert({way.entry, text}).second) examine(text, way.entry);
            if (is_shown(rivals)) return;
          }
        }
      }
    }
  }

  void examine(const std::string& text, std::uint32_t entry) {
    const std::vector<Cut> cuts = cutter_.cuts({text, entry}, kCutsOfAnExample, budget_);
    for (std::size_t second = 1; second < cuts.size(); ++second) {
      for (std::size_t first = 0; first < second; ++first) keep({text, entry, {cuts[first], cuts[second]}});
    }
  }

  void keep(TwoCuts example) {
    auto& [first, second] = example.cuts;
    const auto [left, right] = std::ranges::mismatch(first, second);
    example.place = left - first.begin();
    if (left == first.end() || (right != second.end() && right->begin < left->begin)) std::swap(first, second);
    const auto [one, other] = rivals_in(example);
    const std::pair key(std::min(one, other), std::max(one, other));
    if (shown_.contains(key)) return;
    // Of two cuts that ignore different text Lark may keep only one, so they do not show that two terminals compete.
    if (other != kNone && read_by(first, example.text.size()) != read_by(second, example.text.size())) return;
    for (std::size_t side = 0; side < 2; ++side) {
      std::optional<Derivation> tree = tree_of(word_of(example.cuts[side]), example.entry);
      if (!tree) return;
      example.trees[side] = std::move(*tree);
    }
    shown_.insert(key);
    verdict_.examples.push_back(std::move(example));
  }

  std::optional<Derivation> tree_of(Word word, std::uint32_t entry) {
    Start start = Start::of_entry(language_.network, entry);
    start.conditional_bodies = false;
    Symbol end = language_.network.terminals.size() - 1;
    while (!cutter_.is_end(end)) --end;
    for (std::size_t ends = 0; ends <= (end == kEndOfInput ? 0 : kEndTokensOfAnExample); ++ends, word.push_back(end)) {
      std::optional<std::vector<Derivation>> trees = cutter_.workbench().trees(word, start, 1, budget_);
      if (trees && !trees->empty()) return std::move(trees->front());
    }
    return std::nullopt;
  }

  Cutter& cutter_;
  const Language& language_;
  Budget& budget_;
  CutVerdict& verdict_;
  Framing framing_;
  std::set<std::pair<Symbol, Symbol>> shown_;
  std::set<std::pair<std::uint32_t, std::string>> texts_;
};

}  // namespace

CutVerdict find_two_cuts(Cutter& cutter, Budget& budget) {
  CutVerdict verdict;
  try {
    TwoCutsFinder(cutter, budget, verdict).run();
    verdict.out_of_steps = budget.exhausted();
  } catch (const JobError&) {
    verdict.out_of_steps = true;
  }
  return verdict;
}

std::pair<Symbol, Symbol> rivals_in(const TwoCuts& example) {
  const Piece& first = example.cuts[0][example.place];
  const Cut& other = example.cuts[1];
  const bool skips = example.place == other.size() || other[example.place].begin != first.begin;
  return {first.terminal, skips ? kNone : other[example.place].terminal};
}

}  // namespace ambilint
