#include "analyzer/context_free/network/lr_automaton.h"

#include "automata/interner.h"

namespace ambilint {
namespace {

/// The automaton whose states are to be split, and for each of its nodes the lookaheads that tell copies apart.
struct Splitting {
  const LrAutomaton& cores;
  const automata::BitMatrix& telling;
};

class Builder {
 public:
  Builder(const Network& network, const Lookahead& lookahead, const Splitting* splitting, Budget& budget)
      : network_(network),
        splitting_(splitting),
        lookahead_(lookahead),
        budget_(budget),
        state_of_lone_item_(network.states.size(), {kNone, kNone}),
        node_of_(network.symbol_count(), kNone),
        arrivals_(network.symbol_count()),
        symbols_read_(automata::BitMatrix::words_for(network.symbol_count())) {}

  std::optional<LrAutomaton> run() {
    for (const BodyId entry : network_.entries) core_of_.push_back(state_for({network_.bodies[entry].start}, kNone));
    for (LrState state = 0; state < lr_.states.size(); ++state) {
      const auto first_predicted = static_cast<NodeId>(lr_.nodes.size());
      close(state);
      if (splitting_ != nullptr) spread_lookaheads(first_predicted);
      add_moves(state);
      if (budget_.exhausted()) return std::nullopt;
    }
    if (!budget_.spend(lr_.nodes.size() * automata::BitMatrix::words_for(network_.terminals.size()) / 4)) {
      return std::nullopt;
    }
    lr_.lookaheads = automata::BitMatrix(lr_.nodes.size(), network_.terminals.size());
    for (NodeId node = 0; node < lr_.nodes.size(); ++node) {
      for (const LrAutomaton::Caller& caller : lr_.callers[node]) {
        lr_.lookaheads.unite(node, lookahead_.first(caller.target));
      }
    }
    lr_.lookaheads.close_under(lr_.inherits);
    lr_.split = splitting_ != nullptr && lr_.states.size() > splitting_->cores.states.size();
    return std::move(lr_);
  }

 private:
  struct Arrival {
    StateId target;
    LrItem from;
    auto operator<=>(const Arrival&) const = default;
  };

  NodeId add_node(LrAutomaton::Node node) {
    budget_.spend(4);
    lr_.nodes.push_back(node);
    lr_.inherits.emplace_back();
    lr_.callers.emplace_back();
    if (splitting_ != nullptr) known_.resize(known_.size() + splitting_->telling.width());
    return lr_.nodes.size() - 1;
  }

  /// The symbol is part of a state's identity, so that a path through the automaton spells one string.
  LrState state_for(std::vector<StateId> kernel, Symbol symbol, std::uint32_t lookaheads = 0) {
    kernel.insert(kernel.end(), {symbol, lookaheads});
    const auto [state, added] = kernels_.intern(kernel);
    if (!added) return state;
    kernel.resize(kernel.size() - 2);
    const auto first = static_cast<NodeId>(lr_.nodes.size());
    for (const StateId item : kernel) add_node({.lr_state = state, .item = item});
    lr_.states.push_back({symbol, first, static_cast<NodeId>(lr_.nodes.size())});
    return state;
  }

  void close(LrState state) {
    items_.clear();
    const auto first_predicted = static_cast<NodeId>(lr_.nodes.size());
    for (NodeId node = lr_.states[state].first_kernel; node < lr_.states[state].end_kernel; ++node) {
      items_.push_back({node, lr_.nodes[node].item});
    }
    for (std::size_t at = 0; at < items_.size(); ++at) {
      const LrItem item = items_[at];
      if (network_.accepting(item.state)) lr_.states[state].reductions.push_back(item);
      budget_.spend(network_.edges(item.state).size());
      for (const Edge& edge : network_.edges(item.state)) {
        symbols_read_[edge.symbol / 64] |= 1ULL << (edge.symbol % 64);
        arrivals_[edge.symbol].push_back({edge.target, item});
        if (network_.is_terminal(edge.symbol)) continue;
        NodeId& node = node_of_[edge.symbol];
        if (node == kNone || node < first_predicted) {
          node = add_node({.lr_state = state, .predicted = edge.symbol});
          for (const BodyId body : network_.nonterminal(edge.symbol).bodies) {
            items_.push_back({node, network_.bodies[body].start});
          }
        }
        lr_.callers[node].push_back({item, edge.target});
        if (lookahead_.can_end(edge.target)) lr_.inherits[node].push_back(item.node);
      }
    }
  }

  [[nodiscard]] std::span<std::uint64_t> known(NodeId node) {
    return std::span(known_).subspan(node * splitting_->telling.width(), splitting_->telling.width());
  }

  /// From the kernel of the state just closed to what it predicts.
  void spread_lookaheads(NodeId first_predicted) {
    for (bool grew = true; grew && !budget_.exhausted();) {
      grew = false;
      for (NodeId node = first_predicted; node < lr_.nodes.size(); ++node) {
        const auto unite = [&, own = known(node)](automata::Bits other) {
          budget_.spend(1 + own.size() / 8);
          for (std::size_t at = 0; at < own.size(); ++at) {
            grew = grew || (other[at] & ~own[at]) != 0;
            own[at] |= other[at];
          }
        };
        for (const LrAutomaton::Caller& caller : lr_.callers[node]) unite(lookahead_.first(caller.target));
        for (const NodeId source : lr_.inherits[node]) unite(known(source));
      }
    }
  }

  LrState split_target_of(LrState from, Symbol symbol, std::vector<Arrival>& arrivals) {
    const LrState core = splitting_->cores.move(core_of_[from], symbol);
    const std::size_t width = splitting_->telling.width();
    budget_.spend(arrivals.size() * (1 + width / 4));
    std::ranges::sort(arrivals);
    std::vector<StateId> kernel;
    std::vector<std::uint64_t> rows;
    for (const Arrival& arrival : arrivals) {
      if (kernel.empty() || kernel.back() != arrival.target) kernel.push_back(arrival.target);
      rows.resize(kernel.size() * width);
      const automata::Bits telling =
          splitting_->telling[splitting_->cores.states[core].first_kernel + kernel.size() - 1];
      for (std::size_t at = 0; at < width; ++at)
        rows[rows.size() - width + at] |= known(arrival.from.node)[at] & telling[at];
    }
    const LrState target = state_for(std::move(kernel), symbol, lookahead_sets_.intern(automata::members(rows)).first);
    if (target == core_of_.size()) {
      core_of_.push_back(core);
      std::ranges::copy(rows, known(lr_.states[target].first_kernel).begin());
    }
    return target;
  }

  LrState target_of(LrState from, Symbol symbol, std::vector<Arrival>& arrivals) {
    if (splitting_ != nullptr) return split_target_of(from, symbol, arrivals);
    // Most moves of a large grammar read one keyword into a state of one item.
    Edge& lone = state_of_lone_item_[arrivals.front().target];
    if (arrivals.size() == 1 && lone.symbol == symbol) return lone.target;
    budget_.spend(arrivals.size());
    std::ranges::sort(arrivals);
    std::vector<StateId> kernel;
    for (const Arrival& arrival : arrivals) {
      if (kernel.empty() || kernel.back() != arrival.target) kernel.push_back(arrival.target);
    }
    const LrState target = state_for(std::move(kernel), symbol);
    if (arrivals.size() == 1) lone = {symbol, target};
    return target;
  }

  void add_moves(LrState state) {
    const std::vector<Symbol> symbols = automata::members(symbols_read_);
    std::ranges::fill(symbols_read_, 0);
    budget_.spend(symbols_read_.size() / 16);
    std::vector<Edge> moves;
    moves.reserve(symbols.size());
    for (const Symbol symbol : symbols) {
      std::vector<Arrival>& arrivals = arrivals_[symbol];
      moves.push_back({symbol, target_of(state, symbol, arrivals)});
      NodeId node = lr_.states[moves.back().target].first_kernel;
      for (std::size_t at = 0, first_alike = 0; at < arrivals.size(); ++at) {
        if (arrivals[at].target != arrivals[first_alike].target) {
          ++node;
          first_alike = at;
        }
        lr_.inherits[node].push_back(arrivals[at].from.node);
        for (std::size_t other = first_alike; other < at && budget_.spend(4); ++other) {
          lr_.convergences.push_back({arrivals[other].from, arrivals[at].from, node});
        }
      }
      arrivals.clear();
    }
    lr_.states[state].moves = std::move(moves);
  }

  const Network& network_;
  const Splitting* splitting_;
  const Lookahead& lookahead_;
  Budget& budget_;
  LrAutomaton lr_;
  automata::ListInterner kernels_;
  std::vector<Edge> state_of_lone_item_;
  std::vector<NodeId> node_of_;
  std::vector<LrItem> items_;
  std::vector<std::vector<Arrival>> arrivals_;
  std::vector<std::uint64_t> symbols_read_;
  std::vector<LrState> core_of_;
  std::vector<std::uint64_t> known_;  ///< a row for each node; exact on the terminals that are telling there
  automata::ListInterner lookahead_sets_;
};

}  // namespace

LrState LrAutomaton::move(LrState from, Symbol symbol) const {
  const std::vector<Edge>& moves = states[from].moves;
  const auto found = std::ranges::lower_bound(moves, symbol, {}, &Edge::symbol);
  return found != moves.end() && found->symbol == symbol ? found->target : kNone;
}

std::optional<LrAutomaton> build_lr_automaton(const Network& network, const Lookahead& lookahead, Budget& budget) {
  return Builder(network, lookahead, nullptr, budget).run();
}

std::optional<LrAutomaton> split_lr_automaton(const Network& network, const Lookahead& lookahead,
                                              const LrAutomaton& lalr, const automata::BitMatrix& telling,
                                              Budget& budget) {
  const Splitting splitting{lalr, telling};
  return Builder(network, lookahead, &splitting, budget).run();
}

}  // namespace ambilint
