#include "analyzer/context_free/product/product.h"

#include <queue>
#include <utility>

#include "analyzer/context_free/product/left_corners.h"
#include "analyzer/context_free/product/spelled_walk.h"

namespace ambilint {
namespace {

using PositionId = SpelledWalk::PositionId;
using FrameId = std::uint32_t;
using ItemId = std::uint32_t;

class Product {
 public:
  Product(const Language& spelled, const Language& rival, const ProductOptions& options, Budget& budget)
      : spelled_(spelled),
        rival_(rival.network),
        lookahead_(rival.lookahead),
        options_(options),
        budget_(budget),
        brackets_(rival),
        corners_(rival.network),
        walk_(spelled, brackets_, options.stack_depth) {}

  ProductResult run() {
    for (StateId state = 0; state < rival_.states.size(); ++state) {
      if (!spelled_.yields.used(state)) continue;
      fork_at(state);
      if (rival_.body_of(state).start == state) fork_between_productions(state);
      if (budget_.exhausted() || result_.rivalries.size() >= options_.most_rivalries) return std::move(result_);
    }
    result_.complete = true;
    return std::move(result_);
  }

 private:
  enum Kind : std::uint32_t { kSeed, kFork, kCall, kBrackets };
  /// An item that goes on, in `frame`, when the frame that it waits for has a result.
  struct Waiter {
    ItemId item;
    FrameId frame;
    std::uint32_t resume;  ///< for a call the rival's state before it, for brackets the walker's stack
    Symbol only = kNone;   ///< at a fork, the one nonterminal that it waits for
    bool other_span_only = false;
  };
  struct Frame {
    Kind kind;
    std::vector<Waiter> waiters;
    std::vector<ItemId> results;
  };
  /// The shortest way found to an item: an earlier item, then a terminal or the result of a frame.
  struct Way {
    std::uint32_t length;
    ItemId previous;
    ItemId result;
    bool done = false;
  };

  [[nodiscard]] PositionId position_of(ItemId item) const { return items_[item][2]; }
  [[nodiscard]] Symbol terminal_of(ItemId item) const { return walk_[position_of(item)].terminal; }
  [[nodiscard]] Symbol symbol_of(ItemId item) const { return rival_.body_of(items_[item][1]).nonterminal; }

  std::pair<FrameId, bool> frame(Kind kind, std::uint32_t first, std::uint32_t second) {
    const auto found = frame_ids_.intern({kind, first, second});
    if (found.second) frames_.push_back({kind});
    return found;
  }

  /// An item that only stands at the beginning of a way.
  ItemId seed(PositionId position) {
    const auto [item, added] = items_.intern({frame(kSeed, 0, 0).first, kNone, position});
    if (added) ways_.push_back({0, kNone, kNone, true});
    return item;
  }

  /// Whether `%prefer` drops one of the two children when they cover the same span. Over different spans it drops
  /// neither, and a grouping ranks as what it encloses, which is not known here.
  [[nodiscard]] bool outranked(Symbol spelled, Symbol rival) const {
    const Nonterminal& own = rival_.nonterminal(spelled);
    const Nonterminal& other = rival_.nonterminal(rival);
    if (own.rule != other.rule || own.grouping || other.grouping) return false;
    return options_.both_must_survive ? own.preference != other.preference : own.preference > other.preference;
  }

  /// Every way for two trees of one production to part at `state`. All before the fork is the same in both, so its
  /// first step must differ: in the symbol, or for one nonterminal in where that child ends. A difference inside a
  /// child with the same span is left to the fork in that child, which is visited in its own right.
  void fork_at(StateId state) {
    std::vector<std::pair<Edge, std::vector<PositionId>>> ways_on;
    for (const Edge& edge : spelled_.network.edges(state)) {
      if (spelled_.yields.through(edge) != kImpossible) ways_on.emplace_back(edge, walk_.entering(edge, budget_));
    }
    if (rival_.accepting(state)) {
      const auto reaches_end = [&](const auto& way) {
        return std::ranges::any_of(way.second, [&](PositionId id) { return walk_[id].terminal == kNone; });
      };
      // The rival ends here while the spelled side adds empty children; below, the other way round.
      if (std::ranges::any_of(ways_on, reaches_end)) result_.rivalries.push_back({state, Word()});
      ways_on.push_back({{kNone, kNone}, {walk_.end()}});
    }
    // Rival edges to one target share a fork, since they mostly are classes of one rule.
    std::vector<FrameId> forks;
    for (const Edge& other : rival_.edges(state)) {
      const auto [fork, added] = frame(kFork, state, other.target);
      if (added) forks.push_back(fork);
      for (const auto& [own, positions] : ways_on) {
        const bool own_is_call = own.symbol != kNone && !rival_.is_terminal(own.symbol);
        // The DFA has one edge a terminal, so two terminals cannot part on the same text.
        if (!own_is_call && rival_.is_terminal(other.symbol)) continue;
        const bool other_span_only = own_is_call && !rival_.is_terminal(other.symbol) && own.target == other.target &&
                                     (own.symbol == other.symbol || outranked(own.symbol, other.symbol));
        if (!budget_.spend(positions.size())) return;
        for (const PositionId position : positions) {
          if (!can_take(other.symbol, position)) continue;
          if (rival_.is_terminal(other.symbol)) {
            read(seed(position), fork, other);
          } else {
            call({seed(position), fork, state, other.symbol, other_span_only});
          }
        }
      }
    }
    drain();
    for (const FrameId fork : forks) collect(fork, state);
  }

  /// Two productions of one class. Those of different classes are different symbols, and part in the parent.
  void fork_between_productions(StateId start) {
    const BodyId own = rival_.states[start].body;
    const std::span<const PositionId> positions = walk_.at(start, SpelledWalk::kInRoot, budget_);
    std::vector<FrameId> forks;
    for (const BodyId other : rival_.nonterminal(rival_.bodies[own].nonterminal).bodies) {
      if (other == own || !budget_.spend(1 + positions.size() / 8)) continue;
      for (const PositionId position : positions) {
        if (!viable(rival_.bodies[other].start, position)) continue;
        const auto [fork, added] = frame(kFork, start, rival_.bodies[other].start);
        if (added) forks.push_back(fork);
        add(fork, rival_.bodies[other].start, position, {0, kNone, kNone});
      }
    }
    drain();
    for (const FrameId fork : forks) collect(fork, start);
  }

  void collect(FrameId fork, StateId state) {
    if (!frames_[fork].results.empty()) result_.rivalries.push_back({state, word_of(frames_[fork].results.front())});
  }

  /// Prunes by FOLLOW, which holds every terminal that some input has next, so no real rival is lost.
  [[nodiscard]] bool viable(StateId state, PositionId position) const {
    const Symbol terminal = walk_[position].terminal;
    return terminal == kNone ? lookahead_.can_end(state) : lookahead_.can_be_next(state, terminal);
  }

  [[nodiscard]] bool can_take(Symbol symbol, PositionId position) const {
    const Symbol terminal = walk_[position].terminal;
    return lookahead_.nullable(symbol) || (terminal != kNone && lookahead_.symbol_starts_with(symbol, terminal));
  }

  void add(FrameId frame, StateId state, PositionId position, Way way) {
    if (!budget_.spend() || !viable(state, position)) return;
    way.length = std::min<std::uint32_t>(way.length, kLongestExample + 1);
    const auto [item, added] = items_.intern({frame, state, position});
    if (added) {
      budget_.spend(3);
      ways_.push_back(way);
    } else if (ways_[item].done || ways_[item].length <= way.length) {
      return;
    }
    ways_[item] = way;
    queue_.emplace(way.length, item);
  }

  void drain() {
    while (!queue_.empty() && !budget_.exhausted()) {
      const ItemId item = queue_.top().second;
      queue_.pop();
      if (std::exchange(ways_[item].done, true)) continue;
      const auto [frame, state, position] = items_[item];
      const Kind kind = frames_[frame].kind;
      // One rivalry settles a fork, and the queue gives the shortest first.
      if (kind == kFork && !frames_[frame].results.empty()) continue;
      const Symbol terminal = walk_[position].terminal;
      // A call may end anywhere; a fork only where the spelled production does. Brackets end in `read`.
      if (rival_.accepting(state) && kind == kCall) complete(frame, item);
      if (rival_.accepting(state) && kind != kCall && terminal == kNone) finish(frame, item, {position, kNone});
      if (const StateId target = terminal == kNone ? kNone : rival_.step(state, terminal); target != kNone) {
        read(item, frame, {terminal, target});
      }
      // Within a call, the first child of a body is its frame's own work.
      if (kind == kCall && rival_.body_of(state).start == state) continue;
      budget_.spend(rival_.call_edges(state).size() / 8);
      const auto can_call = [&, at = position](const Edge& edge) { return can_take(edge.symbol, at); };
      if (std::ranges::any_of(rival_.call_edges(state), can_call)) call({item, frame, state});
    }
  }

  /// A frame's key holds all that its runs depend on, so each is explored once for all who wait for it. That of a call
  /// reads every nonterminal of one goal from one position.
  void call(const Waiter& waiter) {
    if (budget_.exhausted()) return;
    const PositionId position = position_of(waiter.item);
    const LeftCorners::Goal goal = corners_.goal_at(waiter.resume, budget_);
    const auto [callee, added] = frame(kCall, goal, position);
    if (added) {
      for (const StateId start : corners_.empty_starts(goal)) add(callee, start, position, {0, kNone, kNone});
      const Symbol terminal = walk_[position].terminal;
      const std::span<const Call> edges = terminal == kNone ? std::span<const Call>() : corners_.begun_by(terminal);
      budget_.spend(edges.size() / 8);
      for (const Call& edge : edges) {
        if (corners_.serves(goal, edge.from)) add(callee, edge.from, position, {0, kNone, kNone});
      }
    }
    wait(callee, waiter);
  }

  /// A nonterminal has been read from the start of a call: it may be what was called, or the first child of that.
  void complete(FrameId frame, ItemId item) {
    const PositionId position = position_of(item);
    if (!finish(frame, item, {position, symbol_of(item)})) return;
    const auto [kind, goal, origin] = frame_ids_[frame];
    const std::vector<Call>& edges = corners_.begun_by(symbol_of(item));
    budget_.spend(edges.size() / 8);
    for (const Call& edge : edges) {
      if (viable(edge.target, position) && corners_.serves(goal, edge.from))
        add(frame, edge.target, position, {ways_[item].length, seed(origin), item});
    }
  }

  /// The rival takes `edge`, on a terminal. Inside brackets the walker cannot pop its stack, so that stays with the
  /// waiter and is restored exactly.
  void read(ItemId item, FrameId owner, Edge edge) {
    if (budget_.exhausted()) return;
    const SpelledWalk::Position position = walk_[position_of(item)];
    if (brackets_.role[edge.symbol] == Brackets::Role::Opens) {
      const auto [inside, added] = frame(kBrackets, position.state, edge.target);
      if (added) add_all(inside, edge.target, position.state, SpelledWalk::kInBrackets, {0, kNone, kNone});
      wait(inside, {item, owner, position.stack});
    } else if (brackets_.role[edge.symbol] == Brackets::Role::Closes && frames_[owner].kind != kFork) {
      // Every production balances its brackets, so this closes the frame's own pair. A fork may begin between two
      // brackets and has opened none; there the token is an ordinary one, and the walker's stack is the root's.
      finish(owner, item, {position.state, edge.target});
    } else {
      add_all(owner, edge.target, position.state, position.stack, {ways_[item].length + 1, item, kNone});
    }
  }

  void add_all(FrameId frame, StateId state, StateId spelled_state, SpelledWalk::Stack stack, Way way) {
    for (const PositionId position : walk_.at(spelled_state, stack, budget_)) add(frame, state, position, way);
  }

  void wait(FrameId frame, Waiter waiter) {
    budget_.spend(2);
    frames_[frame].waiters.push_back(waiter);
    for (const ItemId result : frames_[frame].results) resume(frame, waiter, result);
  }

  /// `outcome` is all that the waiters can see of `item`. False if they have seen that.
  bool finish(FrameId frame, ItemId item, std::pair<std::uint32_t, std::uint32_t> outcome) {
    if (!outcomes_.intern({frame, outcome.first, outcome.second}).second) return false;
    frames_[frame].results.push_back(item);
    for (const Waiter& waiter : frames_[frame].waiters) resume(frame, waiter, item);
    return true;
  }

  void resume(FrameId frame, const Waiter& waiter, ItemId result) {
    const SpelledWalk::Position position = walk_[position_of(result)];
    const std::uint32_t length = ways_[waiter.item].length + ways_[result].length;
    if (frames_[frame].kind == kBrackets) {
      add_all(waiter.frame, rival_.step(items_[result][1], position.terminal), position.state, waiter.resume,
              {length + 2, waiter.item, result});
      return;
    }
    budget_.spend();
    const Symbol symbol = symbol_of(result);
    // A child that ends where the spelled one does is no difference at this fork.
    if ((waiter.only != kNone && waiter.only != symbol) || (waiter.other_span_only && position.after_first_child))
      return;
    if (const StateId target = rival_.step(waiter.resume, symbol); target != kNone)
      add(waiter.frame, target, position_of(result), {length, waiter.item, result});
  }

  [[nodiscard]] std::optional<Word> word_of(ItemId last) {
    if (ways_[last].length > kLongestExample) return std::nullopt;
    Word reversed;
    std::vector<std::pair<ItemId, Symbol>> pending{{last, kNone}};  // an item's word, or else a terminal
    while (!pending.empty()) {
      if (!budget_.spend()) return std::nullopt;
      const auto [item, terminal] = pending.back();
      pending.pop_back();
      if (item == kNone && terminal != kEndOfInput) reversed.push_back(terminal);
      if (item == kNone || ways_[item].length == 0) continue;
      const Way& way = ways_[item];
      const bool bracketed = way.result != kNone && frames_[items_[way.result][0]].kind == kBrackets;
      pending.emplace_back(way.previous, kNone);
      if (bracketed || way.result == kNone) pending.emplace_back(kNone, terminal_of(way.previous));
      if (way.result != kNone) pending.emplace_back(way.result, kNone);
      if (bracketed) pending.emplace_back(kNone, terminal_of(way.result));
    }
    return Word(reversed.rbegin(), reversed.rend());
  }

  const Language& spelled_;
  const Network& rival_;
  const Lookahead& lookahead_;
  const ProductOptions& options_;
  Budget& budget_;
  Brackets brackets_;
  LeftCorners corners_;
  SpelledWalk walk_;
  automata::TupleInterner<3> frame_ids_;
  std::vector<Frame> frames_;
  automata::TupleInterner<3> items_;  // frame, the rival's state, the walker's position
  std::vector<Way> ways_;
  automata::TupleInterner<3> outcomes_;
  std::priority_queue<std::pair<std::uint32_t, ItemId>, std::vector<std::pair<std::uint32_t, ItemId>>, std::greater<>>
      queue_;
  ProductResult result_;
};

}  // namespace

ProductResult find_rivalries(const Language& spelled, const Language& rival, const ProductOptions& options,
                             Budget& budget) {
  return Product(spelled, rival, options, budget).run();
}

std::vector<Sentence> inputs_of(const ProductResult& result, const Language& spelled, Budget& budget) {
  std::vector<Sentence> inputs;
  for (const Rivalry& rivalry : result.rivalries) {
    if (budget.exhausted()) break;
    if (!rivalry.word || !spelled.certain.used(rivalry.fork)) continue;
    const Context context = spelled.certain.context_of(rivalry.fork, budget);
    if (std::optional<Word> word = spelled.certain.expand(context.around(*rivalry.word), budget)) {
      inputs.push_back({context.entry, std::move(*word)});
    }
  }
  std::ranges::stable_sort(inputs, {}, [](const Sentence& input) { return input.word.size(); });
  return inputs;
}

}  // namespace ambilint
