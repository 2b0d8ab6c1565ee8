// The product, skipping and trimming, held against runs with an explicit stack.
#include "automata/vpda.h"

#include <doctest/doctest.h>

#include <map>
#include <set>
#include <string>

#include "automata/random.h"
#include "automata/trim.h"

namespace ambilint::automata {
namespace {

using Kind = Vpda::Kind;
using Stack = std::u32string;
using Configuration = std::pair<StateId, Stack>;

Vpda random_vpda(Random& random, std::uint32_t most_states) {
  Vpda vpda;
  for (std::uint32_t states = 1 + random.below(most_states); states > 0; --states) vpda.add_state(random.percent(40));
  const std::size_t states = vpda.accepting.size();
  for (std::uint32_t left = random.below(4 * states); left > 0; --left) {
    vpda.transitions.push_back(
        {static_cast<Kind>(random.below(3)), random.below(2), random.below(states), random.below(states)});
  }
  return vpda;
}

std::optional<Configuration> after(Configuration from, const Vpda::Transition& move) {
  Stack& stack = from.second;
  if (move.from != from.first || (move.kind == Kind::Return && !stack.ends_with(move.symbol))) return std::nullopt;
  if (move.kind == Kind::Call) stack.push_back(move.symbol);
  if (move.kind == Kind::Return) stack.pop_back();
  return Configuration(move.to, stack);
}

/// Over `a`, `b`, `[` and `]`.
std::set<std::string> words_of(const Vpda& vpda, std::size_t longest) {
  std::set<std::string> words;
  std::set<std::pair<std::string, Configuration>> runs = {{}};
  for (std::size_t length = 0; length <= longest; ++length) {
    std::set<std::pair<std::string, Configuration>> longer;
    for (const auto& [word, configuration] : runs) {
      if (vpda.accepting[configuration.first] && configuration.second.empty()) words.insert(word);
      for (const Vpda::Transition& move : vpda.transitions) {
        const auto next = after(configuration, move);
        if (!next || next->second.size() + length >= longest) continue;
        longer.emplace(word + (move.kind == Kind::Internal ? "ab"[move.symbol]
                               : move.kind == Kind::Call   ? '['
                                                           : ']'),
                       *next);
      }
    }
    runs = std::move(longer);
  }
  return words;
}

/// By the runs whose stack is never deeper than `depth`.
UsefulPart useful_part_of(const Vpda& vpda, std::size_t depth) {
  std::map<Configuration, std::vector<std::pair<Configuration, std::size_t>>> ways_in = {{}};
  for (std::vector<Configuration> pending = {{}}; !pending.empty();) {
    const Configuration from = pending.back();
    pending.pop_back();
    for (std::size_t at = 0; at < vpda.transitions.size(); ++at) {
      const auto next = after(from, vpda.transitions[at]);
      if (!next || next->second.size() > depth) continue;
      if (!ways_in.contains(*next)) pending.push_back(*next);
      ways_in[*next].emplace_back(from, at);
    }
  }
  UsefulPart useful{std::vector<bool>(vpda.accepting.size()), std::vector<bool>(vpda.transitions.size())};
  std::vector<Configuration> pending;
  for (StateId state = 0; state < vpda.accepting.size(); ++state) {
    if (vpda.accepting[state]) pending.emplace_back(state, Stack());
  }
  while (!pending.empty()) {
    const auto ways = ways_in.extract(pending.back());
    pending.pop_back();
    if (ways.empty()) continue;
    useful.states[ways.key().first] = true;
    for (const auto& [from, transition] : ways.mapped()) {
      useful.transitions[transition] = true;
      pending.push_back(from);
    }
  }
  return useful;
}

/// Accepts `[a]` alone.
Vpda one_node() {
  return {{false, false, false, true}, {{Kind::Call, 0, 0, 1}, {Kind::Internal, 0, 1, 2}, {Kind::Return, 0, 2, 3}}};
}

}  // namespace

TEST_CASE("a product accepts what both halves do") {
  Random random(1);
  std::uint32_t nested = 0;
  for (int round = 0; round < 1500; ++round) {
    const Vpda first = random_vpda(random, 3);
    const Vpda second = with_skips(random_vpda(random, 3), 2);
    const std::set<std::string> of_second = words_of(second, 6);
    std::set<std::string> both = words_of(first, 6);
    std::erase_if(both, [&](const std::string& word) { return !of_second.contains(word); });
    Budget budget(100'000);
    CHECK(words_of(multiply(first, second, budget).value().vpda, 6) == both);
    nested += both.contains("[[]]") ? 1 : 0;
  }
  CHECK(nested > 10);
}

TEST_CASE("skipping passes over well-nested pairs only") {
  CHECK(words_of(with_skips(one_node(), 1), 5) ==
        std::set<std::string>{"[a]", "[[a]]", "[][a]", "[[]a]", "[a[]]", "[a][]"});
}

TEST_CASE("trimming keeps exactly what lies on an accepting run") {
  Random random(2);
  std::uint32_t partly_kept = 0;
  for (int round = 0; round < 1500; ++round) {
    const Vpda vpda = random_vpda(random, 5);
    Budget budget(100'000);
    const UsefulPart trimmed = trim(vpda, budget).value();
    const UsefulPart expected = useful_part_of(vpda, 7);
    CHECK(trimmed.states == expected.states);
    CHECK(trimmed.transitions == expected.transitions);
    partly_kept += std::set(trimmed.transitions.begin(), trimmed.transitions.end()).size() == 2 ? 1 : 0;
  }
  CHECK(partly_kept > 200);
}

TEST_CASE("trimming drops a return that reachability alone would keep") {
  Vpda vpda = one_node();
  vpda.transitions.push_back({Kind::Return, 1, 2, vpda.add_state(true)});
  Budget budget(100);
  CHECK(trim(vpda, budget).value().states == std::vector{true, true, true, true, false});
}

TEST_CASE("the product and trimming give up when the budget ends") {
  Budget little(3);
  CHECK(!multiply(one_node(), one_node(), little));
  Budget less(3);
  CHECK(!trim(one_node(), less));
}

}  // namespace ambilint::automata
