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

/// Some signs are enough by themselves. The others count only if much of the file could not be read.
[[nodiscard]] std::optional<OtherDialect> other_dialect_of(std::string_view text, bool is_unreadable);

}  // namespace ambilint
