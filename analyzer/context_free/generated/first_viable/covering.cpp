#include "analyzer/context_free/generated/first_viable/covering.h"

#include <utility>

#include "analyzer/context_free/budgets.h"
#include "automata/interner.h"

namespace ambilint::first_viable {
namespace {

/// How many rules deep each side is unfolded. Stopping short only loses a proof.
constexpr std::uint32_t kMostOwnDepth = 4;
constexpr std::uint32_t kMostRivalDepth = 24;
/// A proof that needs to track more at once is not worth its steps.
constexpr std::size_t kMostRivalThreads = 256;

/// One proof. A thread is a point with a stack; stack 0 is empty.
class Inclusion {
 public:
  Inclusion(const Decisions& decisions, const Grammar& grammar, Budget& budget)
      : decisions_(decisions), grammar_(grammar), budget_(budget) {
    stacks_.intern({kNone, kNone, 0});
  }

  bool holds(PointId way, std::span<const PointId> rivals) {
    Threads others;
    for (const PointId rival : rivals) {
      if (!is_conditional(decisions_[rival]))
        others.push_back(thread(decisions_[rival].is_operator() ? decisions_[rival].next() : rival, 0));
    }
    demand(thread(decisions_[way].is_operator() ? decisions_[way].next() : way, 0), others);
    while (!pending_.empty()) {
      const auto [own, set] = goals_[pending_.back()];
      pending_.pop_back();
      if (!advance(own, Threads(sets_[set])) || budget_.exhausted()) return false;
    }
    return true;
  }

 private:
  using Threads = std::vector<std::uint32_t>;

  [[nodiscard]] bool is_conditional(const Point& point) const {
    return point.opens_node() && grammar_.productions[point.production].conditional;
  }

  /// Returns from the rules that have ended.
  std::uint32_t thread(PointId point, std::uint32_t stack) {
    while (decisions_[point].kind == Point::Kind::Stop && stack != 0) {
      point = stacks_[stack][0];
      stack = stacks_[stack][1];
    }
    budget_.spend();
    return threads_.intern({point, stack}).first;
  }

  std::uint32_t inside(const Point& call, std::uint32_t stack) {
    return thread(decisions_.start_of(call.callee), stacks_.intern({call.next(), stack, stacks_[stack][2] + 1}).first);
  }

  void demand(std::uint32_t own, Threads others) {
    std::ranges::sort(others);
    others.erase(std::unique(others.begin(), others.end()), others.end());
    budget_.spend(1 + others.size() / 4);
    const auto [goal, is_new] = goals_.intern({own, sets_.intern(others).first});
    if (is_new) pending_.push_back(goal);
  }

  /// Visits what `from` leads to without reading, as far as `first` can come next. With `kNone`, nothing may.
  template <class Visit>
  void spread(Threads from, Symbol first, const Visit& visit) {
    ++round_;
    while (!from.empty() && budget_.spend()) {
      const std::uint32_t id = from.back();
      from.pop_back();
      seen_in_.resize(threads_.size());
      if (std::exchange(seen_in_[id], round_) == round_) continue;
      const auto [at, stack] = threads_[id];
      const Point& point = decisions_[at];
      // Whether this call of the rule takes an operator hangs on its precedence.
      if (is_conditional(point) || (point.is_operator() && stack == 0) || !visit(id, point, stack)) continue;
      if (point.kind == Point::Kind::Call) {
        if (stacks_[stack][2] < kMostRivalDepth) from.push_back(inside(point, stack));
      } else if (point.kind != Point::Kind::Read) {
        budget_.spend(point.onward.size() / 16);
        for (const PointId next : point.onward) {
          if (decisions_.can_end(next) || (first != kNone && decisions_.starts_with(next, first)))
            from.push_back(thread(next, stack));
        }
      }
    }
  }

  /// Whether the others are sure to match all that `own` does, given the goals that this adds.
  bool advance(std::uint32_t own, const Threads& others) {
    if (others.empty() || others.size() > kMostRivalThreads) return false;
    const auto [at, stack] = threads_[own];
    const Point& point = decisions_[at];
    bool met = false;
    spread(others, kNone, [&](std::uint32_t id, const Point&, std::uint32_t) { return !(met = met || id == own); });
    if (met || std::ranges::binary_search(others, own)) return true;
    if (point.kind == Point::Kind::Stop) return false;
    if (point.kind == Point::Kind::Call) return advance_over_call(point, stack, others);
    if (point.kind != Point::Kind::Read) {
      for (const PointId next : point.onward) demand(thread(next, stack), others);
      return true;
    }
    for (const Symbol terminal : point.terminals) {
      Threads after;
      spread(others, terminal, [&](std::uint32_t, const Point& other, std::uint32_t its_stack) {
        if (std::ranges::binary_search(other.terminals, terminal)) after.push_back(thread(other.next(), its_stack));
        return true;
      });
      if (after.empty()) return false;
      demand(thread(point.next(), stack), std::move(after));
    }
    return true;
  }

  bool advance_over_call(const Point& call, std::uint32_t stack, const Threads& others) {
    const automata::Bits first = decisions_.first(decisions_.start_of(call.callee));
    Threads after;
    spread(others, automata::intersects(first, first) ? automata::first_member(first) : kNone,
           [&](std::uint32_t, const Point& other, std::uint32_t its_stack) {
             if (other.callee == call.callee) after.push_back(thread(other.next(), its_stack));
             return other.callee != call.callee;
           });
    if (!after.empty()) {
      demand(thread(call.next(), stack), std::move(after));
      return true;
    }
    demand(inside(call, stack), others);
    return stacks_[stack][2] < kMostOwnDepth;
  }

  const Decisions& decisions_;
  const Grammar& grammar_;
  Budget& budget_;
  automata::TupleInterner<3> stacks_;  ///< where to return, the stack below, the depth
  automata::TupleInterner<2> threads_;
  automata::ListInterner sets_;
  automata::TupleInterner<2> goals_;
  std::vector<std::uint32_t> pending_;
  std::vector<std::uint32_t> seen_in_;
  std::uint32_t round_ = 0;
};

class CoverSearch {
 public:
  CoverSearch(const Decisions& decisions, const Grammar& grammar, Budget& budget)
      : decisions_(decisions), grammar_(grammar), budget_(budget) {}

  Covering run() && {
    for (PointId id = 0; id < decisions_.size(); ++id) {
      if (decisions_[id].kind == Point::Kind::Branch) examine(id);
    }
    const std::vector<CoveredWay> all = found_.covered;
    std::erase_if(found_.covered, [&](const CoveredWay& inner) {
      return std::ranges::any_of(all, [&](const CoveredWay& outer) { return encloses(outer.way, inner.way); });
    });
    return std::move(found_);
  }

 private:
  [[nodiscard]] bool encloses(PointId outer, PointId inner) const {
    const Expr* around = decisions_[outer].part;
    const Expr* within = decisions_[inner].part;
    // An inner way is made first.
    return outer > inner && decisions_[outer].production == decisions_[inner].production &&
           (around == nullptr ||
            (around->range.begin <= within->range.begin && within->range.end <= around->range.end));
  }

  /// Whether `earlier` is open to every call that may take `way`.
  [[nodiscard]] bool always_precedes(PointId earlier, PointId way) const {
    return !decisions_[earlier].is_operator() || decisions_[earlier].place < decisions_[way].place;
  }

  /// The ways that have been passed over, with nothing read since, whenever `branch` is reached. A loop that is
  /// never entered from outside is never entered, so its own body does not count as a way to it.
  [[nodiscard]] std::vector<PointId> passed_over(PointId branch) {
    std::vector<PointId> passed;
    std::vector<PointId> sources = decisions_.before(branch);
    if (const PointId end = decisions_[branch].loop_end; end != kNone) {
      std::erase_if(sources, [&](PointId id) { return id > branch && id < end; });
    }
    for (PointId at = branch; sources.size() == 1 && budget_.spend(); sources = decisions_.before(at)) {
      const Point& source = decisions_[sources.front()];
      if (source.kind != Point::Kind::Branch && source.kind != Point::Kind::Way) break;
      for (std::size_t way = 0; source.onward[way] != at; ++way) {
        if (always_precedes(source.onward[way], at)) passed.push_back(source.onward[way]);
      }
      if (decisions_[at].is_operator()) break;
      at = sources.front();
    }
    budget_.spend(passed.size());
    return passed;
  }

  void examine(PointId branch) {
    std::vector<PointId> earlier = passed_over(branch);
    std::vector<std::uint64_t> starts(decisions_.first(branch).size());
    const auto add_starts = [&](PointId way) {
      std::ranges::transform(starts, decisions_.first(way), starts.begin(), std::bit_or());
    };
    for (const PointId way : earlier) add_starts(way);
    for (const PointId way : decisions_[branch].onward) {
      const auto within = [](std::uint64_t own, std::uint64_t others) { return (own & ~others) == 0; };
      if (!earlier.empty() && is_judged(way, branch) && std::ranges::equal(decisions_.first(way), starts, within))
        prove(way, earlier);
      earlier.push_back(way);
      add_starts(way);
    }
  }

  [[nodiscard]] bool is_judged(PointId way, PointId branch) const {
    const Point& point = decisions_[way];
    if (point.kind != Point::Kind::Way || point.again || decisions_.before(way).front() != branch) return false;
    return decisions_.body_of(point.production) != kNone && !grammar_.productions[point.production].conditional;
  }

  void prove(PointId way, std::vector<PointId> rivals) {
    budget_.spend(rivals.size() / 4);
    std::erase_if(rivals, [&](PointId rival) {
      const bool may_help = automata::intersects(decisions_.first(rival), decisions_.first(way)) ||
                            (decisions_.can_end(rival) && decisions_.can_end(way));
      return !may_help || !always_precedes(rival, way);
    });
    BudgetShare share(budget_, kStepsToCoverOneWay);
    const auto covers = [&](std::span<const PointId> others, PointId own) {
      return Inclusion(decisions_, grammar_, share).holds(own, others);
    };
    if (!covers(rivals, way)) {
      if (share.exhausted()) found_.open.push_back(way);
      return;
    }
    CoveredWay covered{way, rivals};
    for (const PointId rival : rivals) {
      if (rivals.size() > 1 && !covers({&rival, 1}, way)) continue;
      covered = {way, {rival}, covers({&way, 1}, rival)};
      break;
    }
    found_.covered.push_back(std::move(covered));
  }

  const Decisions& decisions_;
  const Grammar& grammar_;
  Budget& budget_;
  Covering found_;
};

}  // namespace

Covering find_covered_ways(const Decisions& decisions, const Grammar& grammar, Budget& budget) {
  return CoverSearch(decisions, grammar, budget).run();
}

}  // namespace ambilint::first_viable
