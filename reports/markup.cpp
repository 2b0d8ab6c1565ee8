#include "reports/markup.h"

#include <algorithm>

#include "reports/printable.h"

namespace ambilint::reports {

std::string escape_markup(std::string_view text) {
  std::string out;
  for (const char c : printable(text)) {
    out += c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '&' ? "&amp;" : c == '"' ? "&quot;" : std::string(1, c);
  }
  return out;
}

std::string prose_markup(std::string_view text) {
  std::string escaped = escape_markup(text);
  if (std::ranges::count(text, '`') % 2 != 0) return escaped;  // one is the grammar's own
  std::string out;
  bool in_code = false;
  for (const char c : escaped) {
    if (c == '`') in_code = !in_code;
    out += c != '`' ? std::string(1, c) : in_code ? "<code>" : "</code>";
  }
  return out;
}

}  // namespace ambilint::reports
