// Bytes as saved, to characters and back. The encoding is told from the bytes alone.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace ambilint {

/// Windows-1252 stands for Latin-1 too: they differ only where Latin-1 has control codes.
enum class Encoding { Utf8, Utf16LittleEndian, Utf16BigEndian, Windows1252 };

/// Reads characters one at a time, past any byte-order mark. Every kind of line end reads as `\n`.
class Decoder {
 public:
  explicit Decoder(std::string_view bytes);

  [[nodiscard]] Encoding encoding() const { return encoding_; }
  [[nodiscard]] std::size_t offset() const { return offset_; }
  [[nodiscard]] bool at_end() const { return offset_ >= bytes_.size(); }
  char32_t next();

 private:
  char32_t next_as_saved();
  char32_t next_utf16_unit();

  std::string_view bytes_;
  Encoding encoding_ = Encoding::Utf8;
  std::size_t offset_ = 0;
};

/// Nothing if `encoding` lacks one of the characters.
[[nodiscard]] std::optional<std::string> encode(std::string_view utf8, Encoding encoding);

}  // namespace ambilint
