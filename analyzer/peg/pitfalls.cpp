#include "analyzer/peg/pitfalls.h"

#include <fmt/core.h>

#include "analyzer/peg/budgets.h"
#include "analyzer/peg/findings/findings.h"

namespace ambilint::peg {
namespace {

/// A grammar with more needs a cache, and more warnings would only bury its other faults.
constexpr std::size_t kMostSlowPlaces = 5;
/// What people nest deeply is short: brackets, calls, signs. Twenty levels of more than this do not happen by chance.
constexpr std::size_t kLongestUsualOpening = 8;

}  // namespace

void check_keywords(const CheckContext& context, const Facts& facts, const std::set<SourceRange>& reported,
                    Culprits& culprits, reports::FileReport& report) {
  automata::Budget budget = context.budget(kStepsForKeywords);
  Model model(facts, budget);
  const Findings findings(facts, context.sources);
  const KeywordFaults found = find_keyword_faults(model, reported, context.budget(kStepsPerSample).left());
  for (const KeywordFault& fault : found.faults) {
    report.findings.push_back(findings.keyword(fault));
    if (fault.guards || fault.keywords.size() == 1)
      culprits.blame(report.findings.back(),
                     facts.program().encode(fault.input.substr(fault.begin, fault.end - fault.begin)));
  }
  if (found.unsettled != kNone)
    report.findings.push_back(findings.unfinished("keyword-boundary", found.unsettled, kOutOfSteps));
  report.steps += budget.used();
}

void check_backtracking(const CheckContext& context, const Facts& facts, Culprits& culprits,
                        reports::FileReport& report) {
  automata::Budget budget = context.budget(kStepsForBacktracking);
  Model model(facts, budget);
  const Findings findings(facts, context.sources);
  Backtrackings found = find_backtracking(model, context.budget(kStepsPerSample).left());
  const auto is_usual = [](const Backtracking& each) {
    return each.closed && each.opening.size() <= kLongestUsualOpening;
  };
  std::ranges::stable_partition(found.causes, &Backtracking::closed);
  std::ranges::stable_partition(found.causes, is_usual);
  std::set<std::string> causes;
  std::map<SourceRange, bool> is_loud;  // by the part that reads again
  const std::size_t first = report.findings.size();
  for (const Backtracking& each : found.causes) {
    reports::Finding finding = findings.backtracking(each);
    if (!causes.insert(finding.causes.front()).second) continue;
    const SourceRange part = facts.program()[each.later].range;
    const bool stands_out = is_loud.empty() || (is_usual(each) && is_loud.size() < kMostSlowPlaces);
    if (!is_loud.try_emplace(part, stands_out).first->second) finding.level = reports::Level::Note;
    culprits.blame(finding, fmt::format("{} {} {}", part.file, part.begin, part.end));
    report.findings.push_back(std::move(finding));
  }
  if (std::ranges::any_of(is_loud, [](const auto& part) { return !part.second; })) {
    report.findings[first].notes.push_back(
        fmt::format("{} places do this; those that need long or unclosed input are notes", is_loud.size()));
  }
  if (found.unsettled != kNone)
    report.findings.push_back(findings.unfinished("exponential-backtracking", found.unsettled, kOutOfSteps));
  report.steps += budget.used();
}

}  // namespace ambilint::peg
