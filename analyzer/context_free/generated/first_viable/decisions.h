// The rules as a top-down parser runs them: one automaton for each, whose branches are ordered.
//
// The network forgets the order of choices, so this is built from the expressions. A left-recursive rule becomes its
// other alternatives followed by a loop over its operators, as in precedence climbing.
#pragma once

#include <memory>

#include "analyzer/context_free/network/language.h"

namespace ambilint::first_viable {

using PointId = std::uint32_t;

struct Point {
  enum class Kind {
    Read,    ///< one of `terminals`
    Call,    ///< rule `callee`
    Branch,  ///< the first of `onward` from which the rest can be parsed
    Way,     ///< begins an alternative, or the body of an option or a loop
    Stop,
  };
  Kind kind = Kind::Stop;
  RuleId rule = kNone;
  ProductionId production = kNone;
  std::vector<PointId> onward;
  Word terminals;  ///< in ascending order
  RuleId callee = kNone;
  /// An operator's place among its rule's alternatives; for a call, the first place whose operator it may not take.
  std::uint32_t place = kNone;
  const Expr* part = nullptr;  ///< what a way stands for, if not the whole production
  bool optional = false;       ///< a way that `?` or `*` allows
  bool again = false;          ///< the way back into a `+`
  PointId loop_end = kNone;    ///< for the branch of a `*`: its body is the points between it and this

  [[nodiscard]] PointId next() const { return onward.front(); }
  [[nodiscard]] bool opens_node() const { return kind == Kind::Way && part == nullptr; }
  [[nodiscard]] bool is_operator() const { return kind == Kind::Way && place != kNone; }
};

class Decisions {
 public:
  /// Null if `budget` runs out.
  [[nodiscard]] static std::unique_ptr<Decisions> of(const Language& language, Budget& budget);
  explicit Decisions(const Language& language);

  [[nodiscard]] const Point& operator[](PointId id) const { return points_[id]; }
  [[nodiscard]] PointId size() const { return points_.size(); }
  /// These take the user's rules, not their variants.
  [[nodiscard]] PointId start_of(RuleId rule) const { return starts_[rule]; }
  [[nodiscard]] static PointId stop_of(RuleId rule) { return rule; }
  [[nodiscard]] const std::vector<PointId>& calls_of(RuleId rule) const { return calls_[rule]; }
  [[nodiscard]] const std::vector<PointId>& readers_of(Symbol terminal) const { return readers_[terminal]; }
  [[nodiscard]] bool can_follow(RuleId rule, Symbol terminal) const { return follow_.test(rule, terminal); }

  [[nodiscard]] const std::vector<PointId>& before(PointId id) const { return before_[id]; }
  /// Of the rest of the rule.
  [[nodiscard]] automata::Bits first(PointId id) const { return first_[id]; }
  [[nodiscard]] bool starts_with(PointId id, Symbol terminal) const { return first_.test(id, terminal); }
  [[nodiscard]] bool can_end(PointId id) const { return can_end_[id]; }
  /// The points from which their rule can end if only terminals that are `readable` are read.
  [[nodiscard]] std::vector<bool> finishing(const std::vector<bool>& readable) const;

  /// The grammar's own token for the end of the input, or `kNone`.
  [[nodiscard]] Symbol end_token() const { return end_token_; }
  /// A body of the production or of a copy; `kNone` if it is in no tree.
  [[nodiscard]] BodyId body_of(ProductionId production) const { return bodies_[production]; }

 private:
  PointId add(Point point);
  PointId add_part(const Expr& expr, ProductionId production, PointId next);
  PointId add_repeat(const Expr& repeat, ProductionId production, PointId next);
  void add_rule(RuleId rule);
  void find_lookahead();

  const Grammar& grammar_;
  std::size_t terminal_count_;
  std::vector<Symbol> terminal_of_;
  Symbol end_token_ = kNone;
  std::vector<BodyId> bodies_;
  std::vector<Point> points_;
  std::vector<PointId> starts_;
  std::vector<std::vector<PointId>> calls_;
  std::vector<std::vector<PointId>> readers_;
  std::vector<std::vector<PointId>> before_;
  std::vector<bool> can_end_;
  automata::BitMatrix first_;
  automata::BitMatrix follow_;
};

}  // namespace ambilint::first_viable
