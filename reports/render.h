// Reports as text, in each format. Whatever a grammar holds stays text in all of them.
#pragma once

#include <cstddef>
#include <functional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "reports/report.h"

namespace ambilint::reports {

/// A file that could not be checked at all.
struct Failure {
  std::string path;
  std::string message;
};

struct RunReport {
  std::vector<FileReport> files;
  std::vector<Failure> failures;
  std::size_t hidden_by_baseline = 0;
  std::string revision;  ///< of `--since`
  std::size_t hidden_by_revision = 0;
};

struct RenderOptions {
  bool color = false;
  bool quiet = false;                  ///< findings alone, with no summaries
  bool verbose = false;                ///< every note is printed
  std::set<std::string> chosen_rules;  ///< their notes are printed
  /// A path as review tools want it: relative to the repository's root.
  std::function<std::string(const std::string&)> repository_path = [](const std::string& path) { return path; };

  [[nodiscard]] bool prints(const Finding& finding) const {
    return finding.level != Level::Note || verbose || chosen_rules.contains(finding.rule);
  }
};

using Renderer = std::string(const RunReport& run, const RenderOptions& options);

Renderer render_text;
Renderer render_concise;
Renderer render_json;
Renderer render_sarif;
Renderer render_github;
Renderer render_gitlab;
Renderer render_html;

/// The totals, and what is hidden. Those of one grammar stand in its own summary, and here only `even_for_one`.
[[nodiscard]] std::string run_summary(const RunReport& run, bool even_for_one = false);

[[nodiscard]] std::vector<std::string_view> format_names();
/// Throws `std::invalid_argument` if `format` is not among `format_names`.
[[nodiscard]] std::string render(std::string_view format, const RunReport& run, const RenderOptions& options);

/// What `ambilint parse` made of `input`.
[[nodiscard]] std::string render_parse_text(const ParseReport& report, std::string_view input, bool over_characters,
                                            bool color);
[[nodiscard]] std::string render_parse_json(const ParseReport& report);

}  // namespace ambilint::reports
