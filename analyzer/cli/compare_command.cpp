// `ambilint compare OLD NEW`: what a change does to a grammar's inputs and trees.
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <memory>

#include "analyzer/cli/commands.h"
#include "analyzer/cli/discovery.h"
#include "analyzer/cli/log.h"
#include "analyzer/cli/paths.h"
#include "analyzer/cli/reporting.h"
#include "analyzer/cli/revision.h"
#include "analyzer/cli/streams.h"
#include "reports/wording.h"

namespace ambilint::cli {
namespace {

struct Operand {
  std::string written;
  std::string path;
  std::unique_ptr<Revision> revision;
  Overlay standard_input;
};

/// Where `REV:PATH` divides. As for Git, a colon in braces is part of the revision: `main@{2024-05-01 12:00}`.
std::size_t end_of_revision(const std::string& operand) {
  int depth = 0;
  for (std::size_t at = 0; at < operand.size(); ++at) {
    if (operand[at] == ':' && depth == 0) return at;
    depth = std::max(0, depth + (operand[at] == '{' ? 1 : operand[at] == '}' ? -1 : 0));
  }
  return std::string::npos;
}

Operand read_operand(const std::string& written, const Settings& settings) {
  const std::size_t colon = end_of_revision(written);
  if (colon == std::string::npos || colon == 0 || path_exists(written)) {
    Values paths = {written};
    Overlay standard_input = read_standard_input(paths, settings);
    return {.written = paths.front(), .path = paths.front(), .standard_input = std::move(standard_input)};
  }
  auto revision = std::make_unique<Revision>(written.substr(0, colon));
  const std::string given = written.substr(colon + 1);
  const std::string here = absolute_path(".");
  // Git starts at the root unless the path starts with a dot. One that is found only from here is meant from here.
  const std::string from_root = joined(revision->root(), given);
  const bool starts_here = given.starts_with("./") || given.starts_with("../") || !revision->holds(from_root);
  const std::string path = relative_path(starts_here ? given : from_root, here);
  if (!revision->covers(path) || !revision->holds(path)) {
    throw JobError(fmt::format("cannot read {}: `{}` has no such file", written, revision->name()));
  }
  return {.written = written, .path = path, .revision = std::move(revision)};
}

/// The configuration says how to read the grammar. What it selects, requires and writes is meant for `check`.
Job job_of(const Operand& operand, const Invocation& invocation, Configurations& configurations) {
  Job job = Discovery(configurations, invocation.flags, operand.standard_input).jobs_with(operand.path).front();
  if (operand.revision) {
    std::erase_if(job.paths, [&](const std::string& path) { return !operand.revision->holds(path); });
  }
  job.settings.select = invocation.settings().select;
  std::erase_if(job.settings.require,
                [](const std::string& name) { return std::ranges::count(kComparedProperties, name) == 0; });
  return job;
}

AnalysisRequest request_to_read(const Operand& operand, const Job& job, const Operand& other) {
  AnalysisRequest request = request_for(job.paths, job.settings);
  request.overlay = operand.standard_input;
  request.archive = operand.revision.get();
  request.read.parser_must_fit =
      std::filesystem::path(operand.path).extension() == std::filesystem::path(other.path).extension();
  return request;
}

}  // namespace

int run_compare(const Invocation& invocation) {
  const Settings settings = invocation.settings();
  if (std::ranges::count(invocation.operands, "-") > 1) throw JobError("only one grammar can be on standard input");
  const Operand old = read_operand(invocation.operands[0], settings);
  const Operand now = read_operand(invocation.operands[1], settings);
  Configurations configurations;
  Job old_job = job_of(old, invocation, configurations);
  if (!settings.old_notation.empty()) old_job.settings.notation = settings.old_notation;
  if (!settings.old_start.empty()) old_job.settings.start = settings.old_start;
  const Job job = job_of(now, invocation, configurations);
  AnalysisRequest request = request_to_read(now, job, old);
  request.options.jobs = threads_for(job.settings);

  const TimeLimit time_limit(request.timeout_seconds);
  const LoadedGrammar old_grammar(request_to_read(old, old_job, now));
  require_whole_grammar(old_grammar, old.written, settings);
  const LoadedGrammar grammar(request);
  require_whole_grammar(grammar, now.written, settings);

  const reports::RunReport run = {.files = {compare_loaded(old_grammar, grammar, request, time_limit.deadline())}};
  const reports::FileReport& report = run.files.front();
  log_step(fmt::format("{} against {}: {}", now.written, old.written, reports::counted(report.steps, "step")));
  std::set<std::string> chosen_rules;
  const bool passed = passes(report, job.settings, chosen_rules);
  const bool met = meets_requirements(report, job.settings);
  write_to_stdout(publish(run, settings, chosen_rules, STDOUT_FILENO));
  return passed && met ? kPassed : kFindings;
}

}  // namespace ambilint::cli
