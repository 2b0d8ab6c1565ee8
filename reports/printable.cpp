#include "reports/printable.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace ambilint::reports {
namespace {

std::size_t character_length(std::string_view text) {
  const auto length = static_cast<std::size_t>(std::countl_one(static_cast<unsigned char>(text.front())));
  if (length < 2 || length > 4 || length > text.size()) return 1;
  return std::ranges::all_of(text.substr(1, length - 1), [](char byte) { return (byte & 0xC0) == 0x80; }) ? length : 1;
}

unsigned code_point(std::string_view character) {
  unsigned value = static_cast<unsigned char>(character.front());
  if (character.size() > 1) value &= 0x7FU >> character.size();
  for (const char byte : character.substr(1)) value = value << 6 | (byte & 0x3F);
  return value;
}

/// Controls, blanks other than the space, and the marks that reorder text or have no width.
bool is_invisible(unsigned c) {
  return c < 0x20 || (c >= 0x7F && c <= 0xA0) || c == 0xAD || c == 0x61C || c == 0x1680 || c == 0x180E ||
         (c >= 0x2000 && c <= 0x200F) || (c >= 0x2028 && c <= 0x202F) || (c >= 0x205F && c <= 0x206F) || c == 0x3000 ||
         (c >= 0xD800 && c <= 0xDFFF) || c == 0xFEFF || c == 0xFFFE || c == 0xFFFF || c >= 0xE0000;
}

void append_printable(std::string& out, std::string_view character) {
  const unsigned c = code_point(character);
  if (character.size() == 1 && c >= 0x80) {
    out += fmt::format("<0x{:02X}>", c);
  } else if (c == '\n') {
    out += "⏎";
  } else if (c == '\t') {
    out += "⇥";
  } else if (is_invisible(c)) {
    out += fmt::format("<U+{:04X}>", c);
  } else {
    out += character;
  }
}

}  // namespace

std::vector<std::string_view> characters_of(std::string_view text) {
  std::vector<std::string_view> characters;
  while (!text.empty()) {
    characters.push_back(text.substr(0, character_length(text)));
    text.remove_prefix(characters.back().size());
  }
  return characters;
}

std::size_t display_width(std::string_view text) {
  // fmt knows which characters are wide, and tells only by how much it pads.
  const std::size_t field = 2 * text.size();
  return field - (fmt::formatted_size("{:{}}", text, field) - text.size());
}

std::string printable(std::string_view text) {
  std::string out;
  for (const std::string_view character : characters_of(text)) append_printable(out, character);
  return out;
}

std::string printable_source(std::string_view line) {
  std::string out;
  for (const std::string_view character : characters_of(line)) {
    if (character == "\t") {
      out += "    ";
    } else {
      append_printable(out, character);
    }
  }
  return out;
}

std::string visible_blanks(std::string_view text) {
  const std::vector<std::string_view> characters = characters_of(text);
  std::string out;
  for (std::size_t i = 0; i < characters.size(); ++i) {
    const bool plain_to_see =
        i > 0 && i + 1 < characters.size() && characters[i - 1] != " " && characters[i + 1] != " ";
    append_printable(out, characters[i] == " " && !plain_to_see ? "␣" : characters[i]);
  }
  return out;
}

std::string visible_input(std::string_view text) { return text.empty() ? "(the empty input)" : visible_blanks(text); }

std::string abridged(std::string_view text, std::size_t limit) {
  const std::vector<std::string_view> characters = characters_of(text);
  if (characters.size() <= limit) return std::string(text);
  const auto head_end = static_cast<std::size_t>(characters[limit * 2 / 3].data() - text.data());
  const auto tail_begin = static_cast<std::size_t>(characters[characters.size() - limit / 3].data() - text.data());
  return fmt::format("{} … {}", text.substr(0, head_end), text.substr(tail_begin));
}

}  // namespace ambilint::reports
