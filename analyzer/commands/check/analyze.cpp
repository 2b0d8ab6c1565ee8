#include "analyzer/commands/check/analyze.h"

#include <algorithm>
#include <utility>

#include "analyzer/commands/budgets.h"
#include "analyzer/commands/check/check_run.h"
#include "analyzer/commands/check/comparison.h"
#include "analyzer/commands/check/fix_trials.h"
#include "analyzer/commands/check/old_findings.h"

namespace ambilint {
namespace {

using reports::Finding;
using reports::Fix;
using reports::Level;

/// The older versions that a request names.
struct History {
  History(const AnalysisRequest& request, const automata::Deadline* deadline) {
    if (request.baseline) baseline.emplace(*request.baseline, request, deadline);
    if (request.since) revision.emplace(*request.since, request, deadline);
  }

  /// Returns the known causes, which a check must not merge with new ones.
  std::set<std::string> turn_to(const std::shared_ptr<const LoadedGrammar>& now) {
    std::set<std::string> known;
    for (std::optional<OldFindings>* old : {&baseline, &revision}) {
      if (!*old) continue;
      (*old)->turn_to(now);
      for (const auto& [rule, causes] : (*old)->causes()) known.insert(causes.begin(), causes.end());
    }
    return known;
  }

  std::optional<OldFindings> baseline;
  std::optional<OldFindings> revision;
};

/// Splits a run's findings into those to report and those that are known already.
Analysis sift(const CheckRun& run, const AnalysisRequest& request, const History& history) {
  Analysis analysis = {.report = run.report, .complete = run.complete};
  std::vector<Finding> findings = std::exchange(analysis.report.findings, {});
  const auto is_unwanted = [&](const Finding& finding) {
    return request.options.unwanted_rules.contains(finding.rule);
  };
  const std::vector<Finding> unused = apply_suppressions(run.suppressions, request.options.unwanted_rules, findings);
  if (run.complete) findings.insert(findings.end(), unused.begin(), unused.end());
  std::erase_if(findings, is_unwanted);
  sort_by_place(findings, run.report.path);

  std::uint32_t faults = 0;
  for (Finding& finding : findings) {
    const bool is_recorded = history.baseline && history.baseline->holds(finding);
    if (is_recorded || (request.records_all && can_be_recorded(finding))) {
      analysis.differs_from_baseline = analysis.differs_from_baseline || !is_recorded;
      analysis.known.push_back(std::move(finding));
    } else if (history.revision && history.revision->holds(finding)) {
      ++analysis.old_findings;
    } else if (finding.level == Level::Note || faults++ < request.options.max_findings) {
      analysis.report.findings.push_back(std::move(finding));
    } else {
      ++analysis.report.omitted_findings;
    }
  }
  return analysis;
}

/// Keeps the first fix that holds, or else every choice of the author's that does.
void verify_fixes_of(Finding& finding, FixTrials& trials, double allowance) {
  std::vector<Fix> proposed = std::exchange(finding.fixes, {});
  std::ranges::stable_partition(proposed, [](const Fix& fix) { return !fix.authors_choice; });
  // Choices are listed whole or not at all, or the list would favour the first.
  const auto choices = static_cast<std::size_t>(std::ranges::count_if(proposed, &Fix::authors_choice));
  bool affords_choices = false;
  for (const Fix& fix : proposed) {
    if (!affords_choices && static_cast<double>(trials.spent_after(fix.authors_choice ? choices : 1)) > allowance) {
      // `--diff` makes no choice for the author, and to take input from one alternative for another mostly is one.
      const bool rereads =
          finding.rule == "unreachable-alternative" && finding.witness && finding.witness->lost == false;
      if (finding.level != Level::Note && !fix.authors_choice && !rereads && finding.fixes.empty())
        finding.help.emplace_back("a fix may exist; `--diff` tries it");
      return;
    }
    affords_choices = fix.authors_choice;
    std::optional<Trial> trial = trials.attempt(finding, fix);
    if (!trial) continue;
    if (!trial->fix.authors_choice) {
      finding.fixes = {std::move(trial->fix)};
      return;
    }
    finding.fixes.push_back(std::move(trial->fix));
  }
}

void verify_fixes(std::vector<Finding>& findings, const CheckRun& run, FixTrials& trials,
                  const AnalysisRequest& request) {
  const std::uint64_t earned = std::max(run.cost, kFixAllowancePerProduction * run.report.productions);
  const double for_faults = std::clamp(static_cast<double>(earned), kLeastFixAllowance, kMostFixAllowance);
  for (const Level level : {Level::Error, Level::Warning, Level::Note}) {
    double allowance = (level == Level::Note ? kNoteFixAllowance : for_faults) * request.options.effort;
    if (request.fix_verification == FixVerification::All && level != Level::Note) allowance = 1e300;
    for (Finding& finding : findings) {
      if (request.fix_verification == FixVerification::None) finding.fixes.clear();
      if (finding.level == level) verify_fixes_of(finding, trials, allowance);
    }
  }
}

/// The first fix that holds, of the first finding that has one and is not in `tried`.
std::optional<Trial> next_fix(std::vector<Finding> findings, FixTrials& trials, const std::set<std::string>& note_rules,
                              std::set<std::string>& tried, Mended& mended) {
  for (Finding& finding : findings) {
    if (finding.level == Level::Note && !note_rules.contains(finding.rule)) continue;
    if (!tried.insert(finding.rule + ' ' + finding.causes.front()).second) continue;
    for (const Fix& fix : finding.fixes) {
      if (fix.authors_choice) continue;
      if (std::optional<Trial> trial = trials.attempt(finding, fix); trial && !trial->fix.authors_choice) {
        finding.fixes = {trial->fix};
        mended.findings.push_back(std::move(finding));
        return trial;
      }
    }
  }
  return std::nullopt;
}

}  // namespace

Analysis run_analysis(const AnalysisRequest& given) {
  const TimeLimit time_limit(given.timeout_seconds);
  const auto loaded = std::make_shared<const LoadedGrammar>(given);
  History history(given, time_limit.deadline());
  AnalysisRequest request = given;
  request.options.known_causes.merge(history.turn_to(loaded));
  const CheckRun run = run_checks(request, loaded, time_limit.deadline());
  Analysis analysis = sift(run, request, history);
  if (history.baseline) analysis.recorded = history.baseline->causes();
  FixTrials trials(request, run, time_limit.deadline());
  verify_fixes(analysis.report.findings, run, trials, request);
  if (history.revision) add_comparison(*history.revision, *loaded, request, time_limit.deadline(), analysis.report);
  return analysis;
}

reports::FileReport analyze(const AnalysisRequest& request) { return run_analysis(request).report; }

Mended mend(const AnalysisRequest& request, const std::set<std::string>& note_rules) {
  const TimeLimit time_limit(request.timeout_seconds);
  AnalysisRequest current = request;
  current.options.max_findings = UINT32_MAX;
  const auto loaded = std::make_shared<const LoadedGrammar>(request);
  History history(request, time_limit.deadline());
  current.options.known_causes.merge(history.turn_to(loaded));
  CheckRun run = run_checks(unrestricted(current), loaded, time_limit.deadline());
  Mended mended;
  // A fix that failed may hold once another is made, so the rounds go on while there is progress. No fix adds an error
  // or a warning, but it may add a note, and so each finding is mended once at most.
  std::set<std::string> done;
  for (std::size_t mended_before = SIZE_MAX; mended_before != mended.findings.size();) {
    mended_before = mended.findings.size();
    std::set<std::string> tried = done;
    while (true) {
      FixTrials trials(unrestricted(current), run, time_limit.deadline());
      std::optional<Trial> trial =
          next_fix(sift(run, current, history).report.findings, trials, note_rules, tried, mended);
      if (!trial) break;
      done.insert(mended.findings.back().rule + ' ' + mended.findings.back().causes.front());
      for (const auto& [path, bytes] : trial->edited) {
        mended.before.emplace(path, run.saved_bytes.at(path));
        current.overlay[path] = mended.after[path] = bytes;
      }
      run = std::move(trial->run);
      current.options.known_causes.merge(history.turn_to(run.loaded));
    }
  }
  return mended;
}

}  // namespace ambilint
