// The dialects that we do not read, and how to tell them.
#pragma once

#include <optional>
#include <string_view>

namespace ambilint {

struct OtherDialect {
  std::string_view name;
  std::string_view sign;  ///< what gives it away
  std::size_t offset;
};

/// Only for a file that no reader took whole.
[[nodiscard]] std::optional<OtherDialect> other_dialect_of(std::string_view text);

}  // namespace ambilint
