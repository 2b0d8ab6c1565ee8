// Budgets count steps, so that a result is the same on every machine. The deadline is only a safety net.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>

namespace ambilint::automata {

/// A wall-clock limit shared by all the budgets of one file. Safe to ask from several threads.
class Deadline {
 public:
  explicit Deadline(std::chrono::duration<double> allowed) : allowed_(allowed) {}

  [[nodiscard]] bool passed() const {
    if (!was_hit_ && std::chrono::steady_clock::now() - start_ >= allowed_) was_hit_ = true;
    return was_hit_;
  }
  /// Whether it ever cut some work short.
  [[nodiscard]] bool was_hit() const { return was_hit_; }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::chrono::duration<double> allowed_;
  mutable std::atomic<bool> was_hit_ = false;
};

/// Set by one thread when another's result can no longer matter.
using Cancellation = std::atomic<bool>;

/// A step is about one hash-table operation, and stores at most a few words.
class Budget {
 public:
  explicit Budget(std::uint64_t steps, const Deadline* deadline = nullptr) : limit_(steps), deadline_(deadline) {}

  /// False once the steps or the time have run out.
  bool spend(std::uint64_t steps = 1) {
    used_ += steps;
    if (used_ >= next_clock_check_) {
      next_clock_check_ = used_ + kStepsBetweenClockChecks;
      if ((deadline_ != nullptr && deadline_->passed()) || (cancellation_ != nullptr && *cancellation_)) limit_ = 0;
    }
    return used_ <= limit_;
  }
  void stop_on(const Cancellation& cancellation) { cancellation_ = &cancellation; }
  [[nodiscard]] bool exhausted() const { return used_ > limit_; }
  [[nodiscard]] std::uint64_t used() const { return used_; }
  [[nodiscard]] std::uint64_t left() const { return exhausted() ? 0 : limit_ - used_; }

 private:
  friend class BudgetShare;
  static constexpr std::uint64_t kStepsBetweenClockChecks = 1 << 14;
  std::uint64_t limit_;
  std::uint64_t used_ = 0;
  std::uint64_t next_clock_check_ = 0;
  const Deadline* deadline_;
  const Cancellation* cancellation_ = nullptr;
};

/// At most `steps` of a parent budget, which is charged for what was used when the share goes out of scope.
class BudgetShare : public Budget {
 public:
  BudgetShare(Budget& parent, std::uint64_t steps)
      : Budget(std::min(steps, parent.left()), parent.deadline_), parent_(parent) {
    cancellation_ = parent.cancellation_;
  }
  BudgetShare(const BudgetShare&) = delete;
  BudgetShare& operator=(const BudgetShare&) = delete;
  ~BudgetShare() { parent_.spend(used()); }

 private:
  Budget& parent_;
};

}  // namespace ambilint::automata
