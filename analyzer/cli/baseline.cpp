#include "analyzer/cli/baseline.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analyzer/cli/paths.h"
#include "analyzer/cli/streams.h"
#include "analyzer/source/source.h"
#include "reports/json_text.h"

namespace ambilint::cli {
namespace {

using reports::Finding;
using reports::Json;

constexpr int kFormatVersion = 1;
constexpr std::size_t kMaxBaselineBytes = std::size_t{256} << 20;

/// One cause may be reported under any of these, as the search gets further with it.
constexpr std::array<std::string_view, 6> kConflicts = {
    "undecided",      "ambiguity",         "unresolvable-ambiguity",
    "prefix-capture", "greedy-repetition", "unreachable-alternative"};
/// These say that a conflict does no harm, so a record of one does not excuse it once it does.
constexpr std::array<std::string_view, 3> kHarmlessConflicts = {"resolvable-ambiguity", "overlapping-alternatives",
                                                                "lookahead-conflict"};

bool excuses(const std::string& recorded_rule, const std::string& rule) {
  const auto among = [](const auto& rules, const std::string& name) { return std::ranges::count(rules, name) > 0; };
  return recorded_rule == rule ||
         (among(kConflicts, recorded_rule) && (among(kConflicts, rule) || among(kHarmlessConflicts, rule)));
}

/// These stop all checks, and hiding one would pass a grammar that nothing has looked at.
bool can_be_recorded(const Finding& finding) {
  return finding.rule != "syntax-error" && finding.rule != "invalid-declaration";
}

}  // namespace

Baseline::Baseline(std::string path, bool may_be_new)
    : path_(std::move(path)), folder_(folder_of(absolute_path(path_))) {
  if (!path_exists(path_)) {
    if (may_be_new) return;
    throw JobError(fmt::format("the baseline {} does not exist; `--update-baseline` records it", path_));
  }
  const std::string bytes = read_bytes(path_, kMaxBaselineBytes);
  if (bytes.empty()) return;
  try {
    const Json root = Json::parse(bytes);
    if (const int version = root.at("version").get<int>(); version != kFormatVersion) {
      throw JobError(fmt::format("the baseline {} has format version {}, and this ambilint reads version {}", path_,
                                 version, kFormatVersion));
    }
    root.at("grammars").get_to(grammars_);
  } catch (const Json::exception& error) {
    const std::string_view what = error.what();
    throw JobError(fmt::format("{} is not a baseline: {}", path_, what.substr(what.find("] ") + 2)));
  }
}

std::string Baseline::key_of(const Job& job) const { return relative_path(job.paths.front(), folder_) + job.variant; }

void Baseline::hide_recorded(const Job& job, AnalysisRequest& request) const {
  const auto found = grammars_.find(key_of(job));
  if (found == grammars_.end()) return;
  const CausesByRule& recorded = found->second;
  for (const auto& [rule, causes] : recorded) request.options.known_causes.insert(causes.begin(), causes.end());
  request.is_known = [&recorded](const Finding& finding) {
    return can_be_recorded(finding) && std::ranges::all_of(finding.causes, [&](const std::string& cause) {
             return std::ranges::any_of(recorded, [&](const auto& entry) {
               return entry.second.contains(cause) && excuses(entry.first, finding.rule);
             });
           });
  };
}

void Baseline::hide_all(AnalysisRequest& request) { request.is_known = can_be_recorded; }

void Baseline::record(const Job& job, const AnalysisRequest& request, const Analysis& analysis) {
  recorded_now_.insert(key_of(job));
  CausesByRule& recorded = grammars_[key_of(job)];
  if (analysis.complete) {
    std::erase_if(recorded, [&](const auto& entry) { return !request.options.unwanted_rules.contains(entry.first); });
  }
  for (const Finding& finding : analysis.known)
    recorded[finding.rule].insert(finding.causes.begin(), finding.causes.end());
}

void Baseline::save() {
  std::erase_if(grammars_, [&](const auto& entry) {
    const std::string& key = entry.first;
    const bool exists =
        path_exists(joined(folder_, key)) || path_exists(joined(folder_, key.substr(0, key.rfind('#'))));
    return entry.second.empty() || (!exists && !recorded_now_.contains(key));
  });
  replace_file(path_, reports::json_text({{"version", kFormatVersion}, {"grammars", grammars_}}) + '\n');
}

}  // namespace ambilint::cli
