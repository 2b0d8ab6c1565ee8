// What `ambilint parse` prints: the tree, the syntax error, or each ambiguous place with its readings.
#include <fmt/format.h>

#include <algorithm>

#include "reports/printable.h"
#include "reports/render.h"
#include "reports/snippet.h"
#include "reports/tree_text.h"
#include "reports/wording.h"

namespace ambilint::reports {
namespace {

std::string cause_text(const Related& cause) { return fmt::format("{} ({})", cause.message, place_of(cause.location)); }

/// What the generated parser does, where that is news.
std::string choice_lines(const ParseReport& report, bool over_characters) {
  if (!report.choice || (report.choice->chosen && report.readings.size() == 1)) return "";
  std::string out = choice_text(*report.choice, true);
  if (!report.choice->chosen) return out + (report.cause ? ": " + printable(cause_text(*report.cause)) : "") + ".\n";
  if (report.places.empty()) return out + ".\n";
  // The places list their own readings, so a number would point at the wrong one.
  return report.choice->parser + " builds this tree:\n" +
         tree_outline(report.readings[*report.choice->chosen].tree, over_characters);
}

std::string syntax_error_text(const ParseReport& report, std::string_view input, const Palette& palette) {
  Finding finding = {.rule = "syntax-error", .message = report.error, .location = report.error_location};
  if (!report.expected.empty()) finding.notes.push_back(fmt::format("expected {}", fmt::join(report.expected, ", ")));
  if (report.cause) finding.notes.push_back(cause_text(*report.cause));
  return finding_text(finding, {{finding.location.path, lines_of(input)}}, palette);
}

std::string indented_readings(const std::vector<Reading>& readings, bool over_characters) {
  const bool spelled =
      std::ranges::any_of(readings, [](const Reading& reading) { return reading.spelling.has_value(); });
  std::string out;
  for (const std::string& line : reading_lines(readings, over_characters, {.with_spellings = spelled}))
    out += "       " + line + '\n';
  return out;
}

/// What lies below the outermost node is still open, so no tree is drawn for it.
std::string outermost_nodes(const std::vector<Reading>& readings, bool over_characters) {
  std::string out;
  for (const Reading& reading : readings) {
    const TreeShape shape(reading.tree);
    std::vector<std::string> parts;
    for (const std::size_t child : shape.children(0)) {
      const std::string text = shape.text(child, over_characters);
      parts.push_back(is_token(shape.node(child)) ? text : fmt::format("{}⟨{}⟩", shape.node(child).rule, text));
    }
    const std::string how = reading.spelling ? "write " + *reading.spelling : fmt::to_string(fmt::join(parts, " "));
    out += "       " + printable(shape.node(0).label + ": " + how) + '\n';
  }
  return out;
}

std::string readings_text(const ParseReport& report, std::string_view input, bool over_characters,
                          const Palette& palette) {
  if (report.readings.size() == 1) return tree_outline(report.readings.front().tree, over_characters);
  if (report.places.empty()) return "The input is ambiguous:\n" + indented_readings(report.readings, over_characters);

  const SourceLines sources = {{report.places.front().location.path, lines_of(input)}};
  std::string out;
  for (const AmbiguousPlace& place : report.places) {
    const Finding finding = {
        .rule = "ambiguity",
        .message = place.partial ? "this has too many readings to list; each of these settles only its outermost node"
                                 : fmt::format("this can be read in {} ways", place.readings.size()),
        .location = place.location};
    out += finding_text(finding, sources, palette);
    out += (place.partial ? outermost_nodes : indented_readings)(place.readings, over_characters) + '\n';
  }
  return out + fmt::format("The input is ambiguous in {}.\n", counted(report.places.size(), "place"));
}

}  // namespace

std::string render_parse_text(const ParseReport& report, std::string_view input, bool over_characters, bool color) {
  const Palette palette(color);
  if (!report.accepted) return syntax_error_text(report, input, palette);
  return readings_text(report, input, over_characters, palette) + choice_lines(report, over_characters);
}

}  // namespace ambilint::reports
