// Unified diffs, as `patch -p1` and `git apply` take them.
#pragma once

#include <string>
#include <string_view>

namespace ambilint::cli {

/// Empty if the two are equal.
[[nodiscard]] std::string unified_diff(const std::string& path, std::string_view before, std::string_view after);

}  // namespace ambilint::cli
