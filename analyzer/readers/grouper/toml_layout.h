// What a TOML parser does not tell: where the comments are, and the byte at a line and column.
#pragma once

#include <vector>

#include "analyzer/source/source.h"

namespace ambilint {

class TomlLayout {
 public:
  /// Throws `JobError` if keys or values nest past the limit, since the parser recurses on both.
  TomlLayout(const Sources& sources, FileId file);

  [[nodiscard]] FileId file() const { return file_; }
  [[nodiscard]] const std::vector<SourceRange>& comments() const { return comments_; }
  /// Both count from 1, columns in code points. A place past the end of its line is that end.
  [[nodiscard]] std::uint32_t offset(std::uint32_t line, std::uint32_t column) const;

 private:
  void scan();

  FileId file_;
  const SourceFile& source_;
  std::vector<SourceRange> comments_;
  std::vector<std::uint32_t> character_offsets_;
  std::vector<std::uint32_t> first_characters_;  ///< of each line
};

}  // namespace ambilint
