#include "reports/snippet.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "reports/printable.h"
#include "reports/wording.h"

namespace ambilint::reports {
namespace {

constexpr std::size_t kLongestLine = 140;
constexpr std::size_t kContextBeforeMark = 40;
constexpr std::size_t kMostRelatedShown = 6;
constexpr std::size_t kMostLinesListed = 12;

}  // namespace

Excerpt excerpt_of(const SourceLines& sources, const Location& location) {
  const auto source = sources.find(location.path);
  if (source == sources.end() || location.line - 1 >= source->second.size()) return {};
  const std::vector<std::string_view> characters = characters_of(source->second[location.line - 1]);
  const auto index_of = [&](std::uint32_t column) {
    return std::clamp<std::size_t>(column, 1, characters.size() + 1) - 1;
  };
  const std::size_t begin = index_of(location.column);
  const std::size_t end = location.end_line > location.line ? characters.size() : index_of(location.end_column);
  const bool is_cut = characters.size() > kLongestLine && begin + kContextBeforeMark > kLongestLine;
  const std::size_t first = is_cut ? begin - kContextBeforeMark : 0;
  const std::size_t last = std::min(characters.size(), first + kLongestLine);

  Excerpt excerpt = {.before = is_cut ? "…" : ""};
  for (std::size_t i = first; i < last; ++i) {
    (i < begin ? excerpt.before : i < end ? excerpt.marked : excerpt.after) += printable_source(characters[i]);
  }
  if (last < characters.size()) excerpt.after += "…";
  return excerpt;
}

std::vector<Mark> marks_of(const Finding& finding) {
  std::vector<Mark> marks = {{&finding.location, printable(finding.caption), true}};
  for (const Related& related : std::span(finding.related).first(std::min(finding.related.size(), kMostRelatedShown)))
    marks.push_back({&related.location, printable(related.message), false});
  std::ranges::stable_sort(marks, {}, [&](const Mark& mark) {
    return std::tuple<bool, const std::string&, std::uint32_t>(mark.location->path != finding.location.path,
                                                               mark.location->path, mark.location->line);
  });
  return marks;
}

std::string further_places(const Finding& finding) {
  if (finding.related.size() <= kMostRelatedShown) return "";
  std::set<std::uint32_t> lines;
  for (const Related& related : std::span(finding.related).subspan(kMostRelatedShown)) {
    if (related.location.path == finding.location.path) lines.insert(related.location.line);
  }
  std::string text = "and " + counted(finding.related.size() - kMostRelatedShown, "more place");
  std::size_t listed = 0;
  for (const std::uint32_t line : lines) {
    if (listed == kMostLinesListed) return text + ", …; `--format json` has them all";
    text += fmt::format("{}{}", listed++ > 0 ? ", " : lines.size() == 1 ? ", on line " : ", on lines ", line);
  }
  return text;
}

const Location* heading_of(const Mark& mark, const Mark* previous, std::span<const Location> rules) {
  const Location& at = *mark.location;
  const auto next =
      std::ranges::upper_bound(rules, std::tie(at.path, at.line, at.column), {},
                               [](const Location& rule) { return std::tie(rule.path, rule.line, rule.column); });
  if (next == rules.begin()) return nullptr;
  const Location& rule = *std::prev(next);
  const bool is_shown =
      previous != nullptr && previous->location->path == at.path && previous->location->line >= rule.line;
  return rule.path == at.path && rule.line < at.line && at.line <= rule.end_line && !is_shown ? &rule : nullptr;
}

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

std::string finding_text(const Finding& finding, const SourceLines& sources, const Palette& palette,
                         std::span<const Location> rules) {
  const std::vector<Mark> marks = marks_of(finding);
  std::size_t gutter = 2;
  for (const Mark& mark : marks) gutter = std::max(gutter, std::to_string(mark.location->line).size());
  const std::string margin(gutter, ' ');
  const std::string bar = margin + " " + palette.frame("|");

  const std::string tag = fmt::format("{}[{}]", name_of(finding.level), finding.rule);
  std::string out = palette.level(finding.level, tag) + palette.bold(": " + printable(finding.message)) + '\n';
  out += fmt::format("{}{} {}\n{}\n", margin, palette.frame("-->"), place_of(finding.location), bar);
  const std::string* path = &finding.location.path;
  const auto row_of = [&](std::uint32_t number, const Excerpt& excerpt) {
    const std::string line = excerpt.before + excerpt.marked + excerpt.after;
    return palette.frame(fmt::format("{:>{}} |", number, gutter)) + (line.empty() ? "" : " ") + line + '\n';
  };
  std::string previous_row;
  for (const Mark& mark : marks) {
    const Location& location = *mark.location;
    if (location.path != *path) out += fmt::format("{}{} {}\n", margin, palette.frame(":::"), place_of(location));
    path = &location.path;
    if (const Location* rule = heading_of(mark, &mark == marks.data() ? nullptr : &mark - 1, rules)) {
      out += row_of(rule->line, excerpt_of(sources, *rule));
    }
    const Excerpt excerpt = excerpt_of(sources, location);
    const std::string row = row_of(location.line, excerpt);
    if (row != previous_row) out += row;
    previous_row = row;
    const std::string underline =
        std::string(std::max<std::size_t>(1, display_width(excerpt.marked)), mark.primary ? '^' : '-') +
        (mark.caption.empty() ? "" : " ") + mark.caption;
    out += fmt::format("{} {}{}\n", bar, std::string(display_width(excerpt.before), ' '),
                       mark.primary ? palette.level(finding.level, underline) : palette.frame(underline));
  }
  if (const std::string further = further_places(finding); !further.empty()) out += bar + " " + further + '\n';
  for (const Remark& remark : remarks_of(finding, sources)) {
    out += fmt::format("{} {} {}: {}\n", margin, palette.frame("="), palette.bold(remark.label), remark.text);
    std::vector<std::string> lines = remark.details;
    lines.insert(lines.begin() + (lines.empty() ? 0 : 1), remark.preview.begin(), remark.preview.end());
    for (const std::string& line : lines) out += fmt::format("{}     {}\n", margin, line);
  }
  return out;
}

}  // namespace ambilint::reports
