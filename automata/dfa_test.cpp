#include "automata/dfa.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <set>

#include "automata/random.h"

namespace ambilint::automata {
namespace {

using Word = std::vector<Symbol>;
constexpr Symbol kSymbols = 2;

Nfa random_nfa(Random& random) {
  Nfa nfa;
  nfa.states.resize(1 + random.below(5));
  for (StateId from = 0; from < nfa.states.size(); ++from) {
    if (random.percent(35)) nfa.states[from].accepts = 0;
    for (std::uint32_t edges = random.below(5); edges > 0; --edges) {
      const Symbol symbol = random.percent(15) ? kNone : random.below(kSymbols);
      nfa.add_edge(from, symbol, random.below(nfa.states.size()));
    }
  }
  return nfa;
}

std::vector<Word> words_up_to(std::size_t length) {
  std::vector<Word> words(1);
  for (std::size_t at = 0; words[at].size() < length; ++at) {
    for (Symbol symbol = 0; symbol < kSymbols; ++symbol) {
      words.push_back(Word(words[at]));
      words.back().push_back(symbol);
    }
  }
  return words;
}

/// A search over pairs of a state and a position, which serves for both kinds of automaton.
bool accepts(const std::vector<Nfa::State>& states, const Word& word) {
  std::set<std::pair<StateId, std::size_t>> seen{{0, 0}};
  for (std::vector pending(seen.begin(), seen.end()); !pending.empty();) {
    const auto [state, read] = pending.back();
    pending.pop_back();
    if (read == word.size() && states[state].accepts != kNone) return true;
    for (const Edge& edge : states[state].edges) {
      if (edge.symbol != kNone && (read == word.size() || edge.symbol != word[read])) continue;
      const std::pair next(edge.target, edge.symbol == kNone ? read : read + 1);
      if (seen.insert(next).second) pending.push_back(next);
    }
  }
  return false;
}

bool same(const Dfa& left, const Dfa& right) {
  return std::ranges::equal(left.states, right.states, [](const Dfa::State& one, const Dfa::State& other) {
    return one.accepts == other.accepts && one.edges == other.edges;
  });
}

TEST_CASE("determinize, minimize and subtract keep to their languages") {
  const std::vector<Word> words = words_up_to(5);
  Random random(1);
  for (int round = 0; round < 100; ++round) {
    Budget budget(1'000'000);
    const Nfa kept = random_nfa(random);
    const Nfa removed = random_nfa(random);
    const Dfa minimal = minimize(*determinize(kept, budget));
    const Dfa difference = *subtract(minimal, *determinize(removed, budget), budget);
    for (const Word& word : words) {
      const bool expected = accepts(kept.states, word);
      CHECK(accepts(minimal.states, word) == expected);
      CHECK(accepts(difference.states, word) == (expected && !accepts(removed.states, word)));
    }
  }
}

TEST_CASE("equal languages have equal minimal automata") {
  Random random(2);
  for (int round = 0; round < 100; ++round) {
    Budget budget(1'000'000);
    const Dfa whole = *determinize(random_nfa(random), budget);
    Nfa twice;
    twice.states.resize(2);
    twice.states[1].accepts = 0;
    embed(twice, *subtract(whole, *determinize(random_nfa(random), budget), budget), 0, 1);
    embed(twice, whole, 0, 1);
    CHECK(same(minimize(*determinize(twice, budget)), minimize(whole)));
  }
}

TEST_CASE("an exponential subset construction stops at its budget") {
  Nfa nfa;
  nfa.states.resize(42);
  nfa.states[0].edges = {{0, 0}, {1, 0}, {0, 1}};
  for (StateId state = 1; state < 41; ++state) nfa.states[state].edges = {{0, state + 1}, {1, state + 1}};
  nfa.states.back().accepts = 0;
  Budget budget(10'000);
  CHECK(!determinize(nfa, budget));
}

}  // namespace
}  // namespace ambilint::automata
