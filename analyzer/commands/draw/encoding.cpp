#include "analyzer/commands/draw/encoding.h"

#include <map>

namespace ambilint::drawing {
namespace {

using automata::Vpda;

constexpr std::uint32_t kChainsKept = 2;

class Encoder {
 public:
  Encoder(const Network& network, Budget& budget)
      : network_(network), budget_(budget), bodies_(network.bodies.size()) {}

  std::optional<Encoding> run() {
    const StateId initial = add_state(kNone, false);
    const StateId last = add_state(kNone, true);
    for (BodyId body = 0; body < network_.bodies.size(); ++body) {
      if (network_.bodies[body].production != kNone) add_body(body);
    }
    for (const BodyId entry : network_.entries) {
      StateId from = initial;
      if (network_.entries.size() > 1) {
        from = add_state(kNone, false);
        add(Vpda::Kind::Internal, network_.bodies[entry].nonterminal, initial, from);
      }
      for (const Symbol root : network_.roots_of(entry)) add_calls(from, root, last);
    }
    for (const Vpda::Transition& edge : edges_) {
      if (network_.is_terminal(edge.symbol)) {
        add(Vpda::Kind::Internal, edge.symbol, edge.from, edge.to);
      } else {
        add_calls(edge.from, edge.symbol, edge.to);
      }
    }
    if (budget_.exhausted()) return std::nullopt;
    return std::move(encoding_);
  }

 private:
  struct Piece {
    StateId start = kNone;  ///< none if it only has unit steps
    std::vector<StateId> ends;
    std::vector<Symbol> units;
  };
  using Chain = std::pair<std::vector<BodyId>, Symbol>;

  StateId add_state(StateId origin, bool accepting) {
    encoding_.origins.push_back(origin);
    return encoding_.vpda.add_state(accepting);
  }

  void add(Vpda::Kind kind, Symbol symbol, StateId from, StateId to) {
    if (budget_.spend(4)) encoding_.vpda.transitions.push_back({kind, symbol, from, to});
  }

  /// The body's DFA less the words of one rule name. Such a word leads to a copy of its state that does not accept.
  void add_body(BodyId body) {
    Piece& piece = bodies_[body];
    const StateId start = network_.bodies[body].start;
    const auto is_unit = [&](const Edge& edge) {
      return !network_.is_terminal(edge.symbol) && network_.accepting(edge.target);
    };
    const auto is_dead_end = [&](const Edge& edge) { return is_unit(edge) && network_.edges(edge.target).empty(); };
    for (const Edge& edge : network_.edges(start)) {
      if (is_unit(edge)) piece.units.push_back(edge.symbol);
    }
    if (!network_.accepting(start) && std::ranges::all_of(network_.edges(start), is_dead_end)) return;
    std::map<std::pair<StateId, bool>, StateId> copies;
    const auto copy_of = [&](StateId state, bool after_unit) {
      const auto [copy, added] = copies.try_emplace({state, after_unit}, encoding_.origins.size());
      if (added) add_state(state, false);
      if (added && network_.accepting(state) && !after_unit) piece.ends.push_back(copy->second);
      return copy->second;
    };
    piece.start = copy_of(start, false);
    for (StateId copy = piece.start; copy < encoding_.origins.size(); ++copy) {
      for (const Edge& edge : network_.edges(encoding_.origins[copy])) {
        if (copy == piece.start && is_dead_end(edge)) continue;
        edges_.push_back(
            {Vpda::Kind::Internal, edge.symbol, copy, copy_of(edge.target, copy == piece.start && is_unit(edge))});
      }
    }
  }

  const std::vector<Chain>& chains_from(Symbol rule) {
    const auto [known, added] = chains_.try_emplace(rule);
    std::vector<Chain>& chains = known->second;
    if (!added) return chains;
    chains.push_back({{}, rule});
    std::map<Symbol, std::uint32_t> counts = {{rule, 1}};
    for (std::size_t at = 0; at < chains.size(); ++at) {
      for (const BodyId body : network_.nonterminal(chains[at].second).bodies) {
        for (const Symbol next : bodies_[body].units) {
          if (!budget_.spend(1 + chains[at].first.size()) || ++counts[next] > kChainsKept) continue;
          Chain longer = {chains[at].first, next};
          longer.first.push_back(body);
          chains.push_back(std::move(longer));
        }
      }
    }
    return chains;
  }

  void add_calls(StateId from, Symbol rule, StateId to) {
    if (budget_.exhausted()) return;
    for (const auto& [chain, last_rule] : chains_from(rule)) {
      const std::vector<BodyId>& bodies = network_.nonterminal(last_rule).bodies;
      if (!budget_.spend(1 + chain.size())) return;
      if (std::ranges::all_of(bodies, [&](BodyId body) { return bodies_[body].start == kNone; })) continue;
      const Symbol pushed = encoding_.pushes.size();
      encoding_.pushes.push_back({rule, chain});
      for (const BodyId body : bodies) {
        if (bodies_[body].start != kNone) add(Vpda::Kind::Call, pushed, from, bodies_[body].start);
        for (const StateId end : bodies_[body].ends) add(Vpda::Kind::Return, pushed, end, to);
      }
    }
  }

  const Network& network_;
  Budget& budget_;
  Encoding encoding_;
  std::vector<Piece> bodies_;
  std::vector<Vpda::Transition> edges_;  ///< on terminals and rules alike
  std::map<Symbol, std::vector<Chain>> chains_;
};

}  // namespace

Grammar without_disambiguation(Grammar grammar) {
  for (Production& production : grammar.productions) {
    production.preference = 0;
    // With a body that matches nothing, it is left out of the network.
    if (production.grouping) production.body = Expr::choice({}, production.range);
    for_each_expr(production.body, [](Expr& expr) { expr.barred.clear(); });
  }
  return grammar;
}

std::optional<Encoding> encode_trees(const Network& network, Budget& budget) { return Encoder(network, budget).run(); }

bool Comparison::halves_differ(const Vpda::Transition& transition) const {
  return transition.kind != Vpda::Kind::Internal &&
         product.stack_symbols[transition.symbol][0] != product.stack_symbols[transition.symbol][1];
}

bool Comparison::finds_two_trees() const {
  for (std::size_t at = 0; at < useful.transitions.size(); ++at) {
    const Vpda::Transition& transition = product.vpda.transitions[at];
    if (useful.transitions[at] && (halves_differ(transition) || halves_differ(transition.to))) return true;
  }
  return false;
}

std::optional<Comparison> compare_with_skipping_copy(const Encoding& encoding, Budget& budget) {
  std::optional<automata::VpdaProduct> product =
      multiply(encoding.vpda, with_skips(encoding.vpda, encoding.pushes.size()), budget);
  std::optional<automata::UsefulPart> useful = product ? trim(product->vpda, budget) : std::nullopt;
  if (!useful) return std::nullopt;
  return Comparison{std::move(*product), std::move(*useful)};
}

}  // namespace ambilint::drawing
