// Work spread over threads, with a progress line on a terminal once it has taken a second.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace ambilint::cli {

struct Workers {
  std::size_t threads = 1;
  bool shows_progress = false;

  /// Calls `work` with each index of `names`, and returns for each the message of what it threw, or nothing.
  [[nodiscard]] std::vector<std::string> for_each(std::string_view verb, const std::vector<std::string>& names,
                                                  const std::function<void(std::size_t)>& work) const;
};

/// The exception being handled, in words for the user.
[[nodiscard]] std::string current_error_message();

}  // namespace ambilint::cli
