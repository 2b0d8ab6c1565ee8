// Lines and columns in a text that is taken as it is, such as the input of `ambilint parse`.
#pragma once

#include <string>
#include <string_view>

#include "reports/report.h"

namespace ambilint {

class TextPositions {
 public:
  TextPositions(std::string path, std::string_view text) : path_(std::move(path)), text_(text) {}

  /// From byte offsets. Asking from left to right takes one pass in all.
  [[nodiscard]] reports::Location locate(std::size_t begin, std::size_t end) const;

 private:
  struct Cursor {
    std::size_t offset = 0;
    std::uint32_t line = 1;
    std::uint32_t column = 1;
  };
  [[nodiscard]] Cursor move_to(std::size_t offset) const;

  std::string path_;
  std::string_view text_;
  mutable Cursor cursor_;
};

}  // namespace ambilint
