#include "analyzer/commands/check/fix_trials.h"

#include <algorithm>
#include <map>
#include <utility>

#include "analyzer/commands/compare/side_effects.h"
#include "analyzer/context_free/context_free.h"
#include "analyzer/source/source.h"

namespace ambilint {
namespace {

using reports::FileReport;
using reports::Finding;
using reports::Level;
using reports::Verdict;

std::optional<Overlay> make_edits(const reports::Fix& fix, const Overlay& saved_bytes) {
  std::map<std::string, std::vector<reports::Edit>> edits_by_path;
  for (const reports::Edit& edit : fix.edits) edits_by_path[edit.location.path].push_back(edit);
  Overlay edited;
  for (const auto& [path, edits] : edits_by_path) {
    const auto saved = saved_bytes.find(path);
    if (saved == saved_bytes.end()) return std::nullopt;  // a built-in rule
    std::optional<std::string> bytes = apply_edits(saved->second, edits);
    if (!bytes) return std::nullopt;
    edited[path] = std::move(*bytes);
  }
  return edited.empty() ? std::nullopt : std::optional(edited);
}

std::string sort_of(const Finding& finding) { return finding.rule + ' ' + finding.kind + ' ' + finding.symbol; }

/// A finding may turn into a note that says it does no harm, but one that turns into a doubt is not gone.
bool remains(const Finding& finding, const FileReport& after) {
  return std::ranges::any_of(after.findings, [&](const Finding& other) {
    const bool is_harmless = other.level == Level::Note && other.rule != "undecided" &&
                             (other.rule != finding.rule || finding.level != Level::Note);
    // A label gives an alternative another name in the causes.
    const bool looks_the_same = sort_of(other) == sort_of(finding) && other.witness && finding.witness &&
                                other.witness->text == finding.witness->text;
    return !is_harmless &&
           (looks_the_same || std::ranges::find_first_of(other.causes, finding.causes) != other.causes.end());
  });
}

/// One rival hides the next, so a mark can bring to light a tree that could not be written before it either.
bool was_unwritable(const Finding& finding, const CheckContext& old) {
  if (finding.rule != "unresolvable-ambiguity" || !finding.witness || old.grammar.kind != GrammarKind::ContextFree ||
      !finding.witness->start.empty()) {
    return false;
  }
  const auto is_the_tree = [&](const reports::Reading& reading) {
    return reading.unwritable && reading.tree == finding.witness->readings.front().tree;
  };
  try {
    return std::ranges::any_of(parse_context_free(old, finding.witness->text, "").readings, is_the_tree);
  } catch (const JobError&) {
    return false;
  }
}

bool adds_a_fault(const FileReport& before, const FileReport& after, const CheckContext& old) {
  std::map<std::string, Level> worst;
  for (const Finding& finding : before.findings) {
    for (const std::string& cause : finding.causes) worst[cause] = std::max(worst[cause], finding.level);
  }
  return std::ranges::any_of(after.findings, [&](const Finding& finding) {
    return std::ranges::any_of(finding.causes,
                               [&](const std::string& cause) { return finding.level > worst[cause]; }) &&
           !was_unwritable(finding, old);
  });
}

/// A choice of the author's may label or rewrite alternatives, which renames the causes of the findings that stay.
bool adds_a_sort_of_fault(const Finding& mended, const FileReport& before, const FileReport& after) {
  std::map<std::pair<std::string, Level>, int> room{{{sort_of(mended), mended.level}, -1}};
  for (const Finding& finding : before.findings) ++room[{sort_of(finding), finding.level}];
  return std::ranges::any_of(after.findings, [&](const Finding& finding) {
    return finding.level != Level::Note && --room[{sort_of(finding), finding.level}] < 0;
  });
}

/// The properties that `report` proves and `other` does not.
std::vector<std::string> proved_only_in(const FileReport& report, const FileReport& other) {
  std::vector<std::string> names;
  for (const reports::Property& property : report.properties) {
    const auto same = std::ranges::find(other.properties, property.name, &reports::Property::name);
    if (property.verdict == Verdict::Proved && (same == other.properties.end() || same->verdict != Verdict::Proved)) {
      names.push_back(property.name);
    }
  }
  return names;
}

}  // namespace

AnalysisRequest unrestricted(AnalysisRequest request) {
  request.options.unwanted_rules.clear();
  request.options.max_findings = UINT32_MAX;
  return request;
}

FixTrials::FixTrials(const AnalysisRequest& request, const CheckRun& run, const automata::Deadline* deadline)
    : request_(unrestricted(request)),
      run_(run),
      deadline_(deadline),
      run_was_restricted_(!request.options.unwanted_rules.empty() || request.options.max_findings != UINT32_MAX) {
  request_.read.notation = run.report.notation;  // an edit that breaks the syntax must not pass as another notation
}

std::uint64_t FixTrials::spent_after(std::size_t attempts) const {
  return spent_ + run_.cost * (attempts + (run_was_restricted_ && !full_run_ ? 1 : 0));
}

const FileReport& FixTrials::full_report() {
  if (!run_was_restricted_) return run_.report;
  if (!full_run_) {
    full_run_ = run_checks(request_, deadline_);
    spent_ += full_run_->cost;
  }
  return full_run_->report;
}

std::optional<Trial> FixTrials::attempt(const Finding& finding, const reports::Fix& fix) {
  if (deadline_ != nullptr && deadline_->passed()) return std::nullopt;
  std::optional<Overlay> edited = make_edits(fix, run_.saved_bytes);
  if (!edited) return std::nullopt;
  AnalysisRequest request = request_;
  for (const auto& [path, bytes] : *edited) request.overlay[path] = bytes;

  Trial trial = {.fix = fix, .edited = std::move(*edited)};
  try {
    trial.run = run_checks(request, deadline_);
  } catch (const JobError&) {
    spent_ += run_.cost;
    return std::nullopt;
  }
  spent_ += trial.run.cost;
  const FileReport& after = trial.run.report;
  if (!trial.run.complete || remains(finding, after)) return std::nullopt;
  const FileReport& before = full_report();
  const LoadedGrammar& old = *run_.loaded;
  const CheckContext old_context{old.read.grammar, old.sources, request_.options, deadline_};
  const bool harms =
      adds_a_fault(before, after, old_context) && (!fix.authors_choice || adds_a_sort_of_fault(finding, before, after));
  if (harms || !proved_only_in(before, after).empty()) return std::nullopt;

  const char* joint = "; the grammar is then ";
  for (const std::string& property : proved_only_in(after, before)) {
    trial.fix.description += std::exchange(joint, " and ") + property;
  }
  if (fix.authors_choice || !run_.complete) return trial;

  const LoadedGrammar& now = *trial.run.loaded;
  const SideEffects effects =
      side_effects_of(finding, old_context, {now.read.grammar, now.sources, request_.options, deadline_});
  spent_ += effects.steps;
  if (deadline_ != nullptr && deadline_->passed()) return std::nullopt;
  if (!effects.first.empty()) {
    trial.fix.authors_choice = true;
    trial.fix.description += "; but " + effects.first;
  }
  return trial;
}

}  // namespace ambilint
