#include "reports/edit_preview.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "reports/printable.h"

namespace ambilint::reports {
namespace {

constexpr std::size_t kMostPreviewLines = 40;
constexpr std::size_t kLongestPreviewLine = 400;

bool is_quoted_in(const Edit& edit, const std::string& description) {
  return std::ranges::all_of(lines_of(edit.text), [&](std::string_view line) {
    line.remove_prefix(std::min(line.size(), line.find_first_not_of(' ')));
    return description.find(line) != std::string::npos;
  });
}

/// `edits` are in order, and their lines adjoin.
void add_hunk(std::span<const Edit> edits, const std::vector<std::string_view>& lines, std::vector<std::string>& out) {
  const std::uint32_t first = edits.front().location.line;
  const std::uint32_t last = edits.back().location.end_line;
  if (first == 0 || last < first || last > lines.size()) return;
  std::string text;
  std::vector<std::size_t> starts;
  for (std::uint32_t line = first; line <= last; ++line) {
    starts.push_back(text.size());
    text += std::string(lines[line - 1]) + (line == last ? "" : "\n");
  }
  const auto offset_of = [&](std::uint32_t line, std::uint32_t column) {
    const std::vector<std::string_view> characters = characters_of(lines[line - 1]);
    return starts[line - first] + (column - 1 < characters.size()
                                       ? characters[column - 1].data() - lines[line - 1].data()
                                       : lines[line - 1].size());
  };
  for (auto edit = edits.rbegin(); edit != edits.rend(); ++edit) {
    const std::size_t begin = offset_of(edit->location.line, edit->location.column);
    text.replace(begin, offset_of(edit->location.end_line, edit->location.end_column) - begin, edit->text);
  }
  const std::vector<std::string_view> edited = lines_of(text);
  std::span<const std::string_view> before = std::span(lines).subspan(first - 1, last - first + 1);
  std::span<const std::string_view> after = edited;
  for (; !before.empty() && !after.empty() && before.front() == after.front(); after = after.subspan(1))
    before = before.subspan(1);
  for (; !before.empty() && !after.empty() && before.back() == after.back(); after = after.first(after.size() - 1))
    before = before.first(before.size() - 1);
  for (const std::string_view line : after.empty() ? before : after) {
    if (!line.empty())
      out.push_back((after.empty() ? "- " : "+ ") + abridged(printable_source(line), kLongestPreviewLine));
  }
}

}  // namespace

std::vector<std::string> preview_of(const Fix& fix, const SourceLines& sources) {
  if (std::ranges::all_of(fix.edits, [&](const Edit& edit) { return is_quoted_in(edit, fix.description); })) return {};
  std::vector<Edit> edits = fix.edits;
  std::ranges::stable_sort(edits, {}, &Edit::location);
  std::vector<std::string> out;
  for (std::size_t begin = 0, end = 1; begin < edits.size(); begin = end++) {
    const std::string& path = edits[begin].location.path;
    while (end < edits.size() && edits[end].location.path == path &&
           edits[end].location.line <= edits[end - 1].location.end_line) {
      ++end;
    }
    if (const auto lines = sources.find(path); lines != sources.end())
      add_hunk(std::span(edits).subspan(begin, end - begin), lines->second, out);
  }
  // A move that changes no line is all in its description.
  const auto has_twin = [&](const std::string& line) {
    return std::ranges::count(out, (line[0] == '+' ? '-' : '+') + line.substr(1)) > 0;
  };
  if (out.size() <= kMostPreviewLines && std::ranges::all_of(out, has_twin)) return {};
  if (out.size() <= kMostPreviewLines) return out;
  const std::size_t rest = out.size() - kMostPreviewLines;
  out.resize(kMostPreviewLines);
  out.push_back(fmt::format("and {} more; `--format json` has them all", rest));
  return out;
}

}  // namespace ambilint::reports
