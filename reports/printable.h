// Text from a grammar, made safe and legible for a terminal or a page: nothing in it is invisible or acts on its own.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace ambilint::reports {

/// The characters of UTF-8 `text`. A malformed byte stands alone.
[[nodiscard]] std::vector<std::string_view> characters_of(std::string_view text);
/// The columns that printable `text` takes in a terminal.
[[nodiscard]] std::size_t display_width(std::string_view text);

/// `text` on one line: a line feed is `⏎`, a tab `⇥`, and any other control or invisible character like `<U+001B>`.
[[nodiscard]] std::string printable(std::string_view text);
/// As `printable`, with a tab as spaces.
[[nodiscard]] std::string printable_source(std::string_view line);
/// As `printable`, and a space is `␣` unless it stands alone between two other characters.
[[nodiscard]] std::string visible_blanks(std::string_view text);
/// As `visible_blanks`, with words for an empty input.
[[nodiscard]] std::string visible_input(std::string_view text);
/// `text` with its middle left out if it has more than `limit` characters.
[[nodiscard]] std::string abridged(std::string_view text, std::size_t limit);

}  // namespace ambilint::reports
