// The files of one grammar, decoded to UTF-8 with `\n` line ends whatever they were saved as.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/source/source_range.h"
#include "reports/report.h"

namespace ambilint {

/// Bytes to read in place of the disk's, by path: standard input, a library caller's text, a fix being tried.
using Overlay = std::map<std::string, std::string>;

/// Files as they once were, to read in place of the disk's. Several threads may ask at once.
class Archive {
 public:
  virtual ~Archive() = default;
  [[nodiscard]] virtual bool holds(const std::string& path) const = 0;
  /// Throws `JobError` if it cannot be read.
  [[nodiscard]] virtual std::string bytes_of(const std::string& path) const = 0;
  [[nodiscard]] virtual std::vector<std::string> names_in(const std::string& folder) const = 0;
};

struct SourceFile {
  std::string path;
  std::string bytes;  ///< as saved
  std::string text;   ///< decoded
  std::vector<std::uint32_t> line_starts;
  std::vector<std::uint32_t> character_counts;  ///< before each block of `text`, so that a column is found at once
  bool built_in = false;
  bool binary = false;  ///< too many control codes to be text
};

class Sources {
 public:
  /// With the disk hidden, no import can reach a file outside the overlay.
  enum class Disk { Visible, Hidden };

  explicit Sources(Overlay overlay = {}, Disk disk = Disk::Visible) : overlay_(std::move(overlay)), disk_(disk) {}
  /// `archive` must outlive this. Without one, the disk is read.
  Sources(Overlay overlay, const Archive* archive) : overlay_(std::move(overlay)), archive_(archive) {}

  /// Reads a file once, however its path is spelled. Throws `JobError` if it is unreadable or too large.
  FileId load(const std::string& path);
  /// Adds text that is no file of the user's, such as a notation's built-in rules.
  FileId add_built_in(std::string name, std::string_view text);
  /// Puts `text` in place of a file's own. It has the same length and the same line ends, so every place stays.
  void mask(FileId id, std::string text);
  [[nodiscard]] bool exists(const std::string& path) const;
  [[nodiscard]] bool is_built_in(FileId id) const;
  /// `relative`, as seen from the folder of file `from`.
  [[nodiscard]] std::string beside(FileId from, std::string_view relative) const;
  /// The names in the folder of file `from`, sorted.
  [[nodiscard]] std::vector<std::string> names_beside(FileId from) const;

  /// References stay valid as files are added.
  [[nodiscard]] const SourceFile& file(FileId id) const { return files_[id]; }
  [[nodiscard]] std::size_t size() const { return files_.size(); }
  [[nodiscard]] std::string_view text(SourceRange range) const;
  [[nodiscard]] reports::Location locate(SourceRange range) const;

 private:
  FileId add(std::string path, std::string bytes);
  [[nodiscard]] const std::string* overlaid(const std::string& path) const;

  Overlay overlay_;
  Disk disk_ = Disk::Visible;
  const Archive* archive_ = nullptr;
  std::deque<SourceFile> files_;
  std::map<std::string, FileId> by_canonical_path_;
};

/// `bytes` with `edits` made, which must not overlap. Every other byte, the encoding and the line ends are kept.
/// Nothing if the encoding cannot hold an edit's text.
[[nodiscard]] std::optional<std::string> apply_edits(std::string_view bytes, std::span<const reports::Edit> edits);

}  // namespace ambilint
