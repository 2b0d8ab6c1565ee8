#include "analyzer/cli/reporting.h"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/cli/commands.h"
#include "analyzer/cli/log.h"
#include "analyzer/cli/paths.h"
#include "analyzer/cli/statistics.h"
#include "analyzer/cli/streams.h"
#include "reports/wording.h"

namespace ambilint::cli {

bool meets_requirements(const reports::FileReport& report, const Settings& settings) {
  bool met = true;
  for (const std::string& name : settings.require) {
    const auto property = std::ranges::find(report.properties, name, &reports::Property::name);
    const bool applies = property != report.properties.end();
    if (applies && property->verdict == reports::Verdict::Proved) continue;
    log_error(fmt::format("{}: `{}` is required, but {}", report.path, name,
                          applies ? fmt::format("it is {}", reports::name_of(property->verdict))
                                  : "this kind of grammar has no such property"));
    met = false;
  }
  return met;
}

bool passes(const reports::FileReport& report, const Settings& settings, std::set<std::string>& chosen_rules) {
  if (settings.select) chosen_rules.insert(settings.select->begin(), settings.select->end());
  for (const std::string_view rule : kComparisonRules) chosen_rules.emplace(rule);
  bool passed = true;
  for (const reports::Finding& finding : report.findings) {
    if (!settings.fail_on || finding.level < *settings.fail_on) continue;
    passed = false;
    if (finding.level == reports::Level::Note) chosen_rules.insert(finding.rule);  // what fails must be seen
  }
  return passed;
}

std::string publish(const reports::RunReport& run, const Settings& settings, const std::set<std::string>& chosen_rules,
                    int descriptor) {
  const std::string here = absolute_path(".");
  reports::RenderOptions options = {.quiet = settings.quiet, .verbose = settings.verbose, .chosen_rules = chosen_rules};
  options.repository_path = [root = nearest_folder_with(".git", here).value_or(here)](const std::string& path) {
    return path_within(path, root).value_or(absolute_path(path));
  };
  if (!settings.output.empty()) {
    for (const reports::FileReport& file : run.files) {
      for (const auto& [path, text] : file.sources) refuse_to_overwrite(settings.output, path);
    }
    replace_file(settings.output, reports::render(settings.format, run, options));
  }
  options.color = uses_color(settings.color, descriptor);
  const std::string format = settings.output.empty() ? settings.format : "text";
  if (!settings.statistics) return reports::render(format, run, options);
  if (format == "text" || format == "concise")
    return statistics_of(run) + (settings.quiet ? "" : reports::run_summary(run, true));
  write_to_stderr(statistics_of(run));
  return reports::render(format, run, options);
}

}  // namespace ambilint::cli
