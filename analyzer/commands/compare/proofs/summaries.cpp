#include "analyzer/commands/compare/proofs/summaries.h"

#include <deque>

namespace ambilint::comparison {
namespace {

using TerminalSet = std::vector<std::uint64_t>;
using SuffixId = std::uint32_t;
using FrameId = std::uint32_t;

/// A stack that grows past the longest production by this much is taken to grow without end.
constexpr std::size_t kSpareStates = 12;
constexpr std::uint32_t kMostReductionsInARow = 500;
constexpr LrAction kNotAsked = kShiftAction - 1;

void add_to(TerminalSet& set, Symbol terminal) { set[terminal / 64] |= 1ULL << (terminal % 64); }

/// Adds to `all`, and leaves in `added` only what is new. False if nothing is.
bool absorb(TerminalSet& all, TerminalSet& added) {
  std::uint64_t any = 0;
  for (std::size_t at = 0; at < all.size(); ++at) {
    any |= added[at] &= ~all[at];
    all[at] |= added[at];
  }
  return any != 0;
}

TerminalSet within(TerminalSet set, automata::Bits mask) {
  for (std::size_t at = 0; at < set.size(); ++at) set[at] &= mask[at];
  return set;
}

/// `LrActions::winner`, remembered.
class ActionTable {
 public:
  explicit ActionTable(const Language& language)
      : actions_(language),
        terminals_(language.network.terminals.size()),
        rows_(language.table->automaton().states.size()) {}

  LrAction at(LrState state, Symbol terminal) {
    if (rows_[state].empty()) rows_[state].assign(terminals_, kNotAsked);
    LrAction& action = rows_[state][terminal];
    return action == kNotAsked ? action = actions_.winner(state, terminal) : action;
  }

 private:
  LrActions actions_;
  std::size_t terminals_;
  std::vector<std::vector<LrAction>> rows_;
};

class Summaries {
 public:
  Summaries(const Direction& direction, bool own_is_lr, Budget& budget)
      : direction_(direction),
        own_(direction.own.language()),
        other_(direction.other.language()),
        their_actions_(other_),
        budget_(budget),
        none_(automata::BitMatrix::words_for(own_.network.terminals.size())) {
    if (own_is_lr) our_actions_.emplace(own_);
    for (const Body& body : other_.network.bodies) {
      std::uint32_t& length = lengths_.emplace_back();
      for (StateId at = body.start; !other_.network.accepting(at); at = other_.network.edges(at)[0].target) ++length;
      longest_suffix_ = std::max(longest_suffix_, length + kSpareStates);
    }
    suffixes_.intern({});
  }

  bool run() {
    TerminalSet any = none_;
    for (Symbol terminal = 0; terminal < own_.network.terminals.size(); ++terminal) {
      if (!own_.network.terminals[terminal].in_no_input) add_to(any, terminal);
    }
    for (std::uint32_t entry = 0; entry < direction_.counterparts.size(); ++entry) {
      const std::uint32_t own = direction_.own.network_entry(entry);
      const std::uint32_t other = direction_.other.network_entry(direction_.counterparts[entry].front());
      if (own == kNone) continue;
      if (other == kNone) return false;
      enter(our_actions_ ? own : kNone, own_.network.bodies[own_.network.entries[own]].nonterminal, other, any);
    }
    for (; !pending_.empty() && holds_ && !budget_.exhausted(); pending_.pop_front()) {
      const std::uint32_t item = pending_.front();
      const auto [frame, state, lr_state, suffix, has_read] = items_[item];
      process({frame, state, lr_state, suffix, has_read != 0}, std::exchange(fresh_[item], none_));
    }
    return holds_ && !budget_.exhausted();
  }

 private:
  /// A place in a body, and what the other parser has pushed since its call began.
  struct Item {
    FrameId frame;
    StateId state;
    LrState lr_state;
    SuffixId suffix;
    bool has_read;
  };
  struct Frame {
    std::map<std::array<std::uint32_t, 5>, TerminalSet> waiters;  ///< the item after the call, and what came first
    std::map<std::pair<SuffixId, bool>, TerminalSet> results;
    TerminalSet entered;
  };

  void reach(const Item& item, TerminalSet next) {
    budget_.spend(2 + (next.size() / 2));
    next = within(std::move(next), own_.lookahead.next(item.state));
    if (next == none_) return;
    const auto [id, added] = items_.intern({item.frame, item.state, item.lr_state, item.suffix, item.has_read});
    if (added) {
      budget_.spend(8 + (2 * next.size()));
      seen_.push_back(none_);
      fresh_.push_back(none_);
    }
    if (!absorb(seen_[id], next)) return;
    if (fresh_[id] == none_) pending_.push_back(id);
    absorb(fresh_[id], next);
  }

  FrameId enter(LrState lr_state, Symbol nonterminal, LrState top, TerminalSet next) {
    const auto [id, added] = frame_ids_.intern({lr_state, nonterminal, top});
    if (added) frames_.push_back({.entered = none_});
    if (!absorb(frames_[id].entered, next)) return id;
    for (const BodyId body : own_.network.nonterminal(nonterminal).bodies) {
      const StateId start = own_.network.bodies[body].start;
      if (own_.yields.to_end(start) != kImpossible) reach({id, start, lr_state, 0, false}, next);
    }
    return id;
  }

  /// Makes the other's reductions on `terminal` that stay within `stack_`. Unless it `shifts`, it stops after the last
  /// one that pops a state which was there before: empty rules that begin the next subtree belong to its call.
  bool reduce_on(const Item& item, Symbol terminal, bool shifts) {
    const Symbol image = direction_.translation.images[terminal].front();
    const LrState base = frame_ids_[item.frame][2];
    stack_ = suffixes_[item.suffix];
    kept_ = stack_;
    const auto top = [&] { return stack_.empty() ? base : stack_.back(); };
    for (std::uint32_t count = 0; image != kNone && count < kMostReductionsInARow && budget_.spend(); ++count) {
      const LrAction action = their_actions_.at(top(), image);
      if (action == kShiftAction && shifts) {
        stack_.push_back(other_.table->move(top(), image));
        return true;
      }
      if (action == kShiftAction || action == kNoAction || lengths_[action] > stack_.size()) break;
      stack_.resize(stack_.size() - lengths_[action]);
      const bool pops_older = stack_.size() < kept_.size();
      stack_.push_back(other_.table->move(top(), other_.network.bodies[action].nonterminal));
      if (stack_.back() == kNone) break;
      if (pops_older) kept_ = stack_;
    }
    stack_ = kept_;
    return false;
  }

  SuffixId intern_stack() {
    holds_ &= stack_.size() <= longest_suffix_;
    return suffixes_.intern(stack_).first;
  }

  /// `next`, by the suffix that the other's reductions leave.
  std::map<SuffixId, TerminalSet> settled(const Item& item, const TerminalSet& next) {
    if (item.suffix == 0) return {{0, next}};
    std::map<SuffixId, TerminalSet> parts;
    for (const Symbol terminal : automata::members(next)) {
      reduce_on(item, terminal, false);
      add_to(parts.try_emplace(intern_stack(), none_).first->second, terminal);
    }
    return parts;
  }

  void process(const Item& item, const TerminalSet& next) {
    for (const Edge& edge : own_.network.edges(item.state)) {
      const LrState moved = our_actions_ ? own_.table->move(item.lr_state, edge.symbol) : kNone;
      if ((our_actions_ && moved == kNone) || own_.yields.through(edge) == kImpossible) continue;
      if (!own_.network.is_terminal(edge.symbol)) {
        call(item, edge, moved, next);
      } else if ((next[edge.symbol / 64] >> (edge.symbol % 64) & 1) != 0) {
        holds_ &= reduce_on(item, edge.symbol, true);
        if (edge.symbol == kEndOfInput) continue;
        reach({item.frame, edge.target, moved, intern_stack(), true}, TerminalSet(none_.size(), ~0ULL));
      }
    }
    if (own_.network.accepting(item.state)) finish(item, next);
  }

  void call(const Item& item, const Edge& edge, LrState moved, TerminalSet next) {
    if (!own_.lookahead.nullable(edge.symbol))
      next = within(std::move(next), own_.lookahead.first_of_symbol(edge.symbol));
    if (next == none_) return;
    for (auto& [suffix, part] : settled(item, next)) {
      const LrState top = suffix == 0 ? frame_ids_[item.frame][2] : suffixes_[suffix].back();
      Frame& callee = frames_[enter(item.lr_state, edge.symbol, top, part)];
      const auto [waiter, added] =
          callee.waiters.try_emplace({item.frame, edge.target, moved, suffix, item.has_read}, none_);
      if (!absorb(waiter->second, part)) continue;
      for (const auto& [result, after] : callee.results) {
        if (added || !result.second) resume(waiter->first, part, result, after);
      }
    }
  }

  void finish(const Item& item, const TerminalSet& next) {
    TerminalSet allowed = none_;
    for (const Symbol terminal : automata::members(next)) {
      if (!our_actions_ || our_actions_->at(item.lr_state, terminal) == own_.network.states[item.state].body)
        add_to(allowed, terminal);
    }
    Frame& frame = frames_[item.frame];
    for (auto& [suffix, part] : settled(item, allowed)) {
      const auto result = frame.results.try_emplace({suffix, item.has_read}, none_).first;
      if (!absorb(result->second, part)) continue;
      for (const auto& [waiter, first] : frame.waiters) resume(waiter, first, result->first, part);
    }
  }

  /// If the call read nothing, what comes after it is what came first.
  void resume(const std::array<std::uint32_t, 5>& waiter, const TerminalSet& first, std::pair<SuffixId, bool> result,
              const TerminalSet& after) {
    const auto [frame, state, lr_state, suffix, has_read] = waiter;
    stack_ = suffixes_[suffix];
    stack_.insert(stack_.end(), suffixes_[result.first].begin(), suffixes_[result.first].end());
    reach({frame, state, lr_state, intern_stack(), has_read != 0 || result.second},
          result.second ? after : within(after, first));
  }

  const Direction& direction_;
  const Language& own_;
  const Language& other_;
  std::optional<ActionTable> our_actions_;
  ActionTable their_actions_;
  Budget& budget_;
  TerminalSet none_;
  std::vector<std::uint32_t> lengths_;
  std::size_t longest_suffix_ = 0;
  automata::ListInterner suffixes_;
  automata::TupleInterner<3> frame_ids_;  ///< our state, the nonterminal, their state
  std::deque<Frame> frames_;
  automata::TupleInterner<5> items_;
  std::vector<TerminalSet> seen_;   ///< for each item, the terminals that may come next
  std::vector<TerminalSet> fresh_;  ///< those of them not yet followed
  std::deque<std::uint32_t> pending_;
  std::vector<LrState> stack_;
  std::vector<LrState> kept_;
  bool holds_ = true;
};

}  // namespace

bool is_accepted_by_table(const Direction& direction, bool own_is_lr, Budget& budget) {
  return Summaries(direction, own_is_lr, budget).run();
}

}  // namespace ambilint::comparison
