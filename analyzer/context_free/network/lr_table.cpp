#include "analyzer/context_free/network/lr_table.h"

namespace ambilint {
namespace {

/// The lookaheads on which some state's action may depend. Where only those are told apart, the parser does on every
/// input what the canonical one does, which is IELR's promise (Denny and Malloy, 2010).
automata::BitMatrix deciding_lookaheads(const Network& network, const LrTable& lalr) {
  const LrAutomaton& lr = lalr.automaton();
  automata::BitMatrix deciding(lr.nodes.size(), network.terminals.size());
  for (LrState state = 0; state < lr.states.size(); ++state) {
    const std::vector<LrItem>& reductions = lr.states[state].reductions;
    automata::BitMatrix reduced(1, network.terminals.size());
    std::vector<Symbol> contested;
    for (const LrItem& reduction : reductions) {
      std::ranges::copy(automata::common_members(reduced[0], lr.lookaheads[reduction.node]),
                        std::back_inserter(contested));
      reduced.unite(0, lr.lookaheads[reduction.node]);
    }
    // A shift that stays wins whether the reduction is there or not.
    for (const Edge& shift : lr.states[state].moves) {
      if (reductions.empty() || !network.is_terminal(shift.symbol)) break;
      if (reduced.test(0, shift.symbol) && lalr.move(state, shift.symbol) == kNone) contested.push_back(shift.symbol);
    }
    for (const LrItem& reduction : reductions) {
      for (const Symbol terminal : contested) deciding.set(reduction.node, terminal);
    }
  }
  automata::Graph heirs(lr.nodes.size());
  for (NodeId node = 0; node < lr.nodes.size(); ++node) {
    for (const NodeId source : lr.inherits[node]) heirs[source].push_back(node);
  }
  deciding.close_under(heirs);
  return deciding;
}

}  // namespace

std::optional<LrTable> build_lr_table(const Grammar& grammar, const Network& network, const Lookahead& lookahead,
                                      Budget& budget) {
  std::optional<LrAutomaton> automaton = build_lr_automaton(network, lookahead, budget);
  if (!automaton) return std::nullopt;
  LrTable lalr(grammar, network, std::move(*automaton));
  const Generator::Tables tables = grammar.conventions.generator.tables;
  if (tables == Generator::Tables::Lalr) return lalr;
  const LrAutomaton& cores = lalr.automaton();
  automaton = split_lr_automaton(
      network, lookahead, cores,
      tables == Generator::Tables::Canonical ? cores.lookaheads : deciding_lookaheads(network, lalr), budget);
  if (!automaton) return std::nullopt;
  return LrTable(grammar, network, std::move(*automaton));
}

LrTable::LrTable(const Grammar& grammar, const Network& network, LrAutomaton automaton)
    : automaton_(std::move(automaton)), touched_(automaton_.states.size()), reachable_(automaton_.states.size(), true) {
  if (grammar.conventions.generator.is_lr()) {
    for (LrState state = 0; state < automaton_.states.size(); ++state) apply_precedence(grammar, network, state);
  }
  if (precedence_applies()) find_reachable(network);
  for (LrState state = 0; state < automaton_.states.size(); ++state) {
    if (reachable_[state]) count_conflicts(network, state, grammar.conventions.generator.counts);
  }
}

void LrTable::remove(LrState state, BodyId action, Symbol terminal) {
  touched_[state] = true;
  removed_.intern({state, action, terminal});
}

void LrTable::apply_precedence(const Grammar& grammar, const Network& network, LrState state) {
  // Bison takes the reductions in file order, and a shift that one of them removed no longer troubles the next.
  std::vector<LrItem> reductions = automaton_.states[state].reductions;
  std::ranges::sort(reductions, {}, [&](const LrItem& item) { return network.body_of(item.state).production; });
  for (const LrItem& reduction : reductions) {
    const ProductionId production = network.body_of(reduction.state).production;
    if (production == kNone || !grammar.productions[production].precedence) continue;
    const std::uint32_t level = grammar.productions[production].precedence->level;
    const BodyId body = network.states[reduction.state].body;
    for (const Edge& shift : automaton_.states[state].moves) {
      if (!network.is_terminal(shift.symbol)) break;
      const TokenId token = network.terminals[shift.symbol].token;
      if (token == kNone || !automaton_.lookaheads.test(reduction.node, shift.symbol)) continue;
      const std::optional<LrPrecedence>& rival = grammar.tokens[token].precedence;
      if (!rival && level == 0) remove(state, body, shift.symbol);
      if (!rival || removed(state, kShift, shift.symbol)) continue;
      const Associativity winner = rival->level == level  ? rival->associativity
                                   : rival->level < level ? Associativity::Left
                                                          : Associativity::Right;
      if (winner == Associativity::Unspecified) continue;
      if (winner != Associativity::Right) remove(state, kShift, shift.symbol);
      if (winner != Associativity::Left) remove(state, body, shift.symbol);
      if (winner == Associativity::NonAssociative) remove(state, kEveryReduction, shift.symbol);
    }
  }
  if (grammar.conventions.generator.ranks_reductions) rank_reductions(grammar, network, state);
}

void LrTable::rank_reductions(const Grammar& grammar, const Network& network, LrState state) {
  std::vector<std::pair<std::uint32_t, LrItem>> ranked;
  for (const LrItem& reduction : automaton_.states[state].reductions) {
    const ProductionId production = network.body_of(reduction.state).production;
    if (production != kNone && grammar.productions[production].precedence)
      ranked.emplace_back(grammar.productions[production].precedence->level, reduction);
  }
  for (const auto& [level, winner] : ranked) {
    for (const auto& [rival_level, loser] : ranked) {
      if (rival_level >= level) continue;
      for (const Symbol terminal :
           automata::common_members(automaton_.lookaheads[winner.node], automaton_.lookaheads[loser.node])) {
        if (!removed(state, network.states[winner.state].body, terminal))
          remove(state, network.states[loser.state].body, terminal);
      }
    }
  }
}

void LrTable::find_reachable(const Network& network) {
  reachable_.assign(reachable_.size(), false);
  std::vector<LrState> pending;
  for (LrState entry = 0; entry < network.entries.size(); ++entry) {
    reachable_[entry] = true;
    pending.push_back(entry);
  }
  while (!pending.empty()) {
    const LrState state = pending.back();
    pending.pop_back();
    for (const Edge& move : automaton_.states[state].moves) {
      if (reachable_[move.target] || removed(state, kShift, move.symbol)) continue;
      reachable_[move.target] = true;
      pending.push_back(move.target);
    }
  }
}

void LrTable::count_conflicts(const Network& network, LrState state, Generator::Counts counts) {
  const LrAutomaton::State& actions = automaton_.states[state];
  if (actions.reductions.empty()) return;
  const reports::ConflictCounts before = counts_;
  automata::BitMatrix reduced(2, network.terminals.size());  // at least once, and at least twice
  for (const LrItem& reduction : actions.reductions) {
    const automata::Bits terminals = automaton_.lookaheads[reduction.node];
    if (!touched_[state] && counts == Generator::Counts::Reductions) {
      counts_.reduce_reduce += automata::common_members(reduced[0], terminals).size();
      reduced.unite(0, terminals);
      continue;
    }
    for (const Symbol terminal : automata::members(terminals)) {
      if (removed(state, network.states[reduction.state].body, terminal)) continue;
      const bool is_passed_over = (counts != Generator::Counts::Reductions && reduced.test(1, terminal)) ||
                                  (counts == Generator::Counts::UnshiftedTokens && move(state, terminal) != kNone);
      if (reduced.test(0, terminal) && !is_passed_over) ++counts_.reduce_reduce;
      reduced.set(reduced.test(0, terminal) ? 1 : 0, terminal);
    }
  }
  for (const Edge& shift : actions.moves) {
    if (!network.is_terminal(shift.symbol)) break;
    if (reduced.test(0, shift.symbol) && !removed(state, kShift, shift.symbol)) ++counts_.shift_reduce;
  }
  if (counts_ != before) conflicted_.push_back(state);
}

}  // namespace ambilint
