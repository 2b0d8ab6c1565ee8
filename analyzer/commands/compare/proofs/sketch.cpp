#include "analyzer/commands/compare/proofs/sketch.h"

#include "analyzer/commands/compare/proofs/same_rules.h"

namespace ambilint::comparison {
namespace {

using automata::Dfa;
using automata::Nfa;

std::optional<Dfa> smallest(const Nfa& nfa, Budget& budget) {
  const std::optional<Dfa> dfa = determinize(nfa, budget);
  return dfa ? std::optional(minimize(*dfa)) : std::nullopt;
}

std::vector<Word> letters_of_terminals(const Direction& direction, bool is_own, const Letters& letters) {
  const Language& language = (is_own ? direction.own : direction.other).language();
  std::vector<Word> all;
  for (Symbol terminal = 0; terminal < language.network.terminals.size(); ++terminal) {
    const Terminal& read = language.network.terminals[terminal];
    Word& images = all.emplace_back(is_own ? direction.translation.images[terminal] : Word{terminal});
    std::ranges::replace(images, kNone, letters.unreadable());
    if (read.token != kNone && language.grammar.tokens[read.token].end_of_input) images = {kEndOfInput};
    if (read.in_no_input) images.clear();
  }
  return all;
}

void add_roots(Sketch& sketch, const expansion::Strata& strata, const Direction& direction, bool is_own) {
  for (std::uint32_t entry = 0; entry < direction.counterparts.size(); ++entry) {
    Dfa dfa{{{}, {.accepts = 0}}};
    if (is_own) dfa.states = {{}, {{{kEndOfInput, 2}}}, {{{kEndOfInput, 3}}}, {.accepts = 0}};
    std::set<Edge> edges;
    for (const std::uint32_t each : is_own ? std::vector{entry} : direction.counterparts[entry]) {
      if (strata.entries[each] != kNone) edges.insert({sketch.letters + strata.entries[each], 1});
    }
    dfa.states[0].edges.assign(edges.begin(), edges.end());
    sketch.roots.push_back(sketch.rules.size());
    sketch.rules.push_back({std::move(dfa)});
  }
}

/// One state before an operand and one after it, and two for each of `dfa`: entered by `self`, or otherwise.
Nfa without_outer_recursion(const Dfa& dfa, Symbol self) {
  constexpr StateId kBefore = 0;
  constexpr StateId kAfter = 1;
  const auto copy = [](StateId state, bool by_self) { return 2 + (2 * state) + (by_self ? 1 : 0); };
  Nfa nfa{std::vector<Nfa::State>(copy(dfa.states.size(), false))};
  nfa.states[kAfter].accepts = 0;
  if (dfa.accepting(0)) nfa.add_edge(kBefore, kNone, kAfter);
  for (const Edge& edge : dfa.states[0].edges) {
    nfa.add_edge(edge.symbol == self ? kAfter : kBefore, edge.symbol == self ? kNone : edge.symbol,
                 copy(edge.target, false));
  }
  for (StateId state = 0; state < dfa.states.size(); ++state) {
    if (dfa.accepting(state)) nfa.add_edge(copy(state, false), kNone, kAfter);
    for (const bool by_self : {false, true}) {
      for (const Edge& edge : dfa.states[state].edges) {
        nfa.add_edge(copy(state, by_self), edge.symbol, copy(edge.target, edge.symbol == self));
        if (edge.symbol == self && dfa.accepting(edge.target)) nfa.add_edge(copy(state, by_self), kNone, kBefore);
      }
    }
  }
  return nfa;
}

/// Adds the right-hand sides of `dfa` to those of `nfa`, less each that is one rule alone. Those go to `units`.
void add_all_but_units(Nfa& nfa, const Dfa& dfa, Symbol letters, std::vector<std::uint32_t>& units) {
  const auto first = static_cast<StateId>(nfa.states.size());
  const auto add_copy = [&](const Dfa::State& state) -> Nfa::State& {
    Nfa::State& made = nfa.states.emplace_back(Nfa::State{.accepts = state.accepts});
    for (const auto& [symbol, target] : state.edges) made.edges.push_back({symbol, first + target});
    return made;
  };
  for (const Dfa::State& state : dfa.states) add_copy(state);
  if (dfa.accepting(0)) nfa.states[0].accepts = 0;
  for (const auto& [symbol, target] : dfa.states[0].edges) {
    const bool is_unit = symbol >= letters && dfa.accepting(target);
    if (is_unit && std::ranges::count(units, symbol - letters) == 0) units.push_back(symbol - letters);
    if (is_unit && dfa.states[target].edges.empty()) continue;
    nfa.add_edge(0, symbol, is_unit ? nfa.states.size() : first + target);
    if (is_unit) add_copy(dfa.states[target]).accepts = kNone;
  }
}

}  // namespace

Letters::Letters(const Direction& direction) : unreadable_(direction.other.language().network.terminals.size()) {
  for (const Side* side : {&direction.own, &direction.other}) {
    const std::vector<Production>& productions = side->grammar().productions;
    for (ProductionId id = 0; id < productions.size(); ++id) {
      if (productions[id].conditional) guards_.emplace(guard_of(*side, id), count());
    }
  }
}

Symbol Letters::guard(const Side& side, ProductionId production) const {
  return guards_.at(guard_of(side, production));
}

std::optional<Sketch> sketch_of(const expansion::Strata& strata, const Direction& direction, bool is_own,
                                const Letters& letters, Budget& budget) {
  const Side& side = is_own ? direction.own : direction.other;
  const std::vector<Word> images = letters_of_terminals(direction, is_own, letters);
  Sketch sketch{letters.count()};
  for (const expansion::Stratum& stratum : strata.strata) {
    Nfa nfa{{{}}};
    for (const std::uint32_t id : stratum.forms) {
      const expansion::Form& form = strata.forms[id];
      const auto first = static_cast<StateId>(nfa.states.size());
      const bool is_guarded = side.grammar().productions[form.production].conditional;
      nfa.add_edge(0, is_guarded ? letters.guard(side, form.production) : kNone, first);
      for (const Dfa::State& state : form.dfa.states) {
        Nfa::State& made = nfa.states.emplace_back(Nfa::State{.accepts = state.accepts});
        for (const auto& [symbol, target] : state.edges) {
          const bool is_rule = symbol >= strata.terminal_count;
          for (const Symbol letter : is_rule ? Word{symbol - strata.terminal_count + sketch.letters} : images[symbol])
            made.edges.push_back({letter, first + target});
        }
      }
    }
    std::optional<Dfa> dfa = smallest(nfa, budget);
    if (!dfa) return std::nullopt;
    const std::string& name = side.grammar().rules[stratum.rule].name;
    sketch.rules.push_back({std::move(*dfa),
                            direction.names.of_rule(is_own ? direction.side : 1 - direction.side, stratum.rule),
                            direction.own.rule_named(name) != kNone && direction.other.rule_named(name) != kNone});
  }
  add_roots(sketch, strata, direction, is_own);
  return sketch;
}

std::optional<Sketch> without_unit_steps(const Sketch& sketch, Budget& budget) {
  Sketch plain = sketch;
  for (std::uint32_t id = 0; id < sketch.rules.size(); ++id) {
    Nfa nfa{{{}}};
    std::vector<std::uint32_t> units{id};
    for (std::size_t next = 0; next < units.size(); ++next)
      add_all_but_units(nfa, sketch.rules[units[next]].dfa, sketch.letters, units);
    std::optional<Dfa> dfa = budget.spend(nfa.states.size()) ? smallest(nfa, budget) : std::nullopt;
    if (!dfa) return std::nullopt;
    plain.rules[id].dfa = std::move(*dfa);
  }
  return plain;
}

std::optional<Sketch> flattened(Sketch sketch, Budget& budget) {
  for (std::uint32_t id = 0; id < sketch.rules.size(); ++id) {
    Dfa& dfa = sketch.rules[id].dfa;
    const Symbol self = sketch.letters + id;
    const auto uses_self = [&](const Dfa::State& state) {
      return std::ranges::count(state.edges, self, &Edge::symbol) > 0;
    };
    if (std::ranges::none_of(dfa.states, uses_self)) continue;
    std::optional<Dfa> flat = smallest(without_outer_recursion(dfa, self), budget);
    if (!flat) return std::nullopt;
    dfa = std::move(*flat);
  }
  return sketch;
}

}  // namespace ambilint::comparison
