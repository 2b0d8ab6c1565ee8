#include "analyzer/source/encoding.h"

#include <unicode/utf16.h>

#include <array>

#include "automata/utf8.h"

namespace ambilint {
namespace {

constexpr char32_t kReplacement = 0xFFFD;
constexpr std::string_view kReplacementUtf8 = "\xEF\xBF\xBD";
/// What Windows-1252 has at 0x80 to 0x9F.
constexpr std::u32string_view kWindowsBlock = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";

char32_t from_windows_1252(char byte) {
  const auto value = static_cast<unsigned char>(byte);
  return value >= 0x80 && value < 0xA0 ? kWindowsBlock[value - 0x80] : value;
}

/// Moves `offset` only if a well-formed character stands there.
std::optional<char32_t> next_well_formed(std::string_view bytes, std::size_t& offset) {
  std::size_t end = offset;
  const char32_t character = automata::next_utf8(bytes, end);
  if (character == kReplacement && !bytes.substr(offset).starts_with(kReplacementUtf8)) return std::nullopt;
  offset = end;
  return character;
}

/// Grammars are mostly ASCII, so UTF-16 shows as a zero in every other byte.
Encoding guess_unmarked(std::string_view bytes) {
  std::array<std::size_t, 2> zeros{};
  std::size_t well_formed = 0;
  std::size_t malformed = 0;
  for (std::size_t at = 0; at < bytes.size();) {
    if (static_cast<unsigned char>(bytes[at]) < 0x80) {
      if (bytes[at] == '\0') ++zeros[at % 2];
      ++at;
    } else if (next_well_formed(bytes, at)) {
      ++well_formed;
    } else {
      ++malformed;
      ++at;
    }
  }
  const auto dominates = [&](std::size_t side) {
    return zeros[side] * 8 > bytes.size() && zeros[side] > zeros[1 - side] * 8;
  };
  if (dominates(1)) return Encoding::Utf16LittleEndian;
  if (dominates(0)) return Encoding::Utf16BigEndian;
  return malformed > well_formed ? Encoding::Windows1252 : Encoding::Utf8;
}

void append_utf16_unit(std::string& bytes, char16_t unit, Encoding encoding) {
  const auto low = static_cast<char>(unit & 0xFF);
  const auto high = static_cast<char>(unit >> 8);
  bytes += encoding == Encoding::Utf16LittleEndian ? std::string{low, high} : std::string{high, low};
}

}  // namespace

Decoder::Decoder(std::string_view bytes) : bytes_(bytes) {
  if (bytes.starts_with("\xEF\xBB\xBF")) {
    offset_ = 3;
  } else if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
    encoding_ = bytes.starts_with('\xFF') ? Encoding::Utf16LittleEndian : Encoding::Utf16BigEndian;
    offset_ = 2;
  } else {
    encoding_ = guess_unmarked(bytes);
  }
}

char32_t Decoder::next() {
  const char32_t character = next_as_saved();
  if (character != '\r') return character;
  const std::size_t after_return = offset_;
  if (!at_end() && next_as_saved() != '\n') offset_ = after_return;
  return '\n';
}

char32_t Decoder::next_as_saved() {
  if (encoding_ == Encoding::Utf8 && static_cast<unsigned char>(bytes_[offset_]) >= 0x80) {
    // A stray byte in UTF-8 was most likely pasted from a Windows file.
    if (const auto character = next_well_formed(bytes_, offset_)) return *character;
  }
  if (encoding_ == Encoding::Utf8 || encoding_ == Encoding::Windows1252) return from_windows_1252(bytes_[offset_++]);

  const char32_t first = next_utf16_unit();
  if (!U16_IS_SURROGATE(first)) return first;
  const std::size_t after_first = offset_;
  const char32_t second = next_utf16_unit();
  if (U16_IS_LEAD(first) && U16_IS_TRAIL(second)) return U16_GET_SUPPLEMENTARY(first, second);
  offset_ = after_first;
  return kReplacement;
}

char32_t Decoder::next_utf16_unit() {
  if (offset_ + 2 > bytes_.size()) {
    offset_ = bytes_.size();
    return kReplacement;
  }
  const char32_t first = static_cast<unsigned char>(bytes_[offset_++]);
  const char32_t second = static_cast<unsigned char>(bytes_[offset_++]);
  return encoding_ == Encoding::Utf16LittleEndian ? (second << 8) | first : (first << 8) | second;
}

std::optional<std::string> encode(std::string_view utf8, Encoding encoding) {
  if (encoding == Encoding::Utf8) return std::string(utf8);
  std::string bytes;
  for (const char32_t character : automata::from_utf8(utf8)) {
    if (encoding != Encoding::Windows1252) {
      if (character > 0xFFFF) append_utf16_unit(bytes, U16_LEAD(character), encoding);
      append_utf16_unit(bytes, character > 0xFFFF ? U16_TRAIL(character) : character, encoding);
      continue;
    }
    const std::size_t in_block = kWindowsBlock.find(character);
    const auto byte = static_cast<char>(in_block == std::u32string_view::npos ? character : 0x80 + in_block);
    if (from_windows_1252(byte) != character) return std::nullopt;
    bytes += byte;
  }
  return bytes;
}

}  // namespace ambilint
