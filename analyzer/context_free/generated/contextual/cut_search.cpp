#include "analyzer/context_free/generated/contextual/cut_search.h"

#include "automata/utf8.h"

namespace ambilint {
namespace {

constexpr std::size_t kMostStretches = 3;
/// How many more pairs are looked at once there is one stretch.
constexpr std::uint32_t kPairsForMoreStretches = 24;

}  // namespace

std::vector<RivalPatterns> rival_patterns(Cutter& cutter, const lexing::PatternAutomata& dfas, Budget& budget) {
  const lexing::LonePatterns& patterns = cutter.patterns();
  automata::BitMatrix beginnings(patterns.size(), dfas.characters.size());
  for (lexing::PatternId pattern = 0; pattern < patterns.size(); ++pattern) {
    for (std::uint32_t character = 0; character < dfas.characters.size(); ++character) {
      if (dfas.next(dfas.starts[pattern], character) != kNone) beginnings.set(pattern, character);
    }
  }
  std::vector<RivalPatterns> found;
  for (lexing::PatternId second = 0; second < patterns.size() && !patterns.is_name(second); ++second) {
    if (!budget.spend(second / 8)) break;
    for (lexing::PatternId first = 0; first < second; ++first) {
      if (!automata::intersects(beginnings[first], beginnings[second])) continue;
      lexing::Rivalry texts = lexing::rivalry_of(dfas, first, second, budget);
      if (texts.exists()) found.push_back({first, second, std::move(texts)});
    }
  }
  return found;
}

CutSearch::CutSearch(Cutter& cutter, const lexing::PatternAutomata& dfas, const Continuations& continuations,
                     Budget& budget)
    : cutter_(cutter),
      dfas_(dfas),
      continuations_(continuations),
      budget_(budget),
      beginning_with_(dfas.characters.size()) {
  for (lexing::PatternId pattern = 0; pattern < dfas.starts.size(); ++pattern) {
    for (std::uint32_t character = 0; character < dfas.characters.size(); ++character) {
      if (dfas.next(dfas.starts[pattern], character) != kNone) beginning_with_[character].push_back(pattern);
    }
  }
}

std::uint32_t CutSearch::after(std::uint32_t state, lexing::PatternId pattern) const {
  const Symbol terminal = cutter_.terminal_of(pattern);
  return terminal == kNone ? state : continuations_.after(state, terminal);
}

const std::vector<std::string>& CutSearch::stretches(std::uint32_t state, const RivalPatterns& rivals) {
  budget_.spend();
  const Walker first{dfas_.starts[rivals.first], after(state, rivals.first),
                     cutter_.terminal_of(rivals.first) != kNone};
  const Walker second{dfas_.starts[rivals.second], after(state, rivals.second),
                      cutter_.terminal_of(rivals.second) != kNone};
  if (first.continuation == kNone || second.continuation == kNone) return answers_[0];
  const auto [id, is_new] = questions_.intern({first.state, first.continuation, second.state, second.continuation});
  if (is_new) answers_.push_back(search(first, second));
  return answers_[id + 1];
}

void CutSearch::find_steps(Walker walker, std::uint32_t character, std::vector<Walker>& steps) {
  const StateId onward = dfas_.next(walker.state, character);
  steps.clear();
  steps.push_back({onward, walker.continuation});
  if (!dfas_.accepts[walker.state] || (dfas_.exact[walker.state] && dfas_.accepting(onward))) return;
  const auto [id, is_new] = cuts_.intern({walker.continuation, character});
  if (is_new) {
    std::vector<Walker>& begun = begun_after_cut_.emplace_back();
    for (const lexing::PatternId pattern : beginning_with_[character]) {
      const std::uint32_t continuation = after(walker.continuation, pattern);
      if (continuation == kNone) continue;
      begun.push_back(
          {dfas_.next(dfas_.starts[pattern], character), continuation, cutter_.terminal_of(pattern) != kNone});
    }
  }
  steps.insert(steps.end(), begun_after_cut_[id].begin(), begun_after_cut_[id].end());
}

std::vector<std::string> CutSearch::search(Walker first, Walker second) {
  automata::TupleInterner<5> pairs;
  std::vector<std::pair<std::uint32_t, char32_t>> reached_by;
  const auto reach = [&](Walker one, Walker other, bool has_token, std::uint32_t from, std::uint32_t character) {
    if (one.state == kNone || other.state == kNone) return;
    budget_.spend();
    const Pair pair{one.state, one.continuation, other.state, other.continuation,
                    has_token || one.in_token || other.in_token ? 1U : 0U};
    if (harmless_.find(pair) == kNone && pairs.intern(pair).second)
      reached_by.emplace_back(from, dfas_.characters[character]);
  };
  for (std::uint32_t character = 0; character < dfas_.characters.size(); ++character) {
    reach({dfas_.next(first.state, character), first.continuation},
          {dfas_.next(second.state, character), second.continuation}, first.in_token || second.in_token, kNone,
          character);
  }
  std::vector<std::string> found;
  std::array<std::vector<Walker>, 2> steps;
  std::uint32_t last = kNone;
  for (std::uint32_t at = 0; at < std::min(pairs.size(), last) && budget_.spend(dfas_.characters.size() / 2); ++at) {
    const auto [left, left_continuation, right, right_continuation, has_token] = pairs[at];
    const bool both_end = dfas_.accepts[left] && dfas_.accepts[right];
    const bool meet = both_end && has_token != 0 && continuations_.meet(left_continuation, right_continuation);
    if (meet) {
      std::u32string text;
      for (std::uint32_t back = at; back != kNone; back = reached_by[back].first) text += reached_by[back].second;
      std::ranges::reverse(text);
      found.push_back(automata::to_utf8(text));
      last = found.size() == kMostStretches ? at : std::min(last, at + kPairsForMoreStretches);
    }
    // Two ways to skip the same text make no difference.
    const bool may_end_together = has_token != 0 && !meet;
    for (std::uint32_t character = 0; character < dfas_.characters.size(); ++character) {
      if (!dfas_.accepts[right] && dfas_.next(right, character) == kNone) continue;
      find_steps({left, left_continuation}, character, steps[0]);
      if (steps[0].size() == 1 && steps[0][0].state == kNone) continue;
      find_steps({right, right_continuation}, character, steps[1]);
      for (std::size_t one = 0; one < steps[0].size(); ++one) {
        for (std::size_t other = 0; other < steps[1].size(); ++other) {
          const bool allowed = one > 0 && other > 0 ? may_end_together : one == other || !cutter_.takes_longest();
          if (allowed) reach(steps[0][one], steps[1][other], has_token != 0, at, character);
        }
      }
    }
  }
  for (std::uint32_t at = 0; at < pairs.size() && found.empty(); ++at) harmless_.intern(pairs[at]);
  return found;
}

}  // namespace ambilint
