#include "analyzer/commands/check/check_run.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "analyzer/context_free/context_free.h"
#include "analyzer/grouper/grouper.h"
#include "analyzer/hygiene/hygiene.h"
#include "analyzer/peg/peg.h"

namespace ambilint {
namespace {

using reports::FileReport;
using reports::Finding;

/// What reading and the work outside any budget come to, in steps.
constexpr std::uint64_t kStepsPerRun = 5'000;
constexpr std::uint64_t kStepsPerSourceByte = 20;

std::vector<std::string> properties_of(const Grammar& grammar) {
  if (grammar.kind == GrammarKind::Peg) return {"semi-disjoint"};
  if (grammar.kind == GrammarKind::Grouper) return {"consistently-split", "resolvable"};
  if (std::ranges::any_of(grammar.productions, &Production::grouping)) return {"resolvable", "unambiguous"};
  return {"unambiguous"};
}

void check_by_kind(const CheckContext& context, FileReport& report) {
  switch (context.grammar.kind) {
    case GrammarKind::ContextFree:
      check_context_free(context, report);
      break;
    case GrammarKind::Peg:
      check_peg(context, report);
      break;
    case GrammarKind::Grouper:
      check_grouper(context, report);
      break;
  }
}

/// A rule that is defined in several places is known by its name only in the first.
std::vector<reports::Location> rule_places(const Grammar& grammar, const Sources& sources) {
  std::map<SourceRange, RuleId> names;
  for (RuleId id = 0; id < grammar.rules.size(); ++id) {
    if (grammar.rules[id].origin == kNone && !grammar.rules[id].helper) names.emplace(grammar.rules[id].range, id);
  }
  std::vector<reports::Location> places;
  for (const auto& [name, id] : names) {
    const auto next = names.upper_bound(name);
    SourceRange whole = name;
    for (const ProductionId own : grammar.rules[id].productions) {
      const Production& production = grammar.productions[own];
      if (production.grouping || production.range.file != name.file) continue;
      if (next == names.end() || production.range < next->first)
        whole.end = std::max({whole.end, production.range.end, production.label_range.end});
    }
    places.push_back(sources.locate(whole));
  }
  std::ranges::sort(places);
  return places;
}

void note_timeout(FileReport& report) {
  report.timed_out = true;
  for (reports::Property& property : report.properties) {
    if (property.verdict != reports::Verdict::Unknown) continue;
    property.reason =
        "the time that `--timeout` allows ran out" + (property.reason.empty() ? "" : "; " + property.reason);
  }
}

}  // namespace

FileReport blank_report(const ReadResult& read, const std::string& path) {
  FileReport report = {.path = path, .notation = read.notation, .productions = read.written_productions};
  for (const RuleId rule : read.grammar.entry_points) report.start.push_back(read.grammar.rules[rule].name);
  return report;
}

void finish_report(FileReport& report, const Sources& sources, const automata::Deadline* deadline) {
  if (deadline != nullptr && deadline->was_hit()) note_timeout(report);
  std::ranges::stable_sort(report.properties, {}, &reports::Property::name);
  for (Finding& finding : report.findings) {
    if (finding.causes.empty()) finding.causes.push_back(finding.symbol + ": " + finding.message);
  }
  for (FileId id = 0; id < sources.size(); ++id) {
    const SourceFile& file = sources.file(id);
    const auto points_here = [&](const Finding& finding) {
      return finding.location.path == file.path || std::ranges::any_of(finding.related, [&](const auto& related) {
               return related.location.path == file.path;
             });
    };
    if (!sources.is_built_in(id) || std::ranges::any_of(report.findings, points_here))
      report.sources[file.path] = file.text;
  }
}

CheckRun run_checks(const AnalysisRequest& request, const automata::Deadline* deadline) {
  return run_checks(request, std::make_shared<const LoadedGrammar>(request), deadline);
}

CheckRun run_checks(const AnalysisRequest& request, std::shared_ptr<const LoadedGrammar> loaded,
                    const automata::Deadline* deadline) {
  CheckRun run = {.loaded = std::move(loaded)};
  const auto& [sources, read] = *run.loaded;
  const Grammar& grammar = read.grammar;
  run.suppressions = find_suppressions(grammar, sources);
  FileReport& report = run.report = blank_report(read, request.read.paths.front());
  report.findings = read.findings;

  const std::string obstacle = obstacle_to_checks(read);
  if (obstacle.empty()) {
    // A finding that will be hidden must not use up the number allowed.
    CheckOptions options = request.options;
    if (request.baseline || request.since || request.records_all || !run.suppressions.empty())
      options.max_findings = UINT32_MAX;
    const CheckContext context = {grammar, sources, options, deadline};
    check_hygiene(context, report);
    if (request.read.start.empty()) note_guessed_entry_points(context, report);
    check_by_kind(context, report);
  } else {
    for (const std::string& name : properties_of(grammar)) {
      report.properties.push_back({.name = name, .method = "none", .reason = obstacle});
    }
  }
  finish_report(report, sources, deadline);
  run.complete = obstacle.empty() && !report.timed_out;

  if (!report.findings.empty()) report.rules = rule_places(grammar, sources);
  run.cost = kStepsPerRun + report.steps;
  for (FileId id = 0; id < sources.size(); ++id) {
    const SourceFile& file = sources.file(id);
    run.cost += kStepsPerSourceByte * file.bytes.size();
    if (!sources.is_built_in(id)) run.saved_bytes[file.path] = file.bytes;
  }
  return run;
}

void sort_by_place(std::vector<Finding>& findings, const std::string& main_path) {
  std::ranges::stable_sort(findings, {}, [&](const Finding& finding) {
    const reports::Location& at = finding.location;
    return std::tuple<bool, const std::string&, std::uint32_t, std::uint32_t>(at.path != main_path, at.path, at.line,
                                                                              at.column);
  });
}

}  // namespace ambilint
