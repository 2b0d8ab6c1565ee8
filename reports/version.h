#pragma once

#include <string_view>

namespace ambilint::reports {

/// The program's version, such as `0.1.0`.
[[nodiscard]] std::string_view version();

}  // namespace ambilint::reports
