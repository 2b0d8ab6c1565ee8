// The greatest set of goals that support one another, found from the goal that is asked for (Liu and Smolka, 1998).
//
// A goal holds if all the goals of one of its plans do. Each is taken to hold until its last plan has failed, so a
// cycle of goals holds. Whoever makes the plans must see to it that every cycle is a sound induction.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "automata/budget.h"
#include "automata/interner.h"

namespace ambilint::peg {

/// Its meaning is up to the planner.
using Claim = std::array<std::uint32_t, 5>;

struct Subgoal {
  Claim claim;
  std::uint32_t depth = 0;  ///< for the planner, and no part of what is claimed
};

struct Plan {
  std::vector<Subgoal> goals;     ///< they are tried in this order
  std::function<bool()> proviso;  ///< if set, it must hold too. It is asked only when the plan's turn comes
};

class Goals {
 public:
  /// The plans of one stage, counted from 0, or nothing past the last. Later stages are asked for only if need be.
  using Planner = std::function<std::optional<std::vector<Plan>>(const Subgoal& goal, std::uint32_t stage)>;

  Goals(Planner planner, automata::Budget& budget) : planner_(std::move(planner)), budget_(budget) {}

  /// False once the budget has run out.
  bool holds(const Claim& claim);

 private:
  enum class State : std::uint8_t { Unplanned, Planned, Failed };
  struct Goal {
    std::uint32_t depth = 0;
    State state = State::Unplanned;
    std::uint32_t stage = 0;
    std::uint32_t attempt = 0;
    std::vector<Plan> plans;                                     ///< those left of this stage, last first
    std::vector<std::pair<std::uint32_t, std::uint32_t>> users;  ///< goals, and which of their attempts needs this
  };

  std::uint32_t id_of(const Subgoal& goal);
  [[nodiscard]] bool is_needed(std::uint32_t id);
  void take_next_plan(std::uint32_t id);
  void fail(std::uint32_t id);

  Planner planner_;
  automata::Budget& budget_;
  automata::Interner<Claim> claims_;
  std::vector<Goal> goals_;
  std::vector<std::uint32_t> pending_;
};

}  // namespace ambilint::peg
