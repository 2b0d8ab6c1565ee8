#include "analyzer/context_free/ambiguity/noncanonical.h"

namespace ambilint {

NoncanonicalTest::NoncanonicalTest(const Language& language, StackPrecision precision)
    : language_(language), network_(language.network), lookahead_(language.lookahead), stacks_(language, precision) {}

bool NoncanonicalTest::harmless(const Conflict& conflict, Budget& budget) {
  budget_ = &budget;
  visits_.clear();
  current_ = kNone;
  reached_end_ = false;
  for (const Conflict::Site& site : conflict.sites) {
    if (!reached_end_ && !budget.exhausted()) start_at(conflict, site);
  }
  for (std::uint32_t visit = 0; visit < visits_.size() && !reached_end_ && !budget.exhausted(); ++visit) {
    current_ = visit;
    step(Pair(visits_[visit].pair));
  }
  // A pair is dead only if everything after it was explored, so a walk that was cut short teaches later ones nothing.
  const bool dead = !reached_end_ && !budget.exhausted();
  for (const Visit& visit : visits_) fates_[visit.id] = dead ? Fate::Dead : Fate::Unseen;
  for (std::uint32_t visit = current_; reached_end_ && visit != kNone; visit = visits_[visit].parent) {
    fates_[visits_[visit].id] = Fate::Alive;
  }
  return dead;
}

/// The pairs just after the conflict: a side that reduces has returned to each caller that its stack allows. The
/// conflict's terminals bind the first shift, since the two runs part only with one of those next.
void NoncanonicalTest::start_at(const Conflict& conflict, const Conflict::Site& site) {
  const auto places = [&](StateId state, NodeId node, bool reduces) {
    std::vector<Place> result;
    for (const WalkerStacks::Stack stack : stacks_.stacks_at(node, *budget_)) {
      if (reduces) {
        std::ranges::copy(stacks_.returns(network_.body_of(state).nonterminal, stack, *budget_),
                          std::back_inserter(result));
      } else {
        result.push_back({conflict.merged == kNone ? state : conflict.merged, stack});
      }
    }
    return result;
  };
  Pair pair;
  pair.second_stays = pair.second_shifts = conflict.kind == Conflict::Kind::ShiftReduce;
  if (conflict.kind != Conflict::Kind::Convergence) {
    const auto [id, added] = terminal_set_ids_.intern(automata::members(site.terminals));
    if (added) terminal_sets_.push_back(site.terminals);
    pair.terminals = id;
  }
  const std::vector<Place> seconds =
      places(conflict.second, site.second, conflict.kind == Conflict::Kind::ReduceReduce);
  for (const Place& first : places(conflict.first, site.first, conflict.kind != Conflict::Kind::Convergence)) {
    for (const Place& second : seconds) {
      pair.first = first;
      pair.second = second;
      reach(pair);
    }
    if (budget_->exhausted()) return;
  }
}

/// The one pruning rule. A walker that may still reduce can read what follows its rule; one that may not, only what is
/// left of its body. Both sets hold all that a real run could read.
bool NoncanonicalTest::can_read_alike(const Pair& pair) const {
  const auto terminals = [&](StateId state, bool may_reduce) {
    return may_reduce ? lookahead_.next(state) : lookahead_.first(state);
  };
  const automata::Bits first = terminals(pair.first.state, pair.turn == kFirstReduces);
  const automata::Bits second = terminals(pair.second.state, pair.turn <= kSecondReduces && !pair.second_stays);
  for (std::size_t at = 0; at < first.size(); ++at) {
    const std::uint64_t allowed = pair.terminals == kNone ? ~0ULL : terminal_sets_[pair.terminals][at];
    if ((first[at] & second[at] & allowed) != 0) return true;
  }
  return false;
}

void NoncanonicalTest::reach(const Pair& pair) {
  budget_->spend();
  if (reached_end_ || !can_read_alike(pair)) return;
  std::uint32_t flags = pair.turn;
  for (const bool flag : {pair.twins, pair.second_stays, pair.second_shifts, pair.first_derived, pair.second_derived}) {
    flags = flags * 2 + (flag ? 1 : 0);
  }
  const auto [id, added] =
      pairs_.intern({pair.first.state, pair.first.stack, pair.second.state, pair.second.stack, flags, pair.terminals});
  if (added) fates_.push_back(Fate::Unseen);
  // Walkers that have met can go on together.
  if (fates_[id] == Fate::Alive || (flags == 0 && pair.first == pair.second)) reached_end_ = true;
  if (fates_[id] != Fate::Unseen) return;
  budget_->spend(3);
  fates_[id] = Fate::Queued;
  visits_.push_back({id, current_, pair});
}

void NoncanonicalTest::step(const Pair& pair) {
  Place Pair::* const walker = pair.turn == kFirstReduces || pair.turn == kFirstDerives ? &Pair::first : &Pair::second;
  if (pair.turn == kSecondDerives) {
    shift(pair);
  } else {
    Pair next = pair;
    next.turn = static_cast<Turn>(pair.turn + 1);
    next.second_stays = pair.second_stays && next.turn <= kSecondReduces;
    reach(next);
  }
  pass_empty(pair, walker);
  if (pair.turn <= kSecondReduces) {
    reduce(pair, walker);
  } else {
    derive(pair, walker);
  }
}

/// An empty nonterminal is passed by one walker alone, so `derive` and `shift` need only cover those that read text.
void NoncanonicalTest::pass_empty(const Pair& pair, Place Pair::* walker) {
  if (walker == &Pair::second && pair.second_shifts) return;
  for (const Edge& edge : network_.call_edges((pair.*walker).state)) {
    if (!lookahead_.nullable(edge.symbol)) continue;
    Pair next = pair;
    (next.*walker).state = edge.target;
    reach(next);
  }
}

void NoncanonicalTest::reduce(const Pair& pair, Place Pair::* walker) {
  const Place& place = pair.*walker;
  if (!network_.accepting(place.state) || (walker == &Pair::second && pair.second_stays)) return;
  Pair next = pair;
  next.twins = false;
  // Twins that leave together have read one nonterminal over one span. `shift` covers that run by reading the
  // nonterminal whole, so dropping it here loses nothing. Whatever else a twin does ends the twinship.
  next.second_stays = pair.second_stays || (pair.twins && walker == &Pair::first);
  for (const Place& after : stacks_.returns(network_.body_of(place.state).nonterminal, place.stack, *budget_)) {
    next.*walker = after;
    reach(next);
  }
}

void NoncanonicalTest::derive(const Pair& pair, Place Pair::* walker) {
  const Place& place = pair.*walker;
  Pair next = pair;
  next.twins = false;
  (walker == &Pair::first ? next.first_derived : next.second_derived) = true;
  const StateId other = (walker == &Pair::first ? pair.second : pair.first).state;
  for (const Edge& edge : network_.call_edges(place.state)) {
    budget_->spend();
    // Left recursion is not derived; `returns` puts its rounds back on the way out.
    if (stacks_.is_implied(place.state, edge.symbol)) continue;
    if (!automata::intersects(lookahead_.first_of_symbol(edge.symbol), lookahead_.first(other))) continue;
    const WalkerStacks::Stack stack = stacks_.push(place.stack, network_.body_of(place.state).nonterminal, edge);
    for (const BodyId body : network_.nonterminal(edge.symbol).bodies) {
      next.*walker = {network_.bodies[body].start, stack};
      reach(next);
    }
  }
}

void NoncanonicalTest::shift(const Pair& pair) {
  const bool same_nonterminal =
      network_.body_of(pair.first.state).nonterminal == network_.body_of(pair.second.state).nonterminal;
  // Both entered this nonterminal since the last shift, and so at one place in the input.
  const bool twins = pair.twins || (pair.first_derived && pair.second_derived && same_nonterminal);
  budget_->spend(network_.edges(pair.first.state).size() / 2);
  for (const Edge& edge : network_.edges(pair.first.state)) {
    const StateId target = network_.step(pair.second.state, edge.symbol);
    if (target == kNone || language_.yields.through(edge) == kImpossible) continue;
    const automata::Bits first = lookahead_.first_of_symbol(edge.symbol);
    if (!automata::intersects(first, pair.terminals == kNone ? first : terminal_sets_[pair.terminals])) continue;
    if (edge.symbol == kEndOfInput) reached_end_ = true;
    for (const StateId own : stacks_.states_after(edge)) {
      for (const StateId other : stacks_.states_after({edge.symbol, target})) {
        reach({.first = {own, pair.first.stack}, .second = {other, pair.second.stack}, .twins = twins});
      }
    }
  }
}

}  // namespace ambilint
