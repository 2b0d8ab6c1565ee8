// Edits name lines and columns of the decoded text; one pass of the decoder finds the saved bytes behind them.
#include <map>

#include "analyzer/source/encoding.h"
#include "analyzer/source/sources.h"

namespace ambilint {
namespace {

/// The file's first line end, which new lines imitate.
std::string_view line_end_of(std::string_view bytes) {
  for (Decoder decoder(bytes); !decoder.at_end();) {
    const std::size_t begin = decoder.offset();
    if (decoder.next() != '\n') continue;
    const std::string_view saved = bytes.substr(begin, decoder.offset() - begin);
    if (saved.find('\r') == std::string_view::npos) break;
    return saved.find('\n') == std::string_view::npos ? "\r" : "\r\n";
  }
  return "\n";
}

}  // namespace

std::optional<std::string> apply_edits(std::string_view bytes, std::span<const reports::Edit> edits) {
  std::multimap<reports::Location, std::string_view> ordered;
  for (const reports::Edit& edit : edits) ordered.emplace(edit.location, edit.text);

  Decoder decoder(bytes);
  std::pair<std::uint32_t, std::uint32_t> position{1, 1};
  const auto offset_of = [&](std::uint32_t line, std::uint32_t column) {
    while (position < std::pair(line, column) && !decoder.at_end()) {
      position =
          decoder.next() == '\n' ? std::pair(position.first + 1, 1U) : std::pair(position.first, position.second + 1);
    }
    return decoder.offset();
  };

  const std::string_view line_end = line_end_of(bytes);
  std::string result;
  std::size_t copied = 0;
  for (const auto& [place, replacement] : ordered) {
    std::string text;
    for (const char& byte : replacement) text += byte == '\n' ? line_end : std::string_view(&byte, 1);
    const std::optional<std::string> encoded = encode(text, decoder.encoding());
    if (!encoded) return std::nullopt;
    result += bytes.substr(copied, offset_of(place.line, place.column) - copied);
    result += *encoded;
    copied = offset_of(place.end_line, place.end_column);
  }
  result += bytes.substr(copied);
  return result;
}

}  // namespace ambilint
