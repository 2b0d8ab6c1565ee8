#include "analyzer/commands/expand/strata.h"

#include <map>
#include <numeric>
#include <utility>

#include "automata/interner.h"

namespace ambilint::expansion {
namespace {

using automata::Dfa;

bool has_a_word(const Dfa& dfa, const std::vector<bool>& usable, Budget& budget) {
  std::vector<bool> seen(dfa.states.size());
  for (std::vector<StateId> pending = {0}; !pending.empty();) {
    const StateId state = pending.back();
    pending.pop_back();
    if (dfa.accepting(state)) return true;
    budget.spend(1 + dfa.states[state].edges.size() / 4);
    for (const Edge& edge : dfa.states[state].edges) {
      if (!usable[edge.symbol] || seen[edge.target]) continue;
      seen[edge.target] = true;
      pending.push_back(edge.target);
    }
  }
  return false;
}

/// For each symbol, the forms that use it.
std::vector<std::vector<std::uint32_t>> users_of_symbols(const Strata& all) {
  std::vector<std::vector<std::uint32_t>> users(all.terminal_count + all.strata.size());
  for (std::uint32_t form = 0; form < all.forms.size(); ++form) {
    for (const Dfa::State& state : all.forms[form].dfa.states) {
      for (const Edge& edge : state.edges) {
        if (users[edge.symbol].empty() || users[edge.symbol].back() != form) users[edge.symbol].push_back(form);
      }
    }
  }
  return users;
}

void drop_unproductive(Strata& all, const std::vector<bool>& absent, Budget& budget) {
  std::vector<bool> usable = absent;
  usable.flip();
  usable.resize(all.terminal_count + all.strata.size());
  const std::vector<std::vector<std::uint32_t>> users = users_of_symbols(all);
  std::vector<std::vector<Symbol>> holders(all.forms.size());
  for (std::uint32_t stratum = 0; stratum < all.strata.size(); ++stratum) {
    for (const std::uint32_t form : all.strata[stratum].forms) holders[form].push_back(all.terminal_count + stratum);
  }
  std::vector<bool> productive(all.forms.size());
  std::vector<std::uint32_t> pending(all.forms.size());
  std::iota(pending.begin(), pending.end(), 0);
  while (!pending.empty() && budget.spend()) {
    const std::uint32_t form = pending.back();
    pending.pop_back();
    if (productive[form] || !has_a_word(all.forms[form].dfa, usable, budget)) continue;
    productive[form] = true;
    for (const Symbol holder : holders[form]) {
      if (!usable[holder]) pending.insert(pending.end(), users[holder].begin(), users[holder].end());
      usable[holder] = true;
    }
  }
  for (Stratum& stratum : all.strata)
    std::erase_if(stratum.forms, [&](std::uint32_t form) { return !productive[form]; });
  std::erase_if(all.entries, [&](std::uint32_t entry) { return !usable[all.terminal_count + entry]; });
  for (std::uint32_t form = 0; form < all.forms.size(); ++form) {
    Dfa& dfa = all.forms[form].dfa;
    if (!productive[form]) dfa.states = {{}};
    std::size_t dropped = 0;
    for (Dfa::State& state : dfa.states)
      dropped += std::erase_if(state.edges, [&](const Edge& edge) { return !usable[edge.symbol]; });
    if (dropped > 0) dfa = minimize(dfa);
  }
}

/// The first of those that are alike, for each form and each stratum.
struct Likeness {
  std::vector<std::uint32_t> forms;
  std::vector<std::uint32_t> strata;
};

template <class Describe>
std::uint32_t find_firsts(std::vector<std::uint32_t>& firsts, const Describe& describe, Budget& budget) {
  automata::ListInterner signatures;
  std::vector<std::uint32_t> first_with;
  std::vector<std::uint32_t> signature;
  for (std::uint32_t id = 0; id < firsts.size(); ++id) {
    signature.clear();
    describe(id, signature);
    budget.spend(1 + signature.size() / 8);
    const auto [number, added] = signatures.intern(signature);
    if (added) first_with.push_back(id);
    firsts[id] = first_with[number];
  }
  return signatures.size();
}

/// Moore's algorithm.
Likeness find_alike(const Strata& all, const Grammar& grammar, Budget& budget) {
  Likeness alike{std::vector<std::uint32_t>(all.forms.size()), std::vector<std::uint32_t>(all.strata.size())};
  const auto describe_form = [&](std::uint32_t form, std::vector<std::uint32_t>& signature) {
    signature.push_back(grammar.origin_of(all.forms[form].production));
    for (const Dfa::State& state : all.forms[form].dfa.states) {
      signature.insert(signature.end(), {state.accepts, static_cast<std::uint32_t>(state.edges.size())});
      for (const auto& [symbol, target] : state.edges) {
        const bool is_terminal = symbol < all.terminal_count;
        signature.insert(
            signature.end(),
            {is_terminal ? symbol : all.terminal_count + alike.strata[symbol - all.terminal_count], target});
      }
    }
  };
  const auto describe_stratum = [&](std::uint32_t stratum, std::vector<std::uint32_t>& signature) {
    for (const std::uint32_t form : all.strata[stratum].forms) signature.push_back(alike.forms[form]);
    std::ranges::sort(signature);
  };
  for (std::uint32_t count = 0; !budget.exhausted();) {
    find_firsts(alike.forms, describe_form, budget);
    const std::uint32_t finer = find_firsts(alike.strata, describe_stratum, budget);
    if (std::exchange(count, finer) == finer) break;
  }
  return alike;
}

}  // namespace

Strata strata_of_marks(const Grammar& grammar, const Network& network, Budget& budget) {
  Strata all{.terminal_count = static_cast<std::uint32_t>(network.terminals.size()),
             .forms = std::vector<Form>(network.bodies.size())};
  automata::ListInterner sets;
  const auto stratum_of = [&](const std::vector<Symbol>& classes) {
    const auto [id, added] = sets.intern(classes);
    if (!added) return id;
    Stratum& stratum =
        all.strata.emplace_back(Stratum{grammar.origin_of_rule(network.nonterminal(classes.front()).rule)});
    for (const Symbol symbol : classes)
      std::ranges::copy(network.nonterminal(symbol).bodies, std::back_inserter(stratum.forms));
    budget.spend(stratum.forms.size());
    return id;
  };
  for (const BodyId entry : network.entries) all.entries.push_back(stratum_of(network.roots_of(entry)));
  for (StateId state = 0; state < network.states.size() && !budget.exhausted(); ++state) {
    const Body& body = network.body_of(state);
    Form& form = all.forms[network.states[state].body];
    // An entry's own body is in no stratum.
    form.production = body.production == kNone ? 0 : body.production;
    Dfa::State& copy = form.dfa.states.emplace_back();
    if (body.production == kNone) continue;
    if (network.accepting(state)) copy.accepts = 0;
    for (const Edge& edge : network.terminal_edges(state))
      copy.edges.push_back({edge.symbol, edge.target - body.start});
    std::map<std::pair<StateId, RuleId>, std::vector<Symbol>> parallel;
    for (const Edge& edge : network.call_edges(state))
      parallel[{edge.target, network.nonterminal(edge.symbol).rule}].push_back(edge.symbol);
    for (const auto& [key, classes] : parallel)
      copy.edges.push_back({all.terminal_count + stratum_of(classes), key.first - body.start});
    std::ranges::sort(copy.edges);
  }
  return all;
}

Strata simplified(Strata strata, const Grammar& grammar, const std::vector<bool>& absent, Budget& budget) {
  if (budget.exhausted()) return {};
  drop_unproductive(strata, absent, budget);
  const Likeness alike = find_alike(strata, grammar, budget);
  if (budget.exhausted()) return {};
  Strata result{.terminal_count = strata.terminal_count};
  automata::TupleInterner<1> kept_strata;
  automata::TupleInterner<1> kept_forms;
  const auto keep = [&](std::uint32_t stratum) { return kept_strata.intern({alike.strata[stratum]}).first; };
  for (const std::uint32_t entry : strata.entries) result.entries.push_back(keep(entry));
  for (std::uint32_t id = 0; id < kept_strata.size(); ++id) {
    Stratum& stratum = result.strata.emplace_back(strata.strata[kept_strata[id][0]]);
    for (std::uint32_t& form : stratum.forms) {
      const auto [kept, added] = kept_forms.intern({alike.forms[form]});
      if (added) {
        Dfa& dfa = result.forms.emplace_back(std::move(strata.forms[alike.forms[form]])).dfa;
        for (Dfa::State& state : dfa.states) {
          for (Edge& edge : state.edges) {
            if (edge.symbol >= result.terminal_count)
              edge.symbol = result.terminal_count + keep(edge.symbol - result.terminal_count);
          }
        }
        // Two edges of a state may now read one stratum.
        dfa = minimize(determinize({dfa.states}, budget).value_or(Dfa{{{}}}));
      }
      form = kept;
    }
    std::ranges::sort(stratum.forms);
  }
  return result;
}

}  // namespace ambilint::expansion
