#include "analyzer/commands/expand/parentheses.h"

#include <map>
#include <set>

#include "automata/interner.h"

namespace ambilint::expansion {
namespace {

/// What a tree, or the children read so far, would do with a pair round it. A bit for each.
using Shapes = std::uint32_t;
constexpr Shapes kEmpty = 1;
constexpr Shapes kTakesPair = 2;
constexpr Shapes kLeavesPair = 4;
constexpr Shapes kNotEmpty = kTakesPair | kLeavesPair;
constexpr Shapes kAnyShape = kEmpty | kNotEmpty;

Shapes followed_by(Shapes before, Shapes child) {
  return before == kEmpty ? child : child == kEmpty ? before : kLeavesPair;
}

class Sinker {
 public:
  Sinker(const Strata& given, const Language& language, Budget& budget)
      : given_(given), language_(language), budget_(budget), pairs_of_rule_(language.grammar.rules.size()) {
    for (ProductionId id = 0; id < language.grammar.productions.size(); ++id) {
      pairs_of_rule_[language.grammar.productions[id].rule] |= language.groupings.own_pair[id];
    }
    for (const Stratum& stratum : given.strata) {
      nullable_.push_back(std::ranges::any_of(stratum.forms, [&](BodyId body) { return can_end(body, 0); }));
    }
  }

  Strata run() {
    made_.terminal_count = given_.terminal_count;
    for (const std::uint32_t entry : given_.entries) made_.entries.push_back(part_of(entry, kAnyShape, 0));
    while (made_.strata.size() < strata_.size() && !budget_.exhausted()) {
      const auto [id, shapes, pair, outside] = strata_[made_.strata.size()];
      Stratum stratum{given_.strata[id].rule};
      std::set<ProductionId> allowed_bare;
      for (const BodyId body : given_.strata[outside == kNone ? id : outside].forms)
        allowed_bare.insert(language_.origin_of(body));
      for (const BodyId body : given_.strata[id].forms) {
        budget_.spend(2);
        if (pair_of(body) == 0) {
          stratum.forms.push_back(
              form_for(body, allowed_bare.contains(language_.origin_of(body)) ? shapes : kAnyShape, pair));
        } else if ((shapes & kLeavesPair) != 0) {
          stratum.forms.push_back(grouping_for(body, id));
        }
      }
      made_.strata.push_back(std::move(stratum));
    }
    return std::move(made_);
  }

 private:
  [[nodiscard]] PairSet pair_of(BodyId body) const {
    return language_.groupings.own_pair[given_.forms[body].production];
  }
  [[nodiscard]] bool can_end(BodyId body, StateId state) const {
    return language_.lookahead.can_end(language_.network.bodies[body].start + state);
  }

  /// The trees of a stratum that have one of these shapes.
  std::uint32_t part_of(std::uint32_t stratum, Shapes shapes, PairSet pair) {
    const ProductionId some = given_.forms[given_.strata[stratum].forms.front()].production;
    if ((pairs_of_rule_[language_.grammar.productions[some].rule] & pair) != 0) {
      shapes = (shapes & kEmpty) | ((shapes & kTakesPair) != 0 ? kNotEmpty : 0);
    }
    if (!nullable_[stratum] && (shapes & kNotEmpty) == kNotEmpty) shapes = kAnyShape;
    const bool minds_pair = (shapes & kNotEmpty) == kTakesPair || (shapes & kNotEmpty) == kLeavesPair;
    return strata_.intern({stratum, shapes, minds_pair ? pair : 0, kNone}).first;
  }

  /// Within the pair stands what would not take it, and whatever `outside` bars.
  std::uint32_t grouping_for(BodyId body, std::uint32_t outside) {
    Form& form = made_.forms.emplace_back(given_.forms[body]);
    for (automata::Dfa::State& state : form.dfa.states) {
      for (Edge& edge : state.edges) {
        if (edge.symbol < given_.terminal_count) continue;
        edge.symbol =
            given_.terminal_count +
            strata_.intern({edge.symbol - given_.terminal_count, kEmpty | kLeavesPair, pair_of(body), outside}).first;
      }
    }
    return made_.forms.size() - 1;
  }

  std::uint32_t form_for(BodyId body, Shapes shapes, PairSet pair) {
    const auto [known, added] = forms_.try_emplace({body, shapes, shapes == kAnyShape ? 0 : pair}, made_.forms.size());
    if (!added) return known->second;
    Form form{given_.forms[body].production};
    automata::TupleInterner<2> places;
    // Where the shape so far makes no difference, it is forgotten.
    const auto place_for = [&](StateId state, Shapes so_far) {
      const bool settled = shapes == kAnyShape ||
                           (so_far == kTakesPair && ((shapes & kNotEmpty) == kNotEmpty || !can_end(body, state))) ||
                           (so_far == kEmpty && !may_be_lone(body, state));
      return places.intern({state, settled ? kLeavesPair : so_far}).first;
    };
    place_for(0, kEmpty);
    while (form.dfa.states.size() < places.size() && budget_.spend(4)) {
      const auto [state, so_far] = places[form.dfa.states.size()];
      const automata::Dfa::State& given = given_.forms[body].dfa.states[state];
      automata::Dfa::State& made = form.dfa.states.emplace_back();
      if ((shapes & so_far) != 0) made.accepts = given.accepts;
      for (const auto& [symbol, target] : given.edges) {
        budget_.spend();
        if (symbol < given_.terminal_count) {
          made.edges.push_back({symbol, place_for(target, kLeavesPair)});
          continue;
        }
        std::map<StateId, Shapes> ways;
        for (const Shapes child : {kEmpty, kTakesPair, kLeavesPair}) {
          if (child != kEmpty || nullable_[symbol - given_.terminal_count])
            ways[place_for(target, followed_by(so_far, child))] |= child;
        }
        for (const auto& [place, children] : ways) {
          made.edges.push_back(
              {given_.terminal_count + part_of(symbol - given_.terminal_count, children, pair), place});
        }
      }
      std::ranges::sort(made.edges);
    }
    if (!budget_.exhausted()) form.dfa = minimize(form.dfa);
    made_.forms.push_back(std::move(form));
    return known->second;
  }

  /// Whether the rest of the body can be empty but for one subtree at most.
  bool may_be_lone(BodyId body, StateId from) {
    std::set<StateId> seen = {from};
    for (std::vector<StateId> pending = {from}; !pending.empty() && budget_.spend();) {
      const StateId state = pending.back();
      pending.pop_back();
      if (can_end(body, state)) return true;
      for (const auto& [symbol, target] : given_.forms[body].dfa.states[state].edges) {
        if (symbol < given_.terminal_count) continue;
        if (can_end(body, target)) return true;
        if (nullable_[symbol - given_.terminal_count] && seen.insert(target).second) pending.push_back(target);
      }
    }
    return false;
  }

  const Strata& given_;
  const Language& language_;
  Budget& budget_;
  std::vector<PairSet> pairs_of_rule_;
  std::vector<bool> nullable_;
  automata::TupleInterner<4> strata_;  ///< the given one, shapes, the pair, and the stratum outside that pair
  std::map<std::tuple<BodyId, Shapes, PairSet>, std::uint32_t> forms_;
  Strata made_;
};

}  // namespace

Strata with_parentheses_sunk(const Strata& strata, const Language& language, Budget& budget) {
  return budget.exhausted() ? Strata() : Sinker(strata, language, budget).run();
}

bool sinking_is_enough(const Language& language) {
  const Network& network = language.network;
  if (language.groupings.pairs.size() != 1) return language.groupings.pairs.empty();
  const Groupings::Pair& pair = language.groupings.pairs.front();
  for (StateId state = 0; state < network.states.size(); ++state) {
    const bool in_grouping = network.nonterminal(network.body_of(state).nonterminal).grouping;
    std::map<RuleId, StateId> targets;
    for (const Edge& edge : network.call_edges(state)) {
      if (targets.try_emplace(network.nonterminal(edge.symbol).rule, edge.target).first->second != edge.target)
        return false;
    }
    for (const Edge& edge : network.edges(state)) {
      if (in_grouping ? language.lookahead.nullable(edge.symbol)
                      : edge.symbol == pair.open || edge.symbol == pair.close)
        return false;
    }
  }
  return true;
}

}  // namespace ambilint::expansion
