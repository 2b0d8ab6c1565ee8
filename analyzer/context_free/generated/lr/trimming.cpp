#include "analyzer/context_free/generated/lr/trimming.h"

#include <map>

namespace ambilint {
namespace {

class Trimmer {
 public:
  Trimmer(const LrActions& actions, std::span<const Contest> contests, Budget& budget)
      : language_(actions.language()), network_(language_.network), table_(*language_.table), budget_(budget) {
    sets_.intern({});
    for (const Contest& contest : contests) {
      for (const LrItem& reduction : contest.reductions) {
        const BodyId body = actions.body_of(reduction);
        if (actions.allows(contest.state, body, contest.terminal)) continue;
        Losing& losing = losing_[{contest.state, body}];
        // Recovery shifts `error` on top of what was reduced for some other terminal, so that is never barred.
        if (!network_.terminals[contest.terminal].in_no_input) losing.terminals.push_back(contest.terminal);
        losing.always = ++losing.count == automata::members(table_.automaton().lookaheads[reduction.node]).size();
      }
    }
  }

  std::optional<std::vector<bool>> run() {
    for (LrState entry = 0; entry < network_.entries.size(); ++entry) {
      call(entry, network_.bodies[network_.entries[entry]].nonterminal, kNothingBarred);
    }
    for (ItemId item = 0; item < items_.size() && budget_.spend(); ++item) process(item);
    if (budget_.exhausted()) return std::nullopt;
    const std::vector<bool> useful = leading_to_acceptance();
    std::vector<bool> reduced(network_.bodies.size());
    for (ItemId item = 0; item < items_.size(); ++item) {
      if (useful[item] && items_[item][1] != kNone) reduced[network_.states[items_[item][1]].body] = true;
    }
    return reduced;
  }

 private:
  using ItemId = std::uint32_t;
  using FrameId = std::uint32_t;
  using SetId = std::uint32_t;
  static constexpr SetId kNothingBarred = 0;
  struct Losing {
    std::vector<Symbol> terminals;
    std::size_t count = 0;
    bool always = false;
  };
  struct Frame {
    std::vector<std::pair<ItemId, Edge>> waiters;  ///< with the states of the network and of the table after the call
    std::vector<ItemId> results;
  };

  struct Way {
    ItemId previous;
    ItemId result;
    std::uint32_t next;
  };

  [[nodiscard]] std::vector<bool> leading_to_acceptance() const {
    std::vector<bool> useful(items_.size());
    for (std::vector<ItemId> pending = accepting_; !pending.empty();) {
      const ItemId item = pending.back();
      pending.pop_back();
      if (item == kNone || useful[item]) continue;
      useful[item] = true;
      for (std::uint32_t way = first_way_[item]; way != kNone; way = ways_[way].next) {
        pending.insert(pending.end(), {ways_[way].previous, ways_[way].result});
      }
    }
    return useful;
  }

  /// An item without a state is a result of its frame.
  std::pair<ItemId, bool> add(FrameId frame, StateId state, LrState lr_state, SetId barred, ItemId previous,
                              ItemId result = kNone) {
    budget_.spend();
    const auto found = items_.intern({frame, state, lr_state, barred});
    if (found.second) first_way_.push_back(kNone);
    if (previous == kNone) return found;
    ways_.push_back({previous, result, first_way_[found.first]});
    first_way_[found.first] = ways_.size() - 1;
    return found;
  }

  /// The part of `barred` that is in `possible`, which `key` stands for. None if that is all of `possible`.
  SetId narrowed(SetId barred, std::uint32_t key, automata::Bits possible) {
    if (barred == kNothingBarred) return barred;
    const auto [id, added] = narrowings_.intern({barred, key});
    if (!added) return narrowed_[id];
    std::vector<Symbol> kept = automata::members(possible);
    const std::size_t all = kept.size();
    budget_.spend(1 + all / 8);
    std::erase_if(kept, [&](Symbol terminal) { return !std::ranges::binary_search(sets_[barred], terminal); });
    return narrowed_.emplace_back(kept.size() == all ? kNone : sets_.intern(kept).first);
  }

  FrameId call(LrState lr_state, Symbol nonterminal, SetId barred) {
    const auto [frame, added] = frame_ids_.intern({lr_state, nonterminal, barred});
    if (!added) return frame;
    frames_.emplace_back();
    for (const BodyId body : network_.nonterminal(nonterminal).bodies)
      add(frame, network_.bodies[body].start, lr_state, barred, kNone);
    return frame;
  }

  void process(ItemId item) {
    const auto [frame, state, lr_state, barred] = items_[item];
    if (state == kNone) return;
    for (const Edge& edge : network_.terminal_edges(state)) {
      const LrState target = table_.move(lr_state, edge.symbol);
      if (target == kNone || std::ranges::binary_search(sets_[barred], edge.symbol)) continue;
      const ItemId next = add(frame, edge.target, target, kNothingBarred, item).first;
      if (edge.symbol == kEndOfInput) accepting_.push_back(next);
    }
    for (const Edge& edge : network_.call_edges(state)) {
      const Lookahead& lookahead = language_.lookahead;
      const SetId inside = lookahead.nullable(edge.symbol) ? barred
                                                           : narrowed(barred, network_.states.size() + edge.symbol,
                                                                      lookahead.first_of_symbol(edge.symbol));
      if (inside == kNone) continue;
      const FrameId callee = call(lr_state, edge.symbol, inside);
      const Edge after{edge.target, table_.move(lr_state, edge.symbol)};
      frames_[callee].waiters.emplace_back(item, after);
      for (const ItemId result : frames_[callee].results) resume(item, after, result);
    }
    if (network_.accepting(state)) finish(item);
  }

  void finish(ItemId item) {
    auto [frame, state, lr_state, barred] = items_[item];
    if (const auto losing = losing_.find({lr_state, network_.states[state].body}); losing != losing_.end()) {
      if (losing->second.always) return;
      std::vector<Symbol> both;
      std::ranges::set_union(sets_[barred], losing->second.terminals, std::back_inserter(both));
      budget_.spend(both.size() / 4);
      barred = sets_.intern(both).first;
    }
    const auto [result, added] = add(frame, kNone, kNone, barred, item);
    if (!added) return;
    frames_[frame].results.push_back(result);
    for (const auto& [waiter, after] : frames_[frame].waiters) resume(waiter, after, result);
  }

  void resume(ItemId waiter, Edge after, ItemId result) {
    const SetId barred = narrowed(items_[result][3], after.symbol, language_.lookahead.next(after.symbol));
    if (barred != kNone) add(items_[waiter][0], after.symbol, after.target, barred, waiter, result);
  }

  const Language& language_;
  const Network& network_;
  const LrTable& table_;
  Budget& budget_;
  std::map<std::pair<LrState, BodyId>, Losing> losing_;
  automata::ListInterner sets_;
  automata::TupleInterner<3> frame_ids_;
  std::vector<Frame> frames_;
  automata::TupleInterner<4> items_;  // frame, state of the network, state of the table, terminals that cannot be next
  std::vector<std::uint32_t> first_way_;
  std::vector<Way> ways_;
  automata::TupleInterner<2> narrowings_;
  std::vector<SetId> narrowed_;
  std::vector<ItemId> accepting_;
};

}  // namespace

std::optional<std::vector<bool>> bodies_in_accepting_runs(const LrActions& actions, std::span<const Contest> contests,
                                                          Budget& budget) {
  return Trimmer(actions, contests, budget).run();
}

}  // namespace ambilint
