// The limits on input. Nesting is bounded so that walks over one expression may recurse.
#pragma once

#include <cstddef>
#include <stdexcept>

namespace ambilint {

inline constexpr std::size_t kMaxFileBytes = std::size_t{16} << 20;
inline constexpr std::size_t kMaxProductions = 100'000;
inline constexpr std::size_t kMaxNesting = 1'000;
inline constexpr std::size_t kMaxRepeatCount = 1'000'000;

/// The job cannot be done: an unreadable file, a wrong option, input past a limit. The message names the cause.
class JobError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace ambilint
