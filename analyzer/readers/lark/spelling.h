// A terminal as the one string or regular expression that Lark makes of it. Its lexer tries the longer ones first.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace ambilint::lark {

struct Spelling {
  std::string keyword;  ///< empty unless it is a plain string
  std::string flags;
  std::uint64_t length = 0;  ///< in characters, without the flags
  bool bare_choice = false;  ///< it has a `|` outside all brackets, and no flags that would enclose it

  /// Of the regular expression, with its flags.
  [[nodiscard]] std::uint64_t full_length() const;
};

/// Lark reads escapes such as `\x2b`, `\n` and `\"` itself, before Python sees the regular expression.
[[nodiscard]] std::string unescaped_regex(std::string_view source);

[[nodiscard]] Spelling spelling_of_string(std::string_view text, bool ignores_case);
[[nodiscard]] Spelling spelling_of_regex(std::string_view regex, std::string flags);
/// Of a terminal in the library that Lark ships, which spells it differently from ours; zero for any other.
[[nodiscard]] std::uint64_t length_in_library(std::string_view definition);

}  // namespace ambilint::lark
