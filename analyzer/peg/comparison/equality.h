// Plans to prove that two terms, one of each grammar, fail at the same places and otherwise end at the same place.
//
// The proof is by induction on the input that is left, and then on the work that the terms can do before they consume.
// Each plan lowers one of these, and the second is finite since neither grammar can loop. So a cycle of goals is sound.
//
// For trees, a call is opened only where it is the whole term or a whole alternative. Each node then spans the stretch
// of one goal, and no two of those cross. Within a pair of rules only one side is rewritten, so that two orders of a
// choice are never brought to one form.
#pragma once

#include "analyzer/peg/comparison/goals.h"
#include "analyzer/peg/comparison/terms.h"

namespace ambilint::peg {

/// The first word of a claim. All after `TreesRewritingNew` belong to `Inclusion`.
enum class Relation : std::uint8_t { Matches, TreesRewritingOld, TreesRewritingNew, Includes, Placed, Cleared };

struct RewritingLimits {
  std::uint32_t depth = 0;
  std::uint64_t goals = 0;
  /// Only on this side may a rule that both grammars have lose its node. On both, a stretch might change rules.
  Side inlining = 0;
};

class Equality {
 public:
  using Pair = std::array<TermId, 2>;

  Equality(const Versions& versions, Terms& terms, RewritingLimits limits)
      : versions_(versions), terms_(terms), limits_(limits) {}

  [[nodiscard]] static Claim claim(Relation relation, Pair pair, std::uint32_t where = Terms::kAnywhere) {
    return {static_cast<std::uint32_t>(relation), pair[0], pair[1], where};
  }
  std::optional<std::vector<Plan>> plan(const Subgoal& subgoal, std::uint32_t stage);

  /// False only if the two differ, or seem to.
  [[nodiscard]] bool may_be_equal(Pair pair, std::uint32_t where = Terms::kAnywhere) const;
  /// Alternatives that are written alike in both rules may change places only if they never compete.
  bool keeps_order_of_alternatives(RuleId old_rule, RuleId new_rule);
  /// Whether a higher depth, or the other side for `inlining`, might prove more.
  [[nodiscard]] bool wanted_depth() const { return wanted_depth_; }
  [[nodiscard]] bool wanted_other_side() const { return wanted_other_side_; }

 private:
  struct Goal {
    Relation relation;
    Pair pair;
    std::uint32_t where;  ///< it need hold only before this lookahead
    std::uint32_t depth;

    [[nodiscard]] bool for_trees() const { return relation != Relation::Matches; }
    [[nodiscard]] bool rewrites(Side side) const {
      return relation != (side == 0 ? Relation::TreesRewritingNew : Relation::TreesRewritingOld);
    }
  };

  [[nodiscard]] Subgoal part(const Goal& goal, Pair pair, std::uint32_t where) const;
  /// `goal`, with `term` for that side.
  [[nodiscard]] Subgoal rewritten(const Goal& goal, Side side, TermId term) const;

  std::vector<Plan> by_parts(const Goal& goal);
  std::vector<Plan> by_bodies(const Goal& goal);
  std::vector<Plan> by_alternatives(const Goal& goal);
  void cut_differently(const Goal& goal, Side side, std::vector<Plan>& plans);
  void open_call(const Goal& goal, Side side, std::vector<Plan>& plans);
  void factor(const Goal& goal, Side side, std::vector<Plan>& plans);
  void drop_dead_alternative(const Goal& goal, Side side, std::vector<Plan>& plans);
  std::vector<Plan> by_lookahead(const Goal& goal);

  bool may_lose_node(Side side, RuleId rule);
  bool are_disjoint(Side side, TermId first, TermId second);

  const Versions versions_;
  Terms& terms_;
  RewritingLimits limits_;
  bool wanted_depth_ = false;
  bool wanted_other_side_ = false;
};

}  // namespace ambilint::peg
