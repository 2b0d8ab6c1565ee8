#include "analyzer/context_free/generated/first_viable/walk.h"

#include "analyzer/context_free/generated/first_viable/reach.h"

namespace ambilint::first_viable {
namespace {

/// A row for each position: the rules after which the rest of `tokens` may come, if a rule may return to any caller.
automata::BitMatrix loose_ends(const Decisions& decisions, std::size_t rules, std::span<const Symbol> tokens,
                               Budget& budget) {
  if (!budget.spend(tokens.size() * (1 + decisions.size() / 4))) return {};
  automata::BitMatrix ends(tokens.size() + 1, rules);
  for (RuleId rule = 0; rule < rules; ++rule) ends.set(tokens.size(), rule);
  std::vector<bool> alive(decisions.size(), true);
  for (std::size_t position = tokens.size(); position-- > 0;) {
    std::vector<PointId> pending;
    for (const PointId id : decisions.readers_of(tokens[position])) {
      if (alive[decisions[id].next()]) pending.push_back(id);
    }
    alive.assign(decisions.size(), false);
    while (!pending.empty()) {
      const PointId id = pending.back();
      pending.pop_back();
      if (alive[id]) continue;
      alive[id] = true;
      const RuleId rule = decisions[id].rule;
      if (id == Decisions::stop_of(rule)) ends.set(position, rule);
      if (id == decisions.start_of(rule))
        pending.insert(pending.end(), decisions.calls_of(rule).begin(), decisions.calls_of(rule).end());
      for (const PointId earlier : decisions.before(id)) {
        const Point& point = decisions[earlier];
        if (point.kind == Point::Kind::Read) continue;
        pending.push_back(point.kind == Point::Kind::Call ? Decisions::stop_of(point.callee) : earlier);
      }
    }
  }
  return ends;
}

/// A way that has ended the start rule leaves no trace in the prediction, unless some caller has to go on. ANTLR's
/// cache can lose that trace too, at the points from which each such caller is reached without leaving the rule. Empty
/// if there is no such caller.
std::vector<bool> points_without_trace(const Decisions& decisions, RuleId entry, Budget& budget) {
  std::vector<bool> common;
  for (const PointId call : decisions.calls_of(entry)) {
    if (decisions.can_end(decisions[call].next())) continue;
    if (!budget.spend(decisions.size() / 64)) return {};
    std::vector<bool> reached(decisions.size());
    for (std::vector<PointId> pending{decisions[call].next()}; !pending.empty();) {
      const PointId id = pending.back();
      pending.pop_back();
      if (reached[id]) continue;
      reached[id] = true;
      pending.insert(pending.end(), decisions.before(id).begin(), decisions.before(id).end());
    }
    for (PointId id = 0; id < common.size(); ++id) reached[id] = reached[id] && common[id];
    common = std::move(reached);
  }
  return common;
}

class Walker {
 public:
  Walker(const Decisions& decisions, const Grammar& grammar, std::span<const Symbol> tokens, RuleId entry,
         Budget& budget)
      : decisions_(decisions),
        grammar_(grammar),
        tokens_(tokens),
        entry_(entry),
        budget_(budget),
        reach_(decisions, tokens, entry, budget) {}

  Walk run() && {
    if (budget_.exhausted()) return {};
    if (std::ranges::count(reach_.ends_of(0), tokens_.size()) == 0) return {ParserRun::Outcome::Rejects};
    if (!pass()) return {};
    // ANTLR first predicts without its stack. If other rules use the start rule, it then does not see that the input
    // may end after it, and at the end takes the first way that fits any caller.
    const bool read_end = std::ranges::any_of(points_, [&](PointId id) {
      return std::ranges::binary_search(decisions_[id].terminals, decisions_.end_token());
    });
    if (!decisions_.calls_of(entry_).empty()) {
      traceless_ = points_without_trace(decisions_, entry_, budget_);
      if (read_end || traceless_.empty()) return {};
      loose_ends_ = loose_ends(decisions_, grammar_.rules.size(), tokens_, budget_);
      for (RuleId rule = 0; rule < grammar_.rules.size(); ++rule) {
        other_ends_ = other_ends_ || (grammar_.rules[rule].origin == kNone && decisions_.calls_of(rule).empty());
      }
      other_ends_ = other_ends_ || decisions_.end_token() != kNone;
      if (budget_.exhausted() || !pass()) return {};
    }
    return {ParserRun::Outcome::Accepts, std::move(points_)};
  }

 private:
  struct Frame {
    CallId call;
    PointId returns_to;
    std::vector<ItemId> viable;
    std::vector<ItemId> loosely_viable;  ///< for a prediction without the stack
  };

  [[nodiscard]] bool holds(const std::vector<ItemId>& items, PointId point, std::uint32_t position) const {
    return std::ranges::binary_search(items, reach_.item(frames_.back().call, point, position));
  }

  void enter(CallId call, RuleId rule, PointId returns_to, std::span<const std::uint32_t> ends) {
    Frame frame{call, returns_to, reach_.leading_to(call, ends)};
    if (loose_ends_) {
      std::vector<std::uint32_t> loose = reach_.ends_of(call);
      std::erase_if(loose, [&](std::uint32_t end) { return !loose_ends_->test(end, rule); });
      frame.loosely_viable = reach_.leading_to(call, loose);
    }
    frames_.push_back(std::move(frame));
  }

  /// `kNone` if the prediction might take another way than the first viable one.
  [[nodiscard]] PointId decide(const Point& branch, std::uint32_t position) const {
    PointId taken = kNone;
    for (const PointId way : branch.onward) {
      if (taken == kNone && holds(frames_.back().viable, way, position)) {
        taken = way;
        if (!loose_ends_ || (!other_ends_ && !traceless_[way])) break;
      } else if (loose_ends_ && holds(frames_.back().loosely_viable, way, position)) {
        return kNone;
      }
    }
    return taken;
  }

  bool pass() {
    points_.clear();
    std::uint32_t position = 0;
    enter(0, entry_, kNone, std::array{static_cast<std::uint32_t>(tokens_.size())});
    // A walk that ends passes no point twice in one call at one position, nor calls a rule from itself there.
    automata::TupleInterner<2> passed_here;
    std::vector<std::uint32_t> serials{0};
    std::size_t depth_here = 1;
    for (PointId at = decisions_.start_of(entry_); !frames_.empty();) {
      if (at == kNone || !passed_here.intern({serials.back(), at}).second) return false;
      const Point& point = decisions_[at];
      if (!budget_.spend(1 + point.onward.size() / 8) || frames_.size() > depth_here + decisions_.size()) return false;
      if (point.opens_node() && grammar_.productions[point.production].conditional) return false;
      points_.push_back(at);
      if (point.kind == Point::Kind::Branch) {
        at = decide(point, position);
      } else if (point.kind == Point::Kind::Call) {
        const CallId call = reach_.call_at(point, position);
        std::vector<std::uint32_t> ends = reach_.ends_of(call);
        budget_.spend(ends.size());
        std::erase_if(ends, [&](std::uint32_t end) { return !holds(frames_.back().viable, point.next(), end); });
        enter(call, point.callee, point.next(), ends);
        serials.push_back(points_.size());
        at = decisions_.start_of(point.callee);
      } else if (point.kind == Point::Kind::Stop) {
        at = frames_.back().returns_to;
        frames_.pop_back();
        serials.pop_back();
      } else {
        if (point.kind == Point::Kind::Read && position < tokens_.size()) {
          ++position;
          passed_here.clear();
          depth_here = frames_.size();
        }
        at = point.next();
      }
    }
    return true;
  }

  const Decisions& decisions_;
  const Grammar& grammar_;
  std::span<const Symbol> tokens_;
  RuleId entry_;
  Budget& budget_;
  Reach reach_;
  std::optional<automata::BitMatrix> loose_ends_;
  bool other_ends_ = false;  ///< some rule may end the input, and so draw the prediction to a later way
  std::vector<bool> traceless_;
  std::vector<Frame> frames_;
  std::vector<PointId> points_;
};

}  // namespace

Walk walk(const Decisions& decisions, const Grammar& grammar, std::span<const Symbol> tokens, RuleId entry,
          Budget& budget) {
  return Walker(decisions, grammar, tokens, entry, budget).run();
}

}  // namespace ambilint::first_viable
