// UTF-8, the encoding of all text inside the program.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace ambilint::automata {

void append_utf8(std::string& text, char32_t character);
[[nodiscard]] std::string to_utf8(std::u32string_view characters);

/// The character at `offset`, which moves past it. A malformed byte reads as U+FFFD.
char32_t next_utf8(std::string_view text, std::size_t& offset);
[[nodiscard]] std::u32string from_utf8(std::string_view text);

}  // namespace ambilint::automata
