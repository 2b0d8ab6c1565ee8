#include "analyzer/commands/compare/proofs/rule_table.h"

#include <numeric>

namespace ambilint::comparison {
namespace {

/// How many rounds of refinement are kept to tell how alike two rules are, and how many make them twins.
constexpr std::size_t kEarlyRounds = 12;
constexpr std::size_t kTwinRounds = 5;

bool is_subset(automata::Bits part, automata::Bits whole) {
  for (std::size_t at = 0; at < part.size(); ++at) {
    if ((part[at] & ~whole[at]) != 0) return false;
  }
  return true;
}

std::size_t count_of(automata::Bits bits) {
  return std::transform_reduce(bits.begin(), bits.end(), std::size_t{0}, std::plus(),
                               [](std::uint64_t word) { return std::popcount(word); });
}

}  // namespace

RuleTable::RuleTable(const Sketch& own, const Sketch& other, const Letters& letters, Budget& budget)
    : letters_(letters), first_other_(letters.count() + own.rules.size()) {
  for (const Sketch* sketch : {&own, &other}) {
    const std::uint32_t shift = rules_.size();
    for (const Sketch::Rule& rule : sketch->rules) {
      const StateId first = starts_.emplace_back(states_.size());
      for (const automata::Dfa::State& state : rule.dfa.states) {
        State& made = states_.emplace_back(State{state.edges, symbol_count(), state.accepts != kNone});
        for (Edge& edge : made.edges) edge = {edge.symbol + (is_letter(edge.symbol) ? 0 : shift), first + edge.target};
      }
      rules_.push_back(&rule);
    }
  }
  nullable_ = find_nullable(false, budget);
  silent_ = find_nullable(true, budget);
  find_letters(budget);
  find_classes(budget);
}

std::vector<bool> RuleTable::find_nullable(bool with_omissions, Budget& budget) const {
  std::vector<bool> nullable(symbol_count());
  for (Symbol letter = 0; letter < letters_.count(); ++letter)
    nullable[letter] = with_omissions && letters_.may_be_left_out(letter);
  std::vector<bool> can_end(states_.size());
  for (bool grew = true; grew && budget.spend(states_.size() / 8);) {
    grew = false;
    for (StateId state = states_.size(); state-- > 0;) {
      const auto is_free = [&](const Edge& edge) { return nullable[edge.symbol] && can_end[edge.target]; };
      if (can_end[state] || (!states_[state].accepting && std::ranges::none_of(states_[state].edges, is_free)))
        continue;
      grew = can_end[state] = true;
      if (state == start(states_[state].rule)) nullable[states_[state].rule] = true;
    }
  }
  return nullable;
}

void RuleTable::find_letters(Budget& budget) {
  const std::size_t rows = symbol_count() + states_.size();
  if (!budget.spend(rows * automata::BitMatrix::words_for(letters_.count()) / 8)) return;
  first_ = automata::BitMatrix(rows, letters_.count());
  used_ = automata::BitMatrix(symbol_count(), letters_.count());
  automata::Graph begins(rows);
  automata::Graph uses(symbol_count());
  for (Symbol symbol = 0; symbol < symbol_count(); ++symbol) {
    if (!is_letter(symbol)) begins[symbol].push_back(symbol_count() + start(symbol));
    if (!is_letter(symbol) || letters_.may_be_left_out(symbol)) continue;
    first_.set(symbol, symbol);
    used_.set(symbol, symbol);
  }
  for (StateId state = 0; state < states_.size(); ++state) {
    for (const Edge& edge : states_[state].edges) {
      uses[states_[state].rule].push_back(edge.symbol);
      begins[symbol_count() + state].push_back(edge.symbol);
      if (silent_[edge.symbol]) begins[symbol_count() + state].push_back(symbol_count() + edge.target);
    }
  }
  first_.close_under(begins);
  used_.close_under(uses);
}

/// Moore's algorithm, in which a rule is as its first state.
void RuleTable::find_classes(Budget& budget) {
  std::vector<std::uint32_t> of_states(states_.size());
  classes_.resize(symbol_count());
  std::iota(classes_.begin(), classes_.end(), 0);
  std::vector<std::uint32_t> symbols = classes_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> edges;
  std::vector<std::uint32_t> signature;
  for (std::uint32_t count = 0; !budget.exhausted();) {
    for (Symbol rule = first_own(); rule < symbol_count(); ++rule) symbols[rule] = first_own() + of_states[start(rule)];
    if (early_classes_.size() < kEarlyRounds) early_classes_.push_back(symbols);
    automata::ListInterner signatures;
    std::vector<std::uint32_t> finer;
    for (const State& state : states_) {
      edges.clear();
      for (const Edge& edge : state.edges) edges.emplace_back(symbols[edge.symbol], of_states[edge.target]);
      std::ranges::sort(edges);
      edges.erase(std::ranges::unique(edges).begin(), edges.end());
      signature = {of_states[finer.size()], state.accepting};
      for (const auto& [symbol, target] : edges) signature.insert(signature.end(), {symbol, target});
      finer.push_back(signatures.intern(signature).first);
      budget.spend(1 + (edges.size() / 8));
    }
    of_states = std::move(finer);
    if (std::exchange(count, signatures.size()) != signatures.size()) continue;
    classes_ = symbols;
    return;
  }
}

bool RuleTable::may_hold(Symbol other, Symbol own) const {
  return (silent_[other] || !silent_[own]) && is_subset(first_[own], first_[other]) &&
         is_subset(used_[own], used_[other]);
}

std::size_t RuleTable::likeness(Symbol own, Symbol other) const {
  if (are_alike(own, other)) return kEarlyRounds + 1;
  return std::ranges::count_if(early_classes_, [&](const auto& round) { return round[own] == round[other]; });
}

void RuleTable::rank_for(Symbol own, Budget& budget) {
  if (ranked_.contains(own)) return;
  std::vector<std::tuple<bool, std::size_t, std::size_t, std::size_t, Symbol>> found;
  budget.spend((symbol_count() - first_other_) / 16);
  for (Symbol other = first_other_; other < symbol_count(); ++other) {
    if (!may_hold(other, own)) continue;
    found.emplace_back(rule(other).name != rule(own).name, SIZE_MAX - likeness(own, other), count_of(first_[other]),
                       count_of(used_[other]), other);
  }
  std::ranges::sort(found);
  auto& [twins, rivals] = ranked_[own];
  for (const auto& [renamed, unlikeness, firsts, letters, other] : found)
    (!renamed || SIZE_MAX - unlikeness >= kTwinRounds ? twins : rivals).push_back(other);
}

const Word& RuleTable::twins_of(Symbol own, Budget& budget) {
  rank_for(own, budget);
  return ranked_[own][0];
}

const Word& RuleTable::rivals_of(Symbol own, Budget& budget) {
  rank_for(own, budget);
  return ranked_[own][1];
}

}  // namespace ambilint::comparison
