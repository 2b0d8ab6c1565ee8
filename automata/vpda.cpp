#include "automata/vpda.h"

#include "automata/interner.h"

namespace ambilint::automata {
namespace {

using Kind = Vpda::Kind;
using Pair = VpdaProduct::Pair;

class Multiplier {
 public:
  Multiplier(const Vpda& first, const Vpda& second, Budget& budget)
      : first_(first), second_(second), first_out_(first), second_out_(second), budget_(budget) {}

  std::optional<VpdaProduct> run() {
    state_for({0, 0});
    for (StateId state = 0; state < states_.size() && !budget_.exhausted(); ++state) {
      for (const Kind kind : {Kind::Internal, Kind::Call, Kind::Return}) leave(state, kind);
    }
    if (budget_.exhausted()) return std::nullopt;
    return std::move(product_);
  }

 private:
  /// A pair of stack symbols, and the returns that wait until some call pushes it.
  struct StackPair {
    Symbol symbol = kNone;
    std::vector<std::pair<StateId, Pair>> waiting;
  };

  StateId state_for(const Pair& pair) {
    const auto [state, added] = states_.intern(pair);
    if (added) {
      product_.states.push_back(pair);
      product_.vpda.add_state(first_.accepting[pair[0]] && second_.accepting[pair[1]]);
    }
    return state;
  }

  void add(Kind kind, Symbol symbol, StateId from, const Pair& to) {
    const StateId target = state_for(to);
    product_.vpda.transitions.push_back({kind, symbol, from, target});
  }

  void add_bracket(Kind kind, const Pair& symbols, StateId from, const Pair& to) {
    const auto [id, added] = stack_ids_.intern(symbols);
    if (added) stack_pairs_.emplace_back();
    StackPair& pair = stack_pairs_[id];
    if (pair.symbol == kNone && kind == Kind::Return) {
      pair.waiting.emplace_back(from, to);
      return;
    }
    if (pair.symbol == kNone) {
      pair.symbol = product_.stack_symbols.size();
      product_.stack_symbols.push_back(symbols);
      for (const auto& [source, target] : pair.waiting) add(Kind::Return, pair.symbol, source, target);
    }
    add(kind, pair.symbol, from, to);
  }

  void leave(StateId state, Kind kind) {
    const auto [left, right] = states_[state];
    for (const std::uint32_t own : first_out_.of(left, kind)) {
      const Vpda::Transition& one = first_.transitions[own];
      const auto partners =
          kind == Kind::Internal ? second_out_.of(right, kind, one.symbol) : second_out_.of(right, kind);
      if (!budget_.spend(1 + 4 * partners.size())) return;
      for (const std::uint32_t partner : partners) {
        const Vpda::Transition& other = second_.transitions[partner];
        if (kind == Kind::Internal) {
          add(kind, one.symbol, state, {one.to, other.to});
        } else {
          add_bracket(kind, {one.symbol, other.symbol}, state, {one.to, other.to});
        }
      }
    }
  }

  const Vpda& first_;
  const Vpda& second_;
  Outgoing first_out_;
  Outgoing second_out_;
  Budget& budget_;
  TupleInterner<2> states_;
  TupleInterner<2> stack_ids_;
  std::vector<StackPair> stack_pairs_;
  VpdaProduct product_;
};

}  // namespace

Outgoing::Outgoing(const Vpda& vpda) : vpda_(vpda), by_state_(vpda.accepting.size()) {
  for (std::uint32_t at = 0; at < vpda.transitions.size(); ++at) by_state_[vpda.transitions[at].from].push_back(at);
  for (std::vector<std::uint32_t>& indices : by_state_) {
    std::ranges::sort(indices, {}, [&](std::uint32_t at) { return std::pair(vpda.transitions[at], at); });
  }
}

std::span<const std::uint32_t> Outgoing::of(StateId state, Kind kind) const {
  return std::ranges::equal_range(by_state_[state], kind, {},
                                  [&](std::uint32_t at) { return vpda_.transitions[at].kind; });
}

std::span<const std::uint32_t> Outgoing::of(StateId state, Kind kind, Symbol symbol) const {
  return std::ranges::equal_range(of(state, kind), symbol, {},
                                  [&](std::uint32_t at) { return vpda_.transitions[at].symbol; });
}

Vpda with_skips(Vpda vpda, Symbol skip) {
  for (StateId state = 0; state < vpda.accepting.size(); ++state) {
    vpda.transitions.push_back({Kind::Call, skip, state, state});
    vpda.transitions.push_back({Kind::Return, skip, state, state});
  }
  return vpda;
}

std::optional<VpdaProduct> multiply(const Vpda& first, const Vpda& second, Budget& budget) {
  return Multiplier(first, second, budget).run();
}

}  // namespace ambilint::automata
