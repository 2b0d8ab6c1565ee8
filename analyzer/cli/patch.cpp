// Fixes change few lines, so after each difference the nearest pair of equal lines is a good place to go on from.
#include "analyzer/cli/patch.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

namespace ambilint::cli {
namespace {

constexpr std::size_t kContextLines = 3;
constexpr std::size_t kFarthestMatch = 2000;

using Lines = std::vector<std::string_view>;

Lines lines_with_ends(std::string_view text) {
  Lines lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, std::min(text.size() - 1, text.find('\n')) + 1));
    text.remove_prefix(lines.back().size());
  }
  return lines;
}

struct Change {
  std::size_t old_begin;
  std::size_t old_end;
  std::size_t new_begin;
  std::size_t new_end;
};

Change change_at(const Lines& before, const Lines& after, std::size_t old_begin, std::size_t new_begin) {
  for (std::size_t distance = 1; distance < kFarthestMatch; ++distance) {
    for (std::size_t removed = 0; removed <= distance; ++removed) {
      const Change change = {old_begin, old_begin + removed, new_begin, new_begin + distance - removed};
      if (change.old_end < before.size() && change.new_end < after.size() &&
          before[change.old_end] == after[change.new_end])
        return change;
    }
  }
  return {old_begin, before.size(), new_begin, after.size()};
}

std::vector<Change> changes_between(const Lines& before, const Lines& after) {
  std::vector<Change> changes;
  for (std::size_t old_at = 0, new_at = 0; old_at < before.size() || new_at < after.size();) {
    if (old_at < before.size() && new_at < after.size() && before[old_at] == after[new_at]) {
      ++old_at;
      ++new_at;
    } else {
      changes.push_back(change_at(before, after, old_at, new_at));
      old_at = changes.back().old_end;
      new_at = changes.back().new_end;
    }
  }
  return changes;
}

void append_lines(std::string& out, char sign, const Lines& lines, std::size_t begin, std::size_t end) {
  for (std::size_t i = begin; i < end; ++i) {
    (out += sign) += lines[i];
    if (!lines[i].ends_with('\n')) out += "\n\\ No newline at end of file\n";
  }
}

std::string line_range(std::size_t begin, std::size_t end) {
  return fmt::format("{},{}", begin == end ? begin : begin + 1, end - begin);
}

}  // namespace

std::string unified_diff(const std::string& path, std::string_view before, std::string_view after) {
  if (before == after) return "";
  const Lines old_lines = lines_with_ends(before);
  const Lines new_lines = lines_with_ends(after);
  const std::vector<Change> changes = changes_between(old_lines, new_lines);
  const bool is_absolute = path.starts_with('/');
  std::string out = fmt::format("--- {0}{2}{3}\n+++ {1}{2}{3}\n", is_absolute ? "" : "a/", is_absolute ? "" : "b/",
                                path, path.find(' ') == std::string::npos ? "" : "\t");
  for (std::size_t first = 0, last = 0; first < changes.size(); first = ++last) {
    while (last + 1 < changes.size() && changes[last + 1].old_begin - changes[last].old_end <= 2 * kContextLines)
      ++last;
    const std::size_t lead = std::min(kContextLines, changes[first].old_begin);
    const std::size_t tail = std::min(kContextLines, old_lines.size() - changes[last].old_end);
    std::size_t old_at = changes[first].old_begin - lead;
    out += fmt::format("@@ -{} +{} @@\n", line_range(old_at, changes[last].old_end + tail),
                       line_range(changes[first].new_begin - lead, changes[last].new_end + tail));
    for (std::size_t i = first; i <= last; ++i) {
      append_lines(out, ' ', old_lines, old_at, changes[i].old_begin);
      append_lines(out, '-', old_lines, changes[i].old_begin, changes[i].old_end);
      append_lines(out, '+', new_lines, changes[i].new_begin, changes[i].new_end);
      old_at = changes[i].old_end;
    }
    append_lines(out, ' ', old_lines, old_at, old_at + tail);
  }
  return out;
}

}  // namespace ambilint::cli
