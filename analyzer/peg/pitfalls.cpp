#include "analyzer/peg/pitfalls.h"

#include <fmt/core.h>

#include "analyzer/peg/budgets.h"
#include "analyzer/peg/findings/findings.h"

namespace ambilint::peg {
namespace {

/// A grammar with more needs a cache, and more warnings would only bury its other faults.
constexpr std::size_t kMostSlowPlaces = 5;

}  // namespace

void check_keywords(const CheckContext& context, const Facts& facts, const std::set<SourceRange>& reported,
                    reports::FileReport& report) {
  automata::Budget budget = context.budget(kStepsForKeywords);
  Model model(facts, budget);
  const Findings findings(facts, context.sources);
  const KeywordFaults found = find_keyword_faults(model, reported, context.budget(kStepsPerSample).left());
  for (const KeywordFault& fault : found.faults) report.findings.push_back(findings.keyword(fault));
  if (found.unsettled != kNone)
    report.findings.push_back(findings.unfinished("keyword-boundary", found.unsettled, kOutOfSteps));
  report.steps += budget.used();
}

void check_backtracking(const CheckContext& context, const Facts& facts, reports::FileReport& report) {
  automata::Budget budget = context.budget(kStepsForBacktracking);
  Model model(facts, budget);
  const Findings findings(facts, context.sources);
  Backtrackings found = find_backtracking(model, context.budget(kStepsPerSample).left());
  std::ranges::stable_partition(found.causes, &Backtracking::closed);
  std::set<std::string> causes;
  const std::size_t first = report.findings.size();
  for (const Backtracking& each : found.causes) {
    reports::Finding finding = findings.backtracking(each);
    if (!causes.insert(finding.causes.front()).second) continue;
    if (causes.size() > kMostSlowPlaces) finding.level = reports::Level::Note;
    report.findings.push_back(std::move(finding));
  }
  if (causes.size() > kMostSlowPlaces) {
    report.findings[first].notes.push_back(
        fmt::format("{} places do this; those that need the longest or unclosed input are notes", causes.size()));
  }
  if (found.unsettled != kNone)
    report.findings.push_back(findings.unfinished("exponential-backtracking", found.unsettled, kOutOfSteps));
  report.steps += budget.used();
}

}  // namespace ambilint::peg
