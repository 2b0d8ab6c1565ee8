// The two formats for a terminal: `text`, with the source and the readings, and `concise`, with one line a finding.
#include <fmt/core.h>

#include <algorithm>

#include "reports/printable.h"
#include "reports/render.h"
#include "reports/snippet.h"
#include "reports/wording.h"

namespace ambilint::reports {
namespace {

std::string file_summary(const FileReport& file, const Palette& palette) {
  std::string verdicts;
  for (const Property& property : file.properties) {
    verdicts += fmt::format("{}{}: {}", verdicts.empty() ? "" : ", ", property.name,
                            palette.verdict(property.verdict, name_of(property.verdict)));
  }
  std::string counts = finding_counts(file);
  if (file.findings.empty() && !verdicts.empty()) counts.front() = 'N';
  return fmt::format("{}: {}{}{}.{}\n", palette.bold(printable(file.path)), verdicts, verdicts.empty() ? "" : ". ",
                     counts, file.timed_out ? " The time limit cut the analysis short." : "");
}

std::string reasons_for_doubt(const FileReport& file) {
  std::string out;
  for (const Property& property : file.properties) {
    if (property.verdict != Verdict::Unknown || property.reason.empty()) continue;
    out += fmt::format("  {} is unknown: {}\n", property.name, printable(property.reason));
  }
  return out;
}

/// Where to learn more than the report has shown.
std::string pointers(const RunReport& run, const RenderOptions& options) {
  const Finding* shown = nullptr;
  bool hides_notes = false;
  for (const FileReport& file : run.files) {
    for (const Finding& finding : file.findings) {
      if (!options.prints(finding)) hides_notes = true;
      if (options.prints(finding) && (shown == nullptr || shown->level < finding.level)) shown = &finding;
    }
  }
  std::string out = shown == nullptr ? "" : fmt::format("`ambilint explain {}` says more.", shown->rule);
  if (hides_notes) out += (out.empty() ? "" : " ") + std::string("`-v` prints the notes.");
  return out.empty() ? "" : out + '\n';
}

}  // namespace

std::string run_summary(const RunReport& run, bool even_for_one) {
  std::string out;
  if (run.files.size() > 1 || even_for_one) {
    const auto with_findings = std::ranges::count_if(run.files, [](const FileReport& file) {
      return std::ranges::any_of(file.findings, [](const Finding& finding) { return finding.level != Level::Note; });
    });
    const std::string totals = finding_counts(run.files);
    out += fmt::format("Checked {}, {} with errors or warnings.{}\n", counted(run.files.size(), "grammar"),
                       with_findings, totals == "no findings" ? "" : fmt::format(" In all: {}.", totals));
  }
  if (run.hidden_by_baseline > 0)
    out += fmt::format("The baseline hides {}.\n", counted(run.hidden_by_baseline, "finding"));
  if (run.hidden_by_revision > 0) {
    out += fmt::format("Not shown: {} that `{}` has too.\n", counted(run.hidden_by_revision, "finding"),
                       printable(run.revision));
  }
  return out;
}

std::string render_text(const RunReport& run, const RenderOptions& options) {
  const Palette palette(options.color);
  std::string out;
  for (const FileReport& file : run.files) {
    const SourceLines sources = source_lines_of(file);
    for (const Finding& finding : file.findings) {
      if (!options.prints(finding)) continue;
      if (!out.empty() && !out.ends_with("\n\n")) out += '\n';
      out += finding_text(finding, sources, palette, file.rules) + '\n';
    }
    if (!options.quiet) out += file_summary(file, palette) + reasons_for_doubt(file);
  }
  return options.quiet ? out : out + run_summary(run) + pointers(run, options);
}

std::string render_concise(const RunReport& run, const RenderOptions& options) {
  const Palette palette(options.color);
  std::string out;
  for (const FileReport& file : run.files) {
    for (const Finding& finding : file.findings) {
      if (!options.prints(finding)) continue;
      const std::string tag = fmt::format("{}[{}]", name_of(finding.level), finding.rule);
      out += fmt::format("{}: {}: {}\n", place_of(finding.location), palette.level(finding.level, tag),
                         message_with_example(finding));
    }
    if (!options.quiet) out += file_summary(file, palette);
  }
  return options.quiet ? out : out + run_summary(run);
}

}  // namespace ambilint::reports
