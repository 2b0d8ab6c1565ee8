#include "analyzer/peg/comparison/goals.h"

#include <algorithm>
#include <ranges>
#include <utility>

namespace ambilint::peg {

std::uint32_t Goals::id_of(const Subgoal& goal) {
  const auto [id, is_new] = claims_.intern(goal.claim);
  if (is_new) goals_.push_back({.depth = goal.depth});
  goals_[id].depth = std::min(goals_[id].depth, goal.depth);
  return id;
}

bool Goals::holds(const Claim& claim) {
  const std::uint32_t root = id_of({claim});
  pending_.push_back(root);
  while (!pending_.empty() && budget_.spend()) {
    const std::uint32_t id = pending_.back();
    pending_.pop_back();
    // One that nothing needs stays unplanned, and is put here again by the next plan that does.
    if (goals_[id].state == State::Unplanned && (id == root || is_needed(id))) take_next_plan(id);
  }
  return !budget_.exhausted() && goals_[root].state == State::Planned;
}

bool Goals::is_needed(std::uint32_t id) {
  std::erase_if(goals_[id].users, [&](const auto& user) { return goals_[user.first].attempt != user.second; });
  return !goals_[id].users.empty();
}

void Goals::take_next_plan(std::uint32_t id) {
  const auto has_failed = [&](const Subgoal& goal) {
    const std::uint32_t known = claims_.find(goal.claim);
    return known < goals_.size() && goals_[known].state == State::Failed;
  };
  while (budget_.spend()) {
    if (goals_[id].plans.empty()) {
      std::optional<std::vector<Plan>> plans = planner_({claims_[id], goals_[id].depth}, goals_[id].stage++);
      if (!plans) break;
      goals_[id].plans = std::move(*plans);
      std::ranges::reverse(goals_[id].plans);
      continue;
    }
    const Plan plan = std::move(goals_[id].plans.back());
    goals_[id].plans.pop_back();
    budget_.spend(4 * plan.goals.size());
    if (std::ranges::any_of(plan.goals, has_failed) || (plan.proviso && !plan.proviso())) continue;
    goals_[id].state = State::Planned;
    for (const Subgoal& goal : std::views::reverse(plan.goals)) {
      const std::uint32_t needed = id_of(goal);
      goals_[needed].users.emplace_back(id, goals_[id].attempt);
      if (goals_[needed].state == State::Unplanned) pending_.push_back(needed);
    }
    return;
  }
  fail(id);
}

void Goals::fail(std::uint32_t id) {
  goals_[id].state = State::Failed;
  for (const auto& [user, attempt] : std::exchange(goals_[id].users, {})) {
    if (goals_[user].attempt != attempt) continue;
    ++goals_[user].attempt;
    goals_[user].state = State::Unplanned;
    pending_.push_back(user);
  }
}

}  // namespace ambilint::peg
