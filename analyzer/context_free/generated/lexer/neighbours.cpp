#include "analyzer/context_free/generated/lexer/neighbours.h"

namespace ambilint::longest_match {
namespace {

/// Goes breadth first from just after one terminal: out of the bodies that can end there, and into those that can begin
/// with the other.
class MeetingSearch {
 public:
  MeetingSearch(const Language& language, Symbol right, Budget& budget)
      : network_(language.network),
        lookahead_(language.lookahead),
        yields_(language.certain),
        right_(right),
        budget_(budget) {}

  std::optional<Meeting> from(StateId state, Edge left) {
    visits_.clear();
    seen_.clear();
    visit({left.target, kNone, {state, left.target}, Move::Leave});
    for (std::uint32_t at = 0; at < visits_.size() && budget_.spend(); ++at) {
      const Visit here = visits_[at];
      const StateId after = network_.step(here.state, right_);
      if (after != kNone && yields_.to_end(after) != kImpossible) return meeting(at, left.symbol, after);
      for (const Edge& edge : network_.call_edges(here.state)) {
        if (yields_.through(edge) == kImpossible) continue;
        if (yields_.of_symbol(edge.symbol) == 0) visit({edge.target, at, {}, Move::Skip, here.inside});
        if (!lookahead_.symbol_starts_with(edge.symbol, right_)) continue;
        for (const BodyId body : network_.nonterminal(edge.symbol).bodies) {
          if (!network_.bodies[body].conditional)
            visit({network_.bodies[body].start, at, {here.state, edge.target}, Move::Enter, true});
        }
      }
      if (here.inside || !network_.accepting(here.state)) continue;
      for (const Call& call : network_.callers(network_.body_of(here.state).nonterminal)) {
        if (yields_.used(call.from)) visit({call.target, at, call, Move::Leave});
      }
    }
    return std::nullopt;
  }

 private:
  enum class Move { Leave, Skip, Enter };
  struct Visit {
    StateId state;
    std::uint32_t previous;
    Call call;
    Move move;
    bool inside = false;  ///< of a body that was entered on the way
  };

  void visit(const Visit& next) {
    budget_.spend();
    const bool useful =
        next.inside ? lookahead_.starts_with(next.state, right_) : lookahead_.can_be_next(next.state, right_);
    if (useful && seen_.intern({next.state, next.inside ? 1U : 0U}).second) visits_.push_back(next);
  }

  std::optional<Meeting> meeting(std::uint32_t last, Symbol left, StateId after_right) {
    Word after{right_};
    yields_.append_rest(after_right, after);
    std::optional<Context> outer;
    for (std::uint32_t at = last; at != kNone; at = visits_[at].previous) {
      const Visit& step = visits_[at];
      if (step.move == Move::Enter) yields_.append_rest(step.call.target, after);
      if (step.move != Move::Leave) continue;
      Context own = yields_.context_of(step.call.from, budget_);
      if (!outer) {
        outer = std::move(own);
        continue;
      }
      const std::size_t outside = yields_.context_of(network_.body_of(step.call.from).start, budget_).before.size();
      outer->before.insert(outer->before.end(), own.before.begin() + static_cast<std::ptrdiff_t>(outside),
                           own.before.end());
    }
    if (!outer) return std::nullopt;
    outer->before.push_back(left);
    const std::optional<Word> front = yields_.expand(outer->before, budget_);
    std::optional<Word> whole = yields_.expand(outer->around(after), budget_);
    if (!front || !whole) return std::nullopt;
    return Meeting{{outer->entry, std::move(*whole)}, front->size()};
  }

  const Network& network_;
  const Lookahead& lookahead_;
  const Yields& yields_;
  Symbol right_;
  Budget& budget_;
  std::vector<Visit> visits_;
  automata::TupleInterner<2> seen_;
};

}  // namespace

std::vector<Meeting> meetings(const Language& language, Symbol left, Symbol right, std::size_t most, Budget& budget) {
  const Network& network = language.network;
  MeetingSearch search(language, right, budget);
  std::vector<Meeting> found;
  budget.spend(network.states.size() / 32);
  for (StateId state = 0; state < network.states.size() && found.size() < most && !budget.exhausted(); ++state) {
    if (!language.lookahead.starts_with(state, left)) continue;
    const StateId target = network.step(state, left);
    if (target == kNone || !language.lookahead.can_be_next(target, right) || !language.certain.used(state)) continue;
    if (std::optional<Meeting> meeting = search.from(state, {left, target})) found.push_back(std::move(*meeting));
  }
  std::ranges::stable_sort(found, {}, [](const Meeting& meeting) { return meeting.sentence.word.size(); });
  return found;
}

}  // namespace ambilint::longest_match
