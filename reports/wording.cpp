#include "reports/wording.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <map>

#include "reports/edit_preview.h"
#include "reports/printable.h"
#include "reports/tree_text.h"

namespace ambilint::reports {
namespace {

constexpr std::size_t kLongestExample = 1000;
constexpr std::size_t kShortExample = 120;
/// Past this width, advice goes under a reading and not beside it.
constexpr std::size_t kWidestColumn = 64;
constexpr std::size_t kWidestLine = 87;

/// FNV-1a, since a fingerprint must be the same in every build.
std::uint64_t stable_hash(std::string_view text) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  return hash;
}

std::string spelling_advice(const Reading& reading) {
  if (reading.spelling) return "write " + abridged(visible_input(*reading.spelling), kLongestExample);
  return std::string(reading.unwritable ? kUnwritable : "");
}

}  // namespace

std::string_view name_of(Level level) {
  return level == Level::Error ? "error" : level == Level::Warning ? "warning" : "note";
}

std::string_view name_of(Verdict verdict) {
  return verdict == Verdict::Proved ? "proved" : verdict == Verdict::Refuted ? "refuted" : "unknown";
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : noun.ends_with('x') ? "es" : "s");
}

std::string finding_counts(std::span<const FileReport> files) {
  std::string text;
  std::size_t faults = 0;
  for (const Level level : {Level::Error, Level::Warning, Level::Note}) {
    std::size_t count = 0;
    for (const FileReport& file : files) count += std::ranges::count(file.findings, level, &Finding::level);
    if (count > 0) text += (text.empty() ? "" : ", ") + counted(count, name_of(level));
    if (level != Level::Note) faults += count;
  }
  std::size_t omitted = 0;
  for (const FileReport& file : files) omitted += file.omitted_findings;
  if (text.empty()) text = "no findings";
  return omitted == 0 ? text : fmt::format("{} shown, of {} errors and warnings found", text, faults + omitted);
}

std::string finding_counts(const FileReport& file) { return finding_counts(std::span(&file, 1)); }

std::string place_of(const Location& location) {
  return fmt::format("{}:{}:{}", printable(location.path), location.line, location.column);
}

bool tells_of_spellings(const Finding& finding) {
  const auto is_spelled = [](const Reading& reading) { return reading.spelling.has_value(); };
  return finding.rule != "ambiguity" || std::ranges::any_of(finding.witness->readings, is_spelled);
}

std::vector<std::string> reading_lines(const std::vector<Reading>& readings, bool over_characters, ReadingStyle style) {
  const TreeComparison comparison(readings, over_characters);
  std::vector<std::string> forms = comparison.forms();
  const std::vector<std::string> marks = difference_marks(forms);
  const std::vector<std::string> bare = forms;
  for (std::size_t i = 0; style.numbered && i < forms.size(); ++i)
    forms[i].insert(0, readings[i].title.empty() ? fmt::format("reading {}: ", i + 1) : readings[i].title + ": ");
  std::size_t column = 0;
  for (const std::string& form : forms) column = std::max(column, display_width(form));

  std::vector<std::string> lines;
  if (comparison.has_context()) {
    lines.push_back(fmt::format("the readings differ in `{}`:", comparison.differing_text()));
  }
  for (std::size_t i = 0; i < forms.size(); ++i) {
    const std::string advice = style.with_spellings ? spelling_advice(readings[i]) : "";
    const bool beside = !advice.empty() && column <= kWidestColumn && column + display_width(advice) <= kWidestLine;
    lines.push_back(beside ? fmt::format("{:{}}   {}", forms[i], column, advice) : forms[i]);
    if (!marks.empty()) lines.push_back(std::string(display_width(forms[i]) - display_width(bare[i]), ' ') + marks[i]);
    if (!advice.empty() && !beside) lines.push_back("    " + advice);
  }
  return lines;
}

std::string choice_text(const Choice& choice, bool numbered) {
  if (!choice.chosen) return choice.parser + " rejects this input";
  if (numbered) return fmt::format("{} takes reading {}", choice.parser, *choice.chosen + 1);
  return fmt::format("{} takes the {} reading", choice.parser,
                     *choice.chosen == 0   ? "first"
                     : *choice.chosen == 1 ? "second"
                                           : "last");
}

Remark example_remark(const Finding& finding) {
  const Witness& witness = *finding.witness;
  // Captions name the readings by number, unless they speak of the one that cannot be written.
  const ReadingStyle style = {.with_spellings = tells_of_spellings(finding),
                              .numbered = witness.readings.size() > 1 && finding.rule != "unresolvable-ambiguity"};
  std::vector<std::string> details = reading_lines(witness.readings, !witness.tokens, style);
  if (witness.choice) details.push_back(choice_text(*witness.choice, style.numbered));
  return {.label = witness.start.empty() ? "example" : fmt::format("example, from `{}`", printable(witness.start)),
          .text = abridged(visible_input(witness.text), kLongestExample),
          .details = std::move(details)};
}

std::vector<Remark> advice_remarks(const Finding& finding, const SourceLines& sources) {
  std::vector<Remark> remarks;
  remarks.reserve(finding.notes.size() + finding.fixes.size() + finding.help.size());
  for (const std::string& note : finding.notes) remarks.push_back({"note", printable(note)});
  Remark choices = {"help", "the choice is yours, so `--fix` makes none of these edits:"};
  for (const Fix& fix : finding.fixes) {
    if (fix.authors_choice) {
      if (choices.details.empty()) choices.preview = preview_of(fix, sources);
      choices.details.push_back(printable(fix.description));
    } else {
      remarks.push_back({"help", printable(fix.description), {}, preview_of(fix, sources)});
    }
  }
  const bool is_shown = !choices.preview.empty() || choices.details.size() > 1;
  if (!choices.details.empty()) remarks.push_back(std::move(choices));
  // General advice adds nothing to an edit that is known to work.
  if (is_shown || !std::ranges::all_of(finding.fixes, &Fix::authors_choice)) return remarks;
  for (const std::string& help : finding.help) remarks.push_back({"help", printable(help)});
  return remarks;
}

std::vector<Remark> remarks_of(const Finding& finding, const SourceLines& sources) {
  std::vector<Remark> remarks = advice_remarks(finding, sources);
  if (finding.witness) remarks.insert(remarks.begin(), example_remark(finding));
  return remarks;
}

std::string message_with_example(const Finding& finding) {
  if (!finding.witness) return printable(finding.message);
  return printable(finding.message) + "; example: " + abridged(visible_input(finding.witness->text), kShortExample);
}

std::string full_message(const Finding& finding) {
  std::string text = printable(finding.message);
  for (const Remark& remark : remarks_of(finding)) {
    text += fmt::format("\n{}: {}", remark.label, remark.text);
    for (const std::string& detail : remark.details) text += "\n    " + detail;
  }
  return text;
}

std::vector<std::string> fingerprints_of(const FileReport& file, const RenderOptions& options) {
  const std::string path = options.repository_path(file.path);
  std::map<std::string, int> occurrences;
  std::vector<std::string> fingerprints;
  for (const Finding& finding : file.findings) {
    const std::string& cause = finding.causes.empty() ? finding.message : finding.causes.front();
    const std::string key = fmt::format("{}\n{}\n{}\n", path, finding.rule, cause);
    fingerprints.push_back(fmt::format("{:016x}", stable_hash(key + std::to_string(occurrences[key]++))));
  }
  return fingerprints;
}

}  // namespace ambilint::reports
