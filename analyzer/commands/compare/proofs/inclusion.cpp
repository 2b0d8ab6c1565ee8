#include "analyzer/commands/compare/proofs/inclusion.h"

#include <deque>

namespace ambilint::comparison {
namespace {

using GoalId = std::uint32_t;
using OwnStack = std::uint32_t;
using Position = Follower::Position;

constexpr std::uint32_t kMostTwins = 4;
constexpr std::uint32_t kMostRivals = 3;
constexpr std::uint32_t kDeepestUnfolding = 24;

/// Goals are taken to hold until they fail, and a failure is final (Liu and Smolka, 1998).
class Derivations {
 public:
  Derivations(RuleTable& table, Liberties liberties, Budget& budget)
      : table_(table),
        liberties_(liberties),
        budget_(budget),
        followers_{Follower(table, Descent::None, budget), Follower(table, liberties.descent, budget)} {}

  bool prove(Symbol own, Symbol other) {
    const GoalId root = goal(kClaim, own, other);
    goals_[root].is_root = true;
    for (pending_.push_back(root); !pending_.empty() && !goals_[root].failed && budget_.spend(); pending_.pop_front()) {
      const GoalId next = pending_.front();
      if (!goals_[next].expanded && is_needed(next)) expand(next);
      spread_failures();
    }
    return !goals_[root].failed && !budget_.exhausted();
  }

 private:
  /// A walk's kind is its follower. Most rules need only the first, which is far cheaper.
  enum Kind : std::uint8_t { kFlatWalk, kDeepWalk, kClaim };

  struct Watch {
    std::uint32_t duty;
    std::uint32_t option;
  };
  struct Goal {
    bool failed = false;
    bool expanded = false;
    bool is_root = false;
    std::vector<Watch> watches;
  };
  /// One way on for the own side, and which answer to it is being tried.
  struct Duty {
    GoalId goal;
    Edge edge;  ///< on `kNone`: the end of the rule, or a claim's only duty
    std::uint32_t option = 0;
    std::uint32_t tries = 0;
  };
  using Option = std::array<GoalId, 2>;

  GoalId goal(Kind kind, std::uint32_t own, std::uint32_t other) {
    const auto [id, added] = goal_ids_.intern({kind, own, other});
    if (added) goals_.push_back({.failed = kind != kClaim && other == Follower::kStuck});
    return id;
  }
  OwnStack push(StateId state, OwnStack below) { return stacks_.intern({state, below}).first; }

  [[nodiscard]] bool is_live(const Watch& watch) const {
    return duties_[watch.duty].option == watch.option && !goals_[duties_[watch.duty].goal].failed;
  }
  [[nodiscard]] bool is_needed(GoalId id) const {
    return goals_[id].is_root ||
           std::ranges::any_of(goals_[id].watches, [&](const Watch& watch) { return is_live(watch); });
  }

  void expand(GoalId id) {
    goals_[id].expanded = true;
    const auto [kind, own, other] = goal_ids_[id];
    if (kind == kClaim) {
      if (!liberties_.are_all() || !table_.are_alike(own, other)) add_duty(id, {kNone, kNone});
      return;
    }
    const auto [state, below] = stacks_[own];
    if (table_[state].accepting && below != kNone) add_duty(id, {kNone, kNone});
    if (table_[state].accepting && below == kNone && !followers_[kind].may_end(other)) fail(id);
    for (const Edge& edge : table_[state].edges) {
      if (!goals_[id].failed) add_duty(id, edge);
    }
  }

  void add_duty(GoalId id, Edge edge) {
    duties_.push_back({id, edge});
    answer(duties_.size() - 1);
  }

  /// Takes the first answer, from the current one on, that has not failed.
  void answer(std::uint32_t id) {
    for (Duty& duty = duties_[id]; budget_.spend(2); ++duty.option) {
      bool is_last = false;
      const std::optional<Option> option = option_for(duty, is_last);
      const auto has_failed = [&](GoalId each) { return each != kNone && goals_[each].failed; };
      if (option && std::ranges::none_of(*option, has_failed)) {
        for (const GoalId each : *option) {
          if (each == kNone) continue;
          goals_[each].watches.push_back({id, duty.option});
          if (!goals_[each].expanded) pending_.push_back(each);
        }
        return;
      }
      if (is_last) break;
    }
    fail(duties_[id].goal);
  }

  std::optional<Option> option_for(Duty& duty, bool& is_last) {
    const auto [number, own, other] = goal_ids_[duty.goal];
    const auto kind = static_cast<Kind>(number);
    const Symbol symbol = duty.edge.symbol;
    if (kind == kClaim) {
      is_last = duty.option > (liberties_.descent == Descent::None ? kFlatWalk : kDeepWalk);
      if (is_last) return std::nullopt;
      const auto walk = static_cast<Kind>(duty.option);
      return Option{goal(walk, push(table_.start(own), kNone), followers_[walk].start(other)), kNone};
    }
    const OwnStack below = stacks_[own][1];
    if (symbol == kNone || table_.is_letter(symbol)) {
      is_last = true;
      if (duty.option > 0) return std::nullopt;
      if (symbol == kNone) return Option{goal(kind, below, other), kNone};
      return Option{goal(kind, push(duty.edge.target, below), followers_[kind].after(other, symbol)), kNone};
    }
    const Word& twins = table_.twins_of(symbol, budget_);
    if (duty.option == twins.size()) {
      duty.tries = 0;
      return unfolding(kind, duty.edge, below, other);
    }
    const bool is_twin = duty.option < twins.size();
    const Word& rivals = table_.rivals_of(symbol, budget_);
    is_last = !is_twin && (duty.option > twins.size() + rivals.size() || duty.tries == kMostRivals);
    if (is_last || (is_twin && duty.tries == kMostTwins)) return std::nullopt;
    const Symbol holder = is_twin ? twins[duty.option] : rivals[duty.option - twins.size() - 1];
    const Position next = may_stand_for(symbol, holder) ? followers_[kind].after(other, holder) : Follower::kStuck;
    if (next == Follower::kStuck) return std::nullopt;
    const Option option{goal(kClaim, symbol, holder), goal(kind, push(duty.edge.target, below), next)};
    duty.tries += goals_[option[0]].failed ? 0 : 1;
    return option;
  }

  [[nodiscard]] bool may_stand_for(Symbol own, Symbol other) const {
    const Sketch::Rule& ours = table_.rule(own);
    const Sketch::Rule& theirs = table_.rule(other);
    return ours.name == theirs.name ||
           ((liberties_.own_may_differ || !ours.is_common) && (liberties_.other_may_differ || !theirs.is_common));
  }

  std::optional<Option> unfolding(Kind kind, Edge call, OwnStack below, Position position) {
    if (!(table_.rule(call.symbol).is_common ? liberties_.unfolds_common : liberties_.unfolds_uncommon))
      return std::nullopt;
    // A call at the end of a rule leaves nothing to come back to, which keeps right recursion finite.
    const bool is_tail = table_[call.target].edges.empty();
    const OwnStack rest = is_tail ? below : push(call.target, below);
    std::uint32_t depth = 0;
    for (OwnStack at = below; at != kNone; at = stacks_[at][1]) {
      if (++depth == kDeepestUnfolding || (!is_tail && stacks_[at][0] == call.target)) return std::nullopt;
    }
    return Option{goal(kind, push(table_.start(call.symbol), rest), position), kNone};
  }

  void fail(GoalId id) {
    if (!std::exchange(goals_[id].failed, true)) failures_.push_back(id);
  }

  void spread_failures() {
    while (!failures_.empty()) {
      const std::vector<Watch> watches = std::move(goals_[failures_.back()].watches);
      failures_.pop_back();
      for (const Watch& watch : watches) {
        if (!is_live(watch)) continue;
        ++duties_[watch.duty].option;
        answer(watch.duty);
      }
    }
  }

  RuleTable& table_;
  Liberties liberties_;
  Budget& budget_;
  std::array<Follower, 2> followers_;
  automata::TupleInterner<2> stacks_;    ///< a state of the own grammar, and the stack below
  automata::TupleInterner<3> goal_ids_;  ///< the kind; for a claim two rules, for a walk a stack and a position
  std::deque<Goal> goals_;
  std::deque<Duty> duties_;
  std::deque<GoalId> pending_;
  std::vector<GoalId> failures_;
};

}  // namespace

bool is_included(const Sketch& own, const Sketch& other, RuleTable& table, Liberties liberties, Budget& budget) {
  Derivations derivations(table, liberties, budget);
  for (std::size_t entry = 0; entry < own.roots.size(); ++entry) {
    if (budget.exhausted() ||
        !derivations.prove(table.first_own() + own.roots[entry], table.first_other() + other.roots[entry]))
      return false;
  }
  return true;
}

}  // namespace ambilint::comparison
