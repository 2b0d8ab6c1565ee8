// Two pieces of work that share nothing that either changes, so that the result is the same on one thread or two.
#pragma once

#include <cstdint>
#include <functional>

namespace ambilint::automata {

/// With one job, `first` runs first. An exception from either is passed on once both have ended.
void side_by_side(std::uint32_t jobs, const std::function<void()>& first, const std::function<void()>& second);

}  // namespace ambilint::automata
