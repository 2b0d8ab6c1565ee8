// Lists of patterns with the meaning that `.gitignore` gives them. `exclude` and `files` are such lists too.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ambilint::cli {

class PathPatterns {
 public:
  /// Takes one line of a `.gitignore`.
  void add(std::string_view line);

  /// What the last pattern to match `path` itself says, if any does. Paths are relative to the list's folder.
  [[nodiscard]] std::optional<bool> verdict(std::string_view path, bool is_folder) const;
  /// Whether the list takes in `path` or a folder above it.
  [[nodiscard]] bool covers(std::string_view path, bool is_folder) const;

 private:
  struct Pattern {
    std::vector<std::string> segments;
    bool negated = false;
    bool folders_only = false;
  };
  std::vector<Pattern> patterns_;
};

}  // namespace ambilint::cli
