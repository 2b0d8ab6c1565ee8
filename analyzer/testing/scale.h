// How many random cases a property test tries.
#pragma once

#include <cstdint>
#include <cstdlib>

namespace ambilint::testing {

/// `count` times the environment variable `AMBILINT_TEST_SCALE`, whose default is 1.
[[nodiscard]] inline std::uint32_t scaled(std::uint32_t count) {
  const char* scale = std::getenv("AMBILINT_TEST_SCALE");
  return scale == nullptr ? count : static_cast<std::uint32_t>(count * std::strtod(scale, nullptr));
}

}  // namespace ambilint::testing
