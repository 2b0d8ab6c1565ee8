#include "analyzer/commands/draw/diagrams.h"

#include <fmt/core.h>

#include <map>
#include <numeric>

namespace ambilint::drawing {
namespace {

using automata::Diagram;
using automata::Vpda;
using Line = Diagram::Line;
using Shape = Diagram::Shape;
using Tone = Diagram::Tone;

constexpr std::size_t kUnitStepsShown = 3;

/// Adds a node when it is first asked for.
template <class Describe>
auto nodes_on_demand(Diagram& diagram, Describe describe) {
  return [&diagram, describe, nodes = std::map<std::uint32_t, std::uint32_t>()](std::uint32_t key) mutable {
    const auto [node, added] = nodes.try_emplace(key, diagram.nodes.size());
    if (added) diagram.add(describe(key));
    return node->second;
  };
}

Line line_of(Vpda::Kind kind) {
  return kind == Vpda::Kind::Internal ? Line::Solid : kind == Vpda::Kind::Call ? Line::Dashed : Line::Dotted;
}

class EncodingCaptions {
 public:
  EncodingCaptions(const Subject& subject, const Encoding& encoding)
      : subject_(subject),
        encoding_(encoding),
        shows_all_(std::ranges::count(subject.shown, false) == std::ssize(subject.network.entries)) {}

  [[nodiscard]] bool is_shown(StateId state) const {
    const StateId origin = encoding_.origins[state];
    return origin == kNone ? shows_all_ : subject_.shown[subject_.network.states[origin].body];
  }

  [[nodiscard]] std::string state(StateId state) const {
    if (encoding_.origins[state] != kNone) return subject_.captions.state(encoding_.origins[state]);
    return encoding_.vpda.accepting[state] ? "end" : "start";
  }

  /// The number tells which return belongs to which call.
  [[nodiscard]] std::string pushed(Symbol symbol) const {
    if (symbol == encoding_.pushes.size()) return "skip";
    const auto& [called, chain] = encoding_.pushes[symbol];
    std::string text =
        fmt::format("{}#{}", subject_.captions.rule(subject_.network.nonterminal(called).rule), symbol + 1);
    for (std::size_t at = 0; at < std::min(chain.size(), kUnitStepsShown); ++at) {
      text += (at == 0 ? " via " : ", ") + subject_.captions.body(chain[at]);
    }
    return chain.size() > kUnitStepsShown ? text + ", …" : text;
  }

  [[nodiscard]] std::string move(const Vpda::Transition& transition, const std::string& stack) const {
    if (transition.kind != Vpda::Kind::Internal)
      return transition.kind == Vpda::Kind::Call ? "⟨ " + stack : stack + " ⟩";
    if (subject_.network.is_terminal(transition.symbol)) return subject_.captions.terminal(transition.symbol);
    return "from " + subject_.captions.rule(subject_.network.nonterminal(transition.symbol).rule);
  }

 private:
  const Subject& subject_;
  const Encoding& encoding_;
  bool shows_all_;
};

}  // namespace

Diagram dfa_diagram(const Subject& subject) {
  const Network& network = subject.network;
  Diagram diagram{.title = "The minimal DFA of each production"};
  // A network's start states are never entered again, so a loop at the start has a twin, which is not drawn.
  const auto drawn_as = [&](StateId state) {
    const StateId start = network.body_of(state).start;
    const bool is_twin = network.accepting(state) == network.accepting(start) &&
                         std::ranges::equal(network.edges(state), network.edges(start));
    return is_twin ? start : state;
  };
  auto node_of = nodes_on_demand(diagram, [&](StateId state) {
    return Diagram::Node{subject.captions.state(state), network.accepting(state) ? Shape::Accepting : Shape::State};
  });
  // Graphviz puts the last at the top.
  std::vector<StateId> states(network.states.size());
  std::iota(states.begin(), states.end(), 0);
  std::ranges::stable_sort(states, std::greater(), [&](StateId state) { return network.body_of(state).production; });
  for (const StateId state : states) {
    const Body& body = network.body_of(state);
    if (!subject.shown[network.states[state].body] || drawn_as(state) != state) continue;
    if (state == body.start) {
      const std::string& rule = subject.captions.rule(network.nonterminal(body.nonterminal).rule);
      diagram.arrows.push_back({diagram.add({rule, Shape::Caption}), node_of(state)});
    }
    for (const Bundle& bundle : subject.captions.bundles(state)) {
      diagram.arrows.push_back({node_of(state), node_of(drawn_as(bundle.target)), bundle.label});
    }
  }
  return diagram;
}

Diagram item_diagram(const Subject& subject) {
  const Network& network = subject.network;
  Diagram diagram{.title = "The item automaton: solid arrows shift, dashed ones derive, dotted ones reduce"};
  auto item = nodes_on_demand(diagram, [&](StateId state) { return Diagram::Node{subject.captions.state(state)}; });
  auto entry = nodes_on_demand(diagram, [&](RuleId rule) { return Diagram::Node{"• " + subject.captions.rule(rule)}; });
  auto exit = nodes_on_demand(diagram, [&](RuleId rule) {
    const bool is_start =
        std::ranges::any_of(network.entries, [&](BodyId body) { return network.rule_of_entry(body) == rule; });
    return Diagram::Node{subject.captions.rule(rule) + " •", is_start ? Shape::Accepting : Shape::State};
  });
  for (StateId state = 0; state < network.states.size(); ++state) {
    const BodyId body = network.states[state].body;
    if (!subject.shown[body]) continue;
    const RuleId rule = network.nonterminal(network.bodies[body].nonterminal).rule;
    if (state == network.bodies[body].start) {
      diagram.arrows.push_back({entry(rule), item(state), "derive " + subject.captions.body(body), Line::Dashed});
    }
    if (network.accepting(state)) {
      diagram.arrows.push_back({item(state), exit(rule), "reduce " + subject.captions.body(body), Line::Dotted});
    }
    for (const Bundle& bundle : subject.captions.bundles(state)) {
      diagram.arrows.push_back({item(state), item(bundle.target), bundle.label});
      if (network.is_terminal(bundle.symbols.front())) continue;
      const RuleId called = network.nonterminal(bundle.symbols.front()).rule;
      diagram.arrows.push_back({item(state), entry(called), "", Line::Dashed});
      diagram.arrows.push_back({exit(called), item(bundle.target), "", Line::Dotted});
    }
  }
  return diagram;
}

Diagram vpda_diagram(const Subject& subject, const Encoding& encoding) {
  const EncodingCaptions captions(subject, encoding);
  Diagram diagram{.title = "The VPDA of the encodings of trees: ⟨ opens a node and pushes, ⟩ closes it and pops"};
  auto node_of = nodes_on_demand(diagram, [&](StateId state) {
    return Diagram::Node{captions.state(state), encoding.vpda.accepting[state] ? Shape::Accepting : Shape::State};
  });
  for (const Vpda::Transition& move : encoding.vpda.transitions) {
    if (!captions.is_shown(move.from) && !captions.is_shown(move.to)) continue;
    const std::string stack = move.kind == Vpda::Kind::Internal ? "" : captions.pushed(move.symbol);
    diagram.arrows.push_back({node_of(move.from), node_of(move.to), captions.move(move, stack), line_of(move.kind)});
  }
  return diagram;
}

Diagram product_diagram(const Subject& subject, const Encoding& encoding, const Comparison& comparison,
                        Trimmed trimmed) {
  const EncodingCaptions captions(subject, encoding);
  const automata::VpdaProduct& product = comparison.product;
  Diagram diagram{.title = fmt::format("The {}\n{}",
                                       trimmed == Trimmed::Greyed
                                           ? "product of the VPDA with a copy that may skip pairs; grey is trimmed away"
                                           : "trimmed product of the VPDA with a copy that may skip pairs",
                                       comparison.finds_two_trees()
                                           ? "The halves differ in what is red, so some tree has no input of its own"
                                           : "The halves of what remains never differ")};
  const auto tone_of = [](bool useful, bool differs) {
    return !useful ? Tone::Greyed : differs ? Tone::Stressed : Tone::Plain;
  };
  auto node_of = nodes_on_demand(diagram, [&](StateId state) {
    const auto [first, second] = product.states[state];
    return Diagram::Node{captions.state(first) + (first == second ? "" : '\n' + captions.state(second)),
                         product.vpda.accepting[state] ? Shape::Accepting : Shape::State,
                         tone_of(comparison.useful.states[state], first != second)};
  });
  const auto is_shown = [&](StateId state) {
    return captions.is_shown(product.states[state][0]) || captions.is_shown(product.states[state][1]);
  };
  for (std::size_t at = 0; at < product.vpda.transitions.size(); ++at) {
    const Vpda::Transition& move = product.vpda.transitions[at];
    const bool useful = comparison.useful.transitions[at];
    if ((!useful && trimmed == Trimmed::LeftOut) || (!is_shown(move.from) && !is_shown(move.to))) continue;
    std::string stack = move.kind == Vpda::Kind::Internal ? "" : captions.pushed(product.stack_symbols[move.symbol][0]);
    if (comparison.halves_differ(move)) stack += " | " + captions.pushed(product.stack_symbols[move.symbol][1]);
    const bool differs =
        comparison.halves_differ(move) || comparison.halves_differ(move.from) || comparison.halves_differ(move.to);
    diagram.arrows.push_back({node_of(move.from), node_of(move.to), captions.move(move, stack), line_of(move.kind),
                              tone_of(useful, differs)});
  }
  return diagram;
}

}  // namespace ambilint::drawing
