#include "analyzer/cli/path_patterns.h"

#include <fnmatch.h>

#include <algorithm>

namespace ambilint::cli {
namespace {

using Segments = std::vector<std::string>;

Segments segments_of(std::string_view path) {
  Segments segments;
  while (!path.empty()) {
    const std::size_t length = std::min(path.size(), path.find('/'));
    if (length > 0 && path.substr(0, length) != ".") segments.emplace_back(path.substr(0, length));
    path.remove_prefix(std::min(path.size(), length + 1));
  }
  return segments;
}

bool matches(const Segments& pattern, const Segments& path) {
  // `reached[n]`: the pattern so far matches the first n segments of the path.
  std::vector<bool> reached(path.size() + 1);
  reached[0] = true;
  for (const std::string& segment : pattern) {
    std::vector<bool> next(reached.size());
    for (std::size_t n = 0; n < reached.size(); ++n) {
      next[n] = segment == "**" ? reached[n] || (n > 0 && next[n - 1])
                                : n > 0 && reached[n - 1] && fnmatch(segment.c_str(), path[n - 1].c_str(), 0) == 0;
    }
    reached = std::move(next);
  }
  return reached.back();
}

}  // namespace

void PathPatterns::add(std::string_view line) {
  while (line.ends_with('\r') || (line.ends_with(' ') && !line.ends_with("\\ "))) line.remove_suffix(1);
  if (line.empty() || line.starts_with('#')) return;
  Pattern pattern = {.negated = line.starts_with('!'), .folders_only = line.ends_with('/')};
  if (pattern.negated) line.remove_prefix(1);
  if (pattern.folders_only) line.remove_suffix(1);
  pattern.segments = segments_of(line);
  if (pattern.segments.empty()) return;
  if (pattern.segments.back() == "**") pattern.segments.emplace_back("*");  // what is inside, and not the folder
  if (line.find('/') == std::string_view::npos) pattern.segments.insert(pattern.segments.begin(), "**");
  patterns_.push_back(std::move(pattern));
}

std::optional<bool> PathPatterns::verdict(std::string_view path, bool is_folder) const {
  const Segments segments = segments_of(path);
  std::optional<bool> verdict;
  for (const Pattern& pattern : patterns_) {
    if ((is_folder || !pattern.folders_only) && matches(pattern.segments, segments)) verdict = !pattern.negated;
  }
  return verdict;
}

bool PathPatterns::covers(std::string_view path, bool is_folder) const {
  for (std::size_t slash = path.find('/'); slash != std::string_view::npos; slash = path.find('/', slash + 1)) {
    if (verdict(path.substr(0, slash), true).value_or(false)) return true;
  }
  return verdict(path, is_folder).value_or(false);
}

}  // namespace ambilint::cli
