// "Did you mean": for names in grammars, options and comments alike.
#pragma once

#include <span>
#include <string_view>

namespace ambilint {

inline constexpr std::size_t kLongestComparedName = 63;

/// The candidate that `name` is most likely a slip for, or empty.
[[nodiscard]] std::string_view closest_name(std::string_view name, std::span<const std::string_view> candidates);

}  // namespace ambilint
