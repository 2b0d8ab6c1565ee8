#include "automata/side_by_side.h"

#include <future>

namespace ambilint::automata {

void side_by_side(std::uint32_t jobs, const std::function<void()>& first, const std::function<void()>& second) {
  // Either policy is allowed, so that a machine that grants no more threads still does the work.
  std::future<void> other =
      std::async(jobs > 1 ? std::launch::async | std::launch::deferred : std::launch::deferred, second);
  first();
  other.get();
}

}  // namespace ambilint::automata
