#pragma once

#include <compare>
#include <cstdint>

namespace ambilint {

using FileId = std::uint32_t;

/// Byte offsets into a file's decoded text; `end` is exclusive.
struct SourceRange {
  FileId file = 0;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  auto operator<=>(const SourceRange&) const = default;
};

}  // namespace ambilint
