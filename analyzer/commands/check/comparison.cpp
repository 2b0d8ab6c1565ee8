#include "analyzer/commands/check/comparison.h"

#include <utility>

#include "analyzer/commands/check/check_run.h"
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

}  // namespace ambilint
