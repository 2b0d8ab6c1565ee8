#include "analyzer/commands/check/comparison.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "analyzer/commands/check/check_run.h"
#include "analyzer/commands/check/old_findings.h"
#include "analyzer/commands/compare/compare.h"

namespace ambilint {

reports::FileReport compare_loaded(const LoadedGrammar& old, const LoadedGrammar& now, const AnalysisRequest& request,
                                   const automata::Deadline* deadline) {
  reports::FileReport compared = compare_grammars({old.read.grammar, old.sources, request.options, deadline},
                                                  {now.read.grammar, now.sources, request.options, deadline});
  reports::FileReport report = blank_report(now.read, request.read.paths.front());
  report.properties = std::move(compared.properties);
  report.steps = compared.steps;
  report.omitted_findings = compared.omitted_findings;

  sort_by_place(compared.findings, report.path);
  std::uint32_t faults = 0;
  for (reports::Finding& finding : compared.findings) {
    if (request.options.unwanted_rules.contains(finding.rule)) continue;
    if (finding.level == reports::Level::Note || faults++ < request.options.max_findings) {
      report.findings.push_back(std::move(finding));
    } else {
      ++report.omitted_findings;
    }
  }
  finish_report(report, now.sources, deadline);
  return report;
}

void add_comparison(const OldFindings& revision, const LoadedGrammar& now, const AnalysisRequest& request,
                    const automata::Deadline* deadline, reports::FileReport& report) {
  const CheckOptions& options = request.options;
  const auto is_wanted = [&](std::string_view rule) { return !options.unwanted_rules.contains(std::string(rule)); };
  const auto is_required = [&](std::string_view name) {
    return options.required_properties.contains(std::string(name));
  };
  if (std::ranges::none_of(kComparisonRules, is_wanted) && std::ranges::none_of(kComparedProperties, is_required))
    return;

  std::string obstacle = obstacle_to_checks(now.read);
  if (obstacle.empty() && !revision.obstacle().empty())
    obstacle = fmt::format("there is no grammar at `{}` to compare with: {}", request.since->name, revision.obstacle());
  const auto was_not_read = [](const Unsupported& part) { return part.what == "an imported rule"; };
  const bool is_unchanged =
      obstacle.empty() && revision.is_same_text() && std::ranges::none_of(now.read.grammar.unsupported, was_not_read);
  if (!obstacle.empty() || is_unchanged) {
    for (const std::string_view name : kComparedProperties) {
      report.properties.push_back({std::string(name),
                                   is_unchanged ? reports::Verdict::Proved : reports::Verdict::Unknown,
                                   is_unchanged ? "same-text" : "none", obstacle});
    }
  } else {
    AnalysisRequest uncapped = request;
    uncapped.options.max_findings = UINT32_MAX;
    reports::FileReport compared = compare_loaded(*revision.grammar(), now, uncapped, deadline);
    for (reports::Finding& finding : compared.findings) {
      finding.level = reports::Level::Note;
      report.findings.push_back(std::move(finding));
    }
    sort_by_place(report.findings, report.path);
    report.properties.insert(report.properties.end(), compared.properties.begin(), compared.properties.end());
    report.sources.merge(compared.sources);
    report.steps += compared.steps;
    report.timed_out = report.timed_out || compared.timed_out;
  }
  std::ranges::stable_sort(report.properties, {}, &reports::Property::name);
}

}  // namespace ambilint
