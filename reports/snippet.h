// Lines of a file with ranges underlined, as a compiler prints them.
#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reports/report.h"

namespace ambilint::reports {

/// Terminal colours, or none.
class Palette {
 public:
  explicit Palette(bool enabled) : enabled_(enabled) {}

  [[nodiscard]] std::string bold(std::string_view text) const { return paint("1", text); }
  [[nodiscard]] std::string frame(std::string_view text) const { return paint("1;34", text); }
  [[nodiscard]] std::string level(Level level, std::string_view text) const;
  [[nodiscard]] std::string verdict(Verdict verdict, std::string_view text) const;

 private:
  [[nodiscard]] std::string paint(std::string_view code, std::string_view text) const;

  bool enabled_;
};

[[nodiscard]] std::vector<std::string_view> lines_of(std::string_view text);

/// The lines of each file, by path.
using SourceLines = std::map<std::string, std::vector<std::string_view>>;
[[nodiscard]] SourceLines source_lines_of(const FileReport& file);

/// A place that a finding points at, with its printable caption.
struct Mark {
  const Location* location;
  std::string caption;
  bool primary;
};
/// The first few. The finding's own file comes first, and each file's marks are in order.
[[nodiscard]] std::vector<Mark> marks_of(const Finding& finding);
/// Where the rest are, in words; empty if there are none.
[[nodiscard]] std::string further_places(const Finding& finding);
/// The rule that `mark` lies in, if its name stands on an earlier line that `previous` does not show already.
[[nodiscard]] const Location* heading_of(const Mark& mark, const Mark* previous, std::span<const Location> rules);

/// The first line of a range, printable, and cut if it is long.
struct Excerpt {
  std::string before;
  std::string marked;
  std::string after;
};
[[nodiscard]] Excerpt excerpt_of(const SourceLines& sources, const Location& location);

/// The message, the place, the underlined source and the remarks. `rules` are `FileReport::rules`.
[[nodiscard]] std::string finding_text(const Finding& finding, const SourceLines& sources, const Palette& palette,
                                       std::span<const Location> rules = {});

}  // namespace ambilint::reports
