// How far each call of a rule can get in one input, so that a decision knows which of its ways lead to the end.
//
// Cubic at worst, like Earley's algorithm. The end of the input can be read again and again, without moving.
#pragma once

#include "analyzer/context_free/generated/first_viable/decisions.h"
#include "automata/interner.h"

namespace ambilint::first_viable {

using CallId = std::uint32_t;
using ItemId = std::uint32_t;

class Reach {
 public:
  /// Call 0 is that of `entry`. Once `budget` is exhausted no answer may be trusted.
  Reach(const Decisions& decisions, std::span<const Symbol> tokens, RuleId entry, Budget& budget);

  /// `kNone` if `call` never gets there.
  [[nodiscard]] ItemId item(CallId call, PointId point, std::uint32_t position) const {
    return items_.find({call, point, position});
  }
  /// The one that a `Call` point makes there.
  [[nodiscard]] CallId call_at(const Point& point, std::uint32_t position) const {
    return calls_.find({point.callee, point.place, position});
  }
  /// The positions at which it can end.
  [[nodiscard]] const std::vector<std::uint32_t>& ends_of(CallId call) const { return uses_[call].ends; }
  /// The items of `call` from which it can end at one of `ends`, in ascending order.
  [[nodiscard]] std::vector<ItemId> leading_to(CallId call, std::span<const std::uint32_t> ends);

 private:
  struct Uses {
    std::vector<ItemId> callers;
    std::vector<std::uint32_t> ends;
  };
  struct Link {
    ItemId previous;
    std::uint32_t next;
  };

  void add(CallId call, PointId point, std::uint32_t position, ItemId previous);
  CallId open(RuleId rule, std::uint32_t place, std::uint32_t position);
  void resume(ItemId caller, std::uint32_t end);
  void process(ItemId id);

  const Decisions& decisions_;
  std::span<const Symbol> tokens_;
  Budget& budget_;
  automata::TupleInterner<3> calls_;  ///< rule, first place barred, position
  automata::TupleInterner<3> items_;
  std::vector<Uses> uses_;
  std::vector<std::uint32_t> first_links_;
  std::vector<Link> links_;
  std::vector<bool> marked_;
};

}  // namespace ambilint::first_viable
