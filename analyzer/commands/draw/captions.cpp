#include "analyzer/commands/draw/captions.h"

#include <fmt/core.h>

#include <map>

namespace ambilint::drawing {
namespace {

constexpr std::size_t kSymbolsShown = 3;
constexpr std::size_t kMarksShown = 6;

}  // namespace

Captions::Captions(const Grammar& grammar, const Network& network)
    : grammar_(grammar),
      network_(network),
      rule_names_(grammar.rules.size()),
      classes_of_(grammar.rules.size()),
      way_back_(network.states.size(), {kNone, kNone}) {
  for (Symbol symbol = network.terminals.size(); symbol < network.symbol_count(); ++symbol) {
    const Nonterminal& nonterminal = network.nonterminal(symbol);
    if (!nonterminal.bodies.empty() && network.bodies[nonterminal.bodies.front()].production != kNone) {
      classes_of_[nonterminal.rule].push_back(symbol);
    }
  }
  std::map<std::string_view, std::uint32_t> uses;
  for (RuleId id = 0; id < grammar.rules.size(); ++id) {
    const std::string& name = grammar.rules[id].name;
    const std::uint32_t number = classes_of_[id].empty() ? 1 : ++uses[name];
    rule_names_[id] = number == 1 ? name : fmt::format("{}/{}", name, number);
  }
  for (const Body& body : network.bodies) {
    std::vector<StateId> queue = {body.start};
    for (std::size_t at = 0; at < queue.size(); ++at) {
      for (const Edge& edge : network.edges(queue[at])) {
        if (way_back_[edge.target].target != kNone) continue;
        way_back_[edge.target] = {edge.symbol, queue[at]};
        queue.push_back(edge.target);
      }
    }
  }
}

std::string Captions::terminal(Symbol terminal) const {
  if (terminal == kEndOfInput) return "the end";
  const Terminal& named = network_.terminals[terminal];
  return named.token == kNone ? named.chars.describe() : grammar_.tokens[named.token].name;
}

std::string Captions::body(BodyId body) const {
  const Production& production = grammar_.productions[network_.bodies[body].production];
  const std::string label = production.grouping
                                ? "grouping"
                                : grammar_.productions[grammar_.origin_of(network_.bodies[body].production)].label;
  const std::string& variant = rule(production.rule);
  return variant == grammar_.rules[production.rule].name ? label : fmt::format("{} in {}", label, variant);
}

std::string Captions::state(StateId state) const {
  std::string read = "•";
  StateId at = state;
  for (std::size_t shown = 0; shown < kSymbolsShown && way_back_[at].target != kNone; ++shown) {
    const Symbol symbol = way_back_[at].symbol;
    read = (network_.is_terminal(symbol) ? terminal(symbol) : rule(network_.nonterminal(symbol).rule)) + ' ' + read;
    at = way_back_[at].target;
  }
  return fmt::format("{}: {}{}", body(network_.states[state].body), way_back_[at].target == kNone ? "" : "… ", read);
}

std::string Captions::marked(const std::vector<Symbol>& classes) const {
  const RuleId owner = network_.nonterminal(classes.front()).rule;
  std::string text = rule(owner);
  std::size_t marks = 0;
  for (const Symbol other : classes_of_[owner]) {
    if (std::ranges::binary_search(classes, other)) continue;
    for (const BodyId barred : network_.nonterminal(other).bodies) {
      if (++marks > kMarksShown) return text + "!…";
      text += '!' + body(barred);
    }
  }
  return text;
}

std::vector<Bundle> Captions::bundles(StateId state) const {
  std::map<std::pair<StateId, RuleId>, std::vector<Symbol>> parallel;
  for (const Edge& edge : network_.edges(state)) {
    const RuleId owner = network_.is_terminal(edge.symbol) ? kNone : network_.nonterminal(edge.symbol).rule;
    parallel[{edge.target, owner}].push_back(edge.symbol);
  }
  std::vector<Bundle> result;
  for (const auto& [key, symbols] : parallel) {
    if (key.second != kNone) {
      result.push_back({key.first, symbols, marked(symbols)});
      continue;
    }
    Bundle characters{key.first};
    automata::CharSet set;
    for (const Symbol symbol : symbols) {
      if (network_.terminals[symbol].chars.empty()) {
        result.push_back({key.first, {symbol}, terminal(symbol)});
      } else {
        characters.symbols.push_back(symbol);
        set |= network_.terminals[symbol].chars;
      }
    }
    characters.label = set.describe();
    if (!set.empty()) result.push_back(std::move(characters));
  }
  return result;
}

}  // namespace ambilint::drawing
