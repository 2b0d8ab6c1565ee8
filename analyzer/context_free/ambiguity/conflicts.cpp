#include "analyzer/context_free/ambiguity/conflicts.h"

namespace ambilint {
namespace {

using automata::BitMatrix;
using automata::Bits;
using Terminals = std::vector<std::uint64_t>;

/// It pays for memory, which would run out before the time did.
constexpr std::uint64_t kStepsForKeptSite = 12;

void erase(Terminals& terminals, Symbol terminal) { terminals[terminal / 64] &= ~(1ULL << (terminal % 64)); }

Terminals both(Bits left, Bits right) {
  Terminals result(left.size());
  for (std::size_t at = 0; at < left.size(); ++at) result[at] = left[at] & right[at];
  return result;
}

class Finder {
 public:
  Finder(const Language& language, Budget& budget)
      : language_(language),
        network_(language.network),
        table_(*language.table),
        lr_(table_.automaton()),
        budget_(budget),
        possible_(BitMatrix::words_for(network_.terminals.size()), ~0ULL) {
    for (Symbol terminal = 0; terminal < network_.terminals.size(); ++terminal) {
      if (network_.terminals[terminal].in_no_input) erase(possible_, terminal);
    }
  }

  std::optional<std::vector<Conflict>> run() {
    if (!table_.conflicted_states().empty()) {
      shiftable_ = first_sets(network_, std::vector<bool>(network_.symbol_count()));
    }
    for (const LrState state : table_.conflicted_states()) {
      add_conflicts_of(state);
      if (budget_.exhausted()) return std::nullopt;
    }
    for (const LrAutomaton::Convergence& convergence : lr_.convergences) {
      const LrAutomaton::Node& target = lr_.nodes[convergence.target];
      add({Conflict::Kind::Convergence, convergence.first.state, convergence.second.state, target.item,
           lr_.states[target.lr_state].entered_by},
          {convergence.first.node, convergence.second.node,
           both(lr_.lookaheads[convergence.first.node], lr_.lookaheads[convergence.second.node])});
      if (budget_.exhausted()) return std::nullopt;
    }
    return std::move(conflicts_);
  }

 private:
  [[nodiscard]] Terminals reduced_on(LrState state, const LrItem& reduction) const {
    Terminals terminals = both(lr_.lookaheads[reduction.node], possible_);
    if (!table_.precedence_applies()) return terminals;
    for (const Symbol terminal : automata::members(terminals)) {
      if (!table_.may_reduce(state, network_.states[reduction.state].body, terminal)) erase(terminals, terminal);
    }
    return terminals;
  }

  [[nodiscard]] bool takes_longest(StateId state) const {
    return language_.grammar.productions[network_.body_of(state).production].takes_longest;
  }

  void add_conflicts_of(LrState state) {
    const LrAutomaton::State& actions = lr_.states[state];
    std::vector<Terminals> reduced;
    for (const LrItem& reduction : actions.reductions) {
      if (budget_.exhausted()) return;
      Terminals shifted_too = reduced.emplace_back(reduced_on(state, reduction));
      for (std::size_t other = 0; other + 1 < reduced.size() && !budget_.exhausted(); ++other) {
        add({Conflict::Kind::ReduceReduce, actions.reductions[other].state, reduction.state},
            {actions.reductions[other].node, reduction.node, both(reduced[other], reduced.back())});
      }
      if (table_.precedence_applies()) {
        for (const Symbol terminal : automata::members(shifted_too)) {
          if (table_.move(state, terminal) == kNone) erase(shifted_too, terminal);
        }
      }
      for (NodeId kernel = actions.first_kernel; kernel < actions.end_kernel; ++kernel) {
        if (lr_.nodes[kernel].item == reduction.state && takes_longest(reduction.state)) continue;
        add({Conflict::Kind::ShiftReduce, reduction.state, lr_.nodes[kernel].item},
            {reduction.node, kernel, both(shifted_too, shiftable_[lr_.nodes[kernel].item])});
      }
    }
  }

  void add(const Conflict& conflict, Conflict::Site site) {
    budget_.spend(2 + site.terminals.size());
    if (!automata::intersects(site.terminals, possible_)) return;
    if (!language_.yields.used(conflict.first) || !language_.yields.used(conflict.second)) return;
    budget_.spend(kStepsForKeptSite);
    const auto [id, added] =
        ids_.intern({static_cast<std::uint32_t>(conflict.kind), conflict.first, conflict.second, conflict.merged});
    if (added) conflicts_.push_back(conflict);
    conflicts_[id].sites.push_back(std::move(site));
  }

  const Language& language_;
  const Network& network_;
  const LrTable& table_;
  const LrAutomaton& lr_;
  Budget& budget_;
  Terminals possible_;
  BitMatrix shiftable_;
  automata::TupleInterner<4> ids_;
  std::vector<Conflict> conflicts_;
};

}  // namespace

ProductionPair productions_of(const Conflict& conflict, const Language& language) {
  const ProductionId first = language.origin_of(language.network.states[conflict.first].body);
  const ProductionId second = language.origin_of(language.network.states[conflict.second].body);
  return {std::min(first, second), std::max(first, second)};
}

bool is_between_copies(const Conflict& conflict, const Language& language) {
  const auto [first, second] = productions_of(conflict, language);
  return conflict.kind == Conflict::Kind::ReduceReduce && first == second &&
         language.network.states[conflict.first].body != language.network.states[conflict.second].body;
}

std::optional<std::vector<Conflict>> find_conflicts(const Language& language, Budget& budget) {
  return Finder(language, budget).run();
}

}  // namespace ambilint
