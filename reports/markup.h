#pragma once

#include <string>
#include <string_view>

namespace ambilint::reports {

/// Printable `text` for an HTML or SVG element, or for a quoted attribute.
[[nodiscard]] std::string escape_markup(std::string_view text);
/// The same, with each `span` in backticks as code.
[[nodiscard]] std::string prose_markup(std::string_view text);

}  // namespace ambilint::reports
