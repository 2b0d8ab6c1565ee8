#include "analyzer/context_free/ambiguity/exhaustive.h"

#include <queue>

#include "analyzer/context_free/budgets.h"

namespace ambilint {
namespace {

constexpr std::size_t kLongestEnumerated = 200;

/// The nondeterministic LR parser, on shared stacks.
class LrRuns {
 public:
  using Stack = std::uint32_t;
  struct Move {
    Symbol terminal;
    Stack stack;
    bool two_ways;  ///< different reductions led here
    auto operator<=>(const Move&) const = default;
  };

  explicit LrRuns(const Language& language) : language_(language), table_(*language.table), lr_(table_.automaton()) {}

  Stack push(Stack below, LrState state) {
    const auto [stack, added] = stacks_.intern({below, state});
    if (added) heights_.push_back(below == kNone ? 0 : heights_[below] + 1);
    return stack;
  }
  [[nodiscard]] std::uint32_t height(Stack stack) const { return heights_[stack]; }

  /// Each way to reduce and then shift, by terminal.
  const std::vector<Move>& moves(Stack stack, Budget& budget) {
    const auto [found, added] = moves_.try_emplace(stack);
    if (!added) return found->second;
    automata::BitMatrix possible(1, language_.network.terminals.size());
    for (const LrItem& reduction : lr_.states[top(stack)].reductions) possible.unite(0, lr_.lookaheads[reduction.node]);
    for (const Edge& move : lr_.states[top(stack)].moves) {
      if (language_.network.is_terminal(move.symbol)) possible.set(0, move.symbol);
    }
    for (const Symbol terminal : automata::members(possible[0])) {
      if (!language_.network.terminals[terminal].in_no_input) add_moves(stack, terminal, found->second, budget);
    }
    return found->second;
  }

 private:
  [[nodiscard]] LrState top(Stack stack) const { return stacks_[stack][1]; }

  void add_moves(Stack from, Symbol terminal, std::vector<Move>& moves, Budget& budget) {
    reduced_.clear();
    reduced_.intern({from});
    bool two_ways = false;
    const std::size_t first = moves.size();
    for (std::uint32_t at = 0; at < reduced_.size() && budget.spend(3); ++at) {
      const Stack stack = reduced_[at][0];
      if (const LrState next = table_.move(top(stack), terminal); next != kNone)
        moves.push_back({terminal, push(stack, next)});
      for (const LrItem& reduction : lr_.states[top(stack)].reductions) {
        const BodyId body = language_.network.states[reduction.state].body;
        if (!lr_.lookaheads.test(reduction.node, terminal) || !table_.may_reduce(top(stack), body, terminal)) continue;
        for (const Stack below : pop(stack, reduction.node, budget)) {
          const LrState next = table_.move(top(below), language_.network.bodies[body].nonterminal);
          if (next != kNone && !reduced_.intern({push(below, next)}).second) two_ways = true;
        }
      }
    }
    for (std::size_t at = first; at < moves.size(); ++at) moves[at].two_ways = two_ways;
  }

  /// A regular right-hand side has no fixed length, so its beginnings are found by following the item back.
  std::vector<Stack> pop(Stack stack, NodeId node, Budget& budget) const {
    std::vector<Stack> beginnings;
    std::vector<std::pair<Stack, NodeId>> pending{{stack, node}};
    const auto state_of = [&](NodeId id) { return lr_.nodes[id].lr_state; };
    while (!pending.empty() && budget.spend()) {
      const auto [current, item] = pending.back();
      pending.pop_back();
      const Stack below = stacks_[current][0];
      if (!lr_.is_kernel(item)) {
        beginnings.push_back(current);
      } else if (below != kNone) {
        for (const NodeId before : std::ranges::equal_range(lr_.inherits[item], top(below), {}, state_of)) {
          pending.emplace_back(below, before);
        }
      }
    }
    return beginnings;
  }

  const Language& language_;
  const LrTable& table_;
  const LrAutomaton& lr_;
  automata::TupleInterner<2> stacks_;
  std::vector<std::uint32_t> heights_;
  automata::TupleInterner<1> reduced_;
  std::map<Stack, std::vector<Move>> moves_;
};

/// How each prefix came about. A root's terminal is its entry.
class Prefixes {
 public:
  void add(std::uint32_t parent, Symbol terminal) { steps_.push_back({terminal, parent}); }
  [[nodiscard]] Sentence sentence(std::uint32_t prefix) const {
    Sentence result;
    for (; steps_[prefix].target != kNone; prefix = steps_[prefix].target) result.word.push_back(steps_[prefix].symbol);
    std::ranges::reverse(result.word);
    result.entry = steps_[prefix].symbol;
    return result;
  }

 private:
  std::vector<Edge> steps_;
};

/// Some short way from `from` to the end of the input.
std::optional<Word> finish(LrRuns& runs, LrRuns::Stack from, Budget& budget) {
  automata::TupleInterner<1> seen;
  Prefixes prefixes;
  std::priority_queue<std::array<std::uint32_t, 3>, std::vector<std::array<std::uint32_t, 3>>, std::greater<>> queue;
  seen.intern({from});
  prefixes.add(kNone, 0);
  queue.push({0, 0, 0});
  while (!queue.empty() && budget.spend()) {
    const auto [rank, length, id] = queue.top();
    queue.pop();
    for (const LrRuns::Move& move : runs.moves(seen[id][0], budget)) {
      if (move.terminal == kEndOfInput) return prefixes.sentence(id).word;
      const auto [next, added] = seen.intern({move.stack});
      if (!added) continue;
      prefixes.add(id, move.terminal);
      queue.push({length + 2 * runs.height(move.stack), length + 1, next});
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::size_t> search_by_length(const Language& language, Collector& collector, Budget& budget) {
  LrRuns runs(language);
  automata::TupleInterner<2> pairs;  // two equal stacks are one run
  Prefixes prefixes;
  for (LrState entry = 0; entry < language.network.entries.size(); ++entry) {
    pairs.intern({runs.push(kNone, entry), runs.push(kNone, entry)});
    prefixes.add(kNone, entry);
  }
  std::optional<std::size_t> safe;
  bool runs_have_met = false;
  for (std::uint32_t length = 0, pair = 0; length <= kLongestEnumerated; ++length) {
    for (const std::uint32_t end = pairs.size(); pair < end; ++pair) {
      const auto [first, second] = pairs[pair];
      const std::vector<LrRuns::Move>& others = runs.moves(second, budget);
      for (const LrRuns::Move& move : runs.moves(first, budget)) {
        for (const LrRuns::Move& other : std::ranges::equal_range(others, move.terminal, {}, &LrRuns::Move::terminal)) {
          if (!budget.spend(3)) return safe;
          if (move.terminal != kEndOfInput &&
              pairs.intern({std::min(move.stack, other.stack), std::max(move.stack, other.stack)}).second) {
            prefixes.add(pair, move.terminal);
          }
          if (move.stack != other.stack || (first == second && !move.two_ways)) continue;
          runs_have_met = true;
          Sentence sentence = prefixes.sentence(pair);
          if (move.terminal != kEndOfInput) {
            BudgetShare share(budget, kStepsToFinishInput);
            const std::optional<Word> rest = finish(runs, move.stack, share);
            if (!rest) continue;
            sentence.word.push_back(move.terminal);
            sentence.word.insert(sentence.word.end(), rest->begin(), rest->end());
          }
          collector.offer(sentence, budget);
          if (!collector.examples().empty()) return safe;
        }
      }
      if (budget.exhausted()) return safe;
    }
    if (!runs_have_met) safe = length;
  }
  return safe;
}

}  // namespace ambilint
