#include "reports/snippet.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "reports/printable.h"
#include "reports/wording.h"

namespace ambilint::reports {
namespace {

constexpr std::size_t kLongestLine = 140;
constexpr std::size_t kContextBeforeMark = 40;

struct Mark {
  const Location* location;
  std::string caption;
  bool primary;
};

/// A line as it is printed, with the columns that a mark takes in it.
struct MarkedLine {
  std::string text;
  std::size_t indent = 0;
  std::size_t width = 0;
};

MarkedLine mark_line(std::string_view line, const Location& location) {
  const std::vector<std::string_view> characters = characters_of(line);
  const auto index_of = [&](std::uint32_t column) {
    return std::clamp<std::size_t>(column, 1, characters.size() + 1) - 1;
  };
  const std::size_t begin = index_of(location.column);
  const std::size_t end = location.end_line > location.line ? characters.size() : index_of(location.end_column);
  const bool is_cut = characters.size() > kLongestLine && begin + kContextBeforeMark > kLongestLine;
  const std::size_t first = is_cut ? begin - kContextBeforeMark : 0;
  const std::size_t last = std::min(characters.size(), first + kLongestLine);

  MarkedLine marked = {.text = is_cut ? "…" : "", .indent = is_cut ? 1U : 0U};
  for (std::size_t i = first; i < last; ++i) {
    const std::string shown = characters[i] == "\t" ? "    " : printable(characters[i]);
    marked.text += shown;
    if (i < std::max(begin, end)) (i < begin ? marked.indent : marked.width) += display_width(shown);
  }
  if (last < characters.size()) marked.text += "…";
  marked.width = std::max<std::size_t>(marked.width, 1);
  return marked;
}

/// The finding's own file comes first, and each file's marks are in order.
std::vector<Mark> marks_of(const Finding& finding) {
  std::vector<Mark> marks = {{&finding.location, printable(finding.caption), true}};
  for (const Related& related : finding.related)
    marks.push_back({&related.location, printable(related.message), false});
  std::ranges::stable_sort(marks, {}, [&](const Mark& mark) {
    return std::tuple<bool, const std::string&, std::uint32_t>(mark.location->path != finding.location.path,
                                                               mark.location->path, mark.location->line);
  });
  return marks;
}

}  // namespace

std::string Palette::level(Level level, std::string_view text) const {
  return paint(level == Level::Error ? "1;31" : level == Level::Warning ? "1;33" : "1;36", text);
}

std::string Palette::verdict(Verdict verdict, std::string_view text) const {
  return paint(verdict == Verdict::Proved ? "32" : verdict == Verdict::Refuted ? "31" : "33", text);
}

std::string Palette::paint(std::string_view code, std::string_view text) const {
  return enabled_ ? fmt::format("\x1B[{}m{}\x1B[0m", code, text) : std::string(text);
}

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
    lines.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  lines.push_back(text);
  return lines;
}

SourceLines source_lines_of(const FileReport& file) {
  SourceLines lines;
  for (const auto& [path, text] : file.sources) lines.emplace(path, lines_of(text));
  return lines;
}

std::string finding_text(const Finding& finding, const SourceLines& sources, const Palette& palette) {
  const std::vector<Mark> marks = marks_of(finding);
  std::size_t gutter = 2;
  for (const Mark& mark : marks) gutter = std::max(gutter, std::to_string(mark.location->line).size());
  const std::string margin(gutter, ' ');
  const std::string bar = margin + " " + palette.frame("|");

  const std::string tag = fmt::format("{}[{}]", name_of(finding.level), finding.rule);
  std::string out = palette.level(finding.level, tag) + palette.bold(": " + printable(finding.message)) + '\n';
  out += fmt::format("{}{} {}\n{}\n", margin, palette.frame("-->"), place_of(finding.location), bar);
  const std::string* path = &finding.location.path;
  std::string previous_row;
  for (const Mark& mark : marks) {
    const Location& location = *mark.location;
    if (location.path != *path) out += fmt::format("{}{} {}\n", margin, palette.frame(":::"), place_of(location));
    path = &location.path;
    const auto source = sources.find(location.path);
    const bool has_line = source != sources.end() && location.line - 1 < source->second.size();
    const MarkedLine line = mark_line(has_line ? source->second[location.line - 1] : "", location);

    const std::string row = palette.frame(fmt::format("{:>{}} |", location.line, gutter)) +
                            (line.text.empty() ? "" : " ") + line.text + '\n';
    if (row != previous_row) out += row;
    previous_row = row;
    const std::string underline =
        std::string(line.width, mark.primary ? '^' : '-') + (mark.caption.empty() ? "" : " ") + mark.caption;
    out += fmt::format("{} {}{}\n", bar, std::string(line.indent, ' '),
                       mark.primary ? palette.level(finding.level, underline) : palette.frame(underline));
  }
  for (const Remark& remark : remarks_of(finding)) {
    out += fmt::format("{} {} {}: {}\n", margin, palette.frame("="), palette.bold(remark.label), remark.text);
    for (const std::string& detail : remark.details) out += fmt::format("{}     {}\n", margin, detail);
  }
  return out;
}

}  // namespace ambilint::reports
