#include "automata/utf8.h"

#include <unicode/utf8.h>

#include <array>
#include <cstdint>

namespace ambilint::automata {

void append_utf8(std::string& text, char32_t character) {
  std::array<std::uint8_t, U8_MAX_LENGTH> bytes{};
  std::size_t length = 0;
  U8_APPEND_UNSAFE(bytes, length, character);
  text.append(bytes.begin(), bytes.begin() + length);
}

std::string to_utf8(std::u32string_view characters) {
  std::string text;
  for (const char32_t character : characters) append_utf8(text, character);
  return text;
}

char32_t next_utf8(std::string_view text, std::size_t& offset) {
  UChar32 character = 0;
  // NOLINTNEXTLINE(bugprone-*): ICU's macro
  U8_NEXT_OR_FFFD(text, offset, text.size(), character);
  return static_cast<char32_t>(character);
}

std::u32string from_utf8(std::string_view text) {
  std::u32string characters;
  for (std::size_t offset = 0; offset < text.size();) characters.push_back(next_utf8(text, offset));
  return characters;
}

}  // namespace ambilint::automata
