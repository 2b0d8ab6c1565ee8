// `ambilint check`: find the grammars, fix them if asked, analyse them, report, and settle the exit status.
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

#include "analyzer/cli/baseline.h"
#include "analyzer/cli/commands.h"
#include "analyzer/cli/fixing.h"
#include "analyzer/cli/log.h"
#include "analyzer/cli/paths.h"
#include "analyzer/cli/reporting.h"
#include "analyzer/cli/shared_findings.h"
#include "analyzer/cli/since.h"
#include "analyzer/cli/streams.h"
#include "analyzer/source/source.h"
#include "reports/wording.h"

namespace ambilint::cli {
namespace {

using reports::FileReport;
using reports::Finding;

/// The deepest folder that holds all of `paths`. Its configuration has the options that hold for the whole run.
std::string common_folder(const Values& paths) {
  std::string folder = absolute_path(paths.front());
  if (!is_folder(folder)) folder = folder_of(folder);
  for (const std::string& path : paths) {
    while (!path_within(path, folder)) folder = folder_of(folder);
  }
  return folder;
}

bool is_compared(const std::string& property) { return std::ranges::count(kComparedProperties, property) > 0; }

class Check {
 public:
  explicit Check(const Invocation& invocation) : flags_(invocation.flags), paths_(invocation.operands) {
    if (paths_.empty()) paths_ = {"."};
    Values named = paths_;
    std::ranges::replace(named, std::string("-"), invocation.settings().stdin_filename);
    cli::apply(configurations_.in_folder(common_folder(named)).assignments, settings_);
    cli::apply(flags_, settings_);
    set_log_level(settings_.verbose, settings_.quiet);
    const std::set<std::string> required = invocation.settings().require;
    const auto compared = std::ranges::find_if(required, is_compared);
    if (compared != required.end() && settings_.since.empty())
      throw JobError(fmt::format("`{}` is about a change; say since when, with `--since REV`", *compared));
    if (!settings_.since.empty() && !settings_.update_baseline) since_.emplace(run_.revision = settings_.since);
    standard_input_ = read_standard_input(paths_, settings_);
    workers_ = {.threads = threads_for(settings_),
                .shows_progress = is_terminal(STDERR_FILENO) && !settings_.verbose && !settings_.quiet};
  }

  int run() {
    Discovery discovery(configurations_, flags_, standard_input_);
    jobs_ = discovery.jobs(paths_, settings_, workers_);
    run_.failures = discovery.failures();
    if (jobs_.empty() && !settings_.changed) log_note("note: found no grammar to check");
    for (Job& job : jobs_) {
      names_.push_back(job.paths.front());
      requests_.push_back(request_of(job));
      // With no older version, there is nothing that a change could have broken.
      if (!requests_.back().since) std::erase_if(job.settings.require, is_compared);
    }
    if (settings_.fix || settings_.diff) fix();
    const bool passed = analyse();
    for (const reports::Failure& failure : run_.failures) {
      log_error(failure.message.find(failure.path) == std::string::npos ? failure.path + ": " + failure.message
                                                                        : failure.message);
    }
    report();
    if (settings_.update_baseline) save_baselines();
    return !run_.failures.empty() ? kJobFailed : passed ? kPassed : kFindings;
  }

 private:
  [[nodiscard]] bool writes_fixes() const { return settings_.fix && !settings_.diff; }

  Baseline* baseline_of(const Job& job) {
    const std::string& path = job.settings.baseline;
    if (path.empty()) return nullptr;
    refuse_to_overwrite(settings_.output, path);
    return &baselines_.try_emplace(absolute_path(path), path, settings_.update_baseline).first->second;
  }

  AnalysisRequest request_of(const Job& job) {
    for (const std::string& path : job.paths) refuse_to_overwrite(settings_.output, path);
    AnalysisRequest request = request_for(job.paths, job.settings);
    request.overlay = standard_input_;
    request.options.jobs = std::max<std::size_t>(1, workers_.threads / jobs_.size());
    if (since_) request.since = since_->past_of(job, standard_input_);
    if (since_ && !request.since)
      log_note(fmt::format("note: {} is new since `{}`", job.paths.front(), settings_.since));
    if (const Baseline* baseline = baseline_of(job)) {
      baseline->hide_recorded(job, request);
    } else if (settings_.update_baseline) {
      throw JobError(fmt::format("no baseline is named for {}: give `--baseline FILE`, or set `baseline` in {}",
                                 job.paths.front(), kConfigurationName));
    }
    return request;
  }

  void fix() {
    // A grammar that fails here fails again when it is analysed, and is reported then.
    const Workers one_by_one = {.shows_progress = workers_.shows_progress};
    std::ignore =
        one_by_one.for_each("fixing", names_, [&](std::size_t i) { fixes_.mend_grammar(jobs_[i], requests_[i]); });
    for (AnalysisRequest& request : requests_) request.fix_verification = FixVerification::All;
    if (!writes_fixes()) return;
    const std::size_t failures = run_.failures.size();
    fixes_.write(standard_input_, run_.failures);
    if (run_.failures.size() == failures) fixes_.log("fixed");
    Sources fixed(fixes_.over(standard_input_));
    for (auto& [path, bytes] : standard_input_) bytes = fixed.file(fixed.load(path)).bytes;
    for (AnalysisRequest& request : requests_) request.overlay = standard_input_;
  }

  /// Fills in the report, and says whether it passes.
  bool analyse() {
    for (AnalysisRequest& request : requests_) request.records_all = settings_.update_baseline;
    std::vector<Analysis> analyses(jobs_.size());
    const Values errors =
        workers_.for_each("checking", names_, [&](std::size_t i) { analyses[i] = run_analysis(requests_[i]); });
    bool passed = true;
    std::vector<const Settings*> settings_of_file;
    for (std::size_t i = 0; i < jobs_.size(); ++i) {
      if (!errors[i].empty()) {
        run_.failures.push_back({names_[i], errors[i]});
        continue;
      }
      const FileReport& report = analyses[i].report;
      log_step(fmt::format("{}: {}, {}, {}", report.path, report.notation,
                           reports::counted(report.productions, "production"), reports::counted(report.steps, "step")));
      if (settings_.update_baseline) baseline_of(jobs_[i])->record(jobs_[i], requests_[i], analyses[i]);
      passed &= meets_requirements(report, jobs_[i].settings);
      run_.hidden_by_baseline += analyses[i].known.size();
      run_.hidden_by_revision += analyses[i].old_findings;
      const auto is_fault = [](const Finding& finding) { return finding.level != reports::Level::Note; };
      if (std::cmp_greater_equal(std::ranges::count_if(report.findings, is_fault), jobs_[i].settings.max_findings))
        log_note(fmt::format("note: {} has reached `--max-findings`, so it may have more", report.path));
      run_.files.push_back(std::move(analyses[i].report));
      settings_of_file.push_back(&jobs_[i].settings);
    }

    drop_suppressions_used_elsewhere(run_.files);
    for (std::size_t i = 0; i < run_.files.size(); ++i) {
      passed &= passes(run_.files[i], *settings_of_file[i], chosen_rules_);
    }
    drop_repeated_findings(run_.files);
    return passed;
  }

  void report() {
    // Standard output is taken when it carries the fixed text of standard input.
    const bool is_filter = writes_fixes() && !standard_input_.empty();
    const std::string text = publish(run_, settings_, chosen_rules_, is_filter ? STDERR_FILENO : STDOUT_FILENO);
    if (settings_.diff) return report_diff();
    if (is_filter) write_to_stderr(text);
    write_to_stdout(is_filter ? standard_input_.begin()->second : text);
  }

  void report_diff() {
    write_to_stdout(fixes_.patch(isatty(STDOUT_FILENO) != 0));
    fixes_.log("would fix");
    if (fixes_.empty()) log_note("there is no fix to apply");
    for (const FileReport& file : run_.files) {
      for (const Finding& finding : file.findings) {
        for (const reports::Fix& fix : finding.fixes) {
          if (!fix.authors_choice || finding.level == reports::Level::Note) continue;
          log_note(fmt::format("{}: your choice for {}: {}", reports::place_of(finding.location), finding.rule,
                               fix.description));
        }
      }
    }
  }

  void save_baselines() {
    for (auto& [path, baseline] : baselines_) {
      baseline.save();
      log_note("recorded the baseline in " + relative_path(path, absolute_path(".")));
    }
  }

  const std::vector<Assignment>& flags_;
  Values paths_;
  Configurations configurations_;
  Settings settings_;
  Overlay standard_input_;
  Workers workers_;
  std::map<std::string, Baseline> baselines_;
  std::optional<Since> since_;
  std::vector<Job> jobs_;
  Values names_;
  std::vector<AnalysisRequest> requests_;
  Fixes fixes_;
  reports::RunReport run_;
  std::set<std::string> chosen_rules_;
};

}  // namespace

int run_check(const Invocation& invocation) { return Check(invocation).run(); }

}  // namespace ambilint::cli
