#include "analyzer/cli/baseline.h"

#include <fmt/format.h>

#include <algorithm>

#include "analyzer/cli/moved_files.h"
#include "analyzer/cli/paths.h"
#include "analyzer/cli/streams.h"
#include "analyzer/source/source.h"
#include "reports/json_text.h"

namespace ambilint::cli {
namespace {

using reports::Json;

constexpr int kFormatVersion = 2;
constexpr std::size_t kMaxBaselineBytes = std::size_t{256} << 20;

/// A file is kept line by line, so that two changes to the baseline merge as those to the grammar do.
Values split_into_lines(const std::string& text) {
  Values lines(1);
  for (const char byte : text) {
    if (byte == '\n') {
      lines.emplace_back();
    } else {
      lines.back() += byte;
    }
  }
  return lines;
}

}  // namespace

bool Baseline::Snapshot::holds(const std::string& path) const { return texts.contains(relative_path(path, folder)); }

std::string Baseline::Snapshot::bytes_of(const std::string& path) const {
  if (!holds(path)) throw JobError(fmt::format("the baseline has no text of {}", path));
  return texts.at(relative_path(path, folder));
}

Values Baseline::Snapshot::names_in(const std::string& inner) const {
  Values names;
  for (const auto& [path, text] : texts) {
    if (folder_of(absolute_path(joined(folder, path))) == absolute_path(inner)) names.push_back(name_of_file(path));
  }
  return names;
}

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
    if (const int version = root.at("version").get<int>(); version < 1 || version > kFormatVersion) {
      throw JobError(fmt::format("the baseline {} has format version {}, and this ambilint reads up to version {}",
                                 path_, version, kFormatVersion));
    }
    root.at("grammars").get_to(grammars_);
    for (const auto& [key, kept] : root.value("texts", Json::object()).get<std::map<std::string, Json>>()) {
      Snapshot& snapshot = snapshots_[key];
      snapshot.folder = folder_;
      kept.at("paths").get_to(snapshot.paths);
      for (const auto& [file, lines] : kept.at("files").get<std::map<std::string, Values>>())
        snapshot.texts[file] = fmt::format("{}", fmt::join(lines, "\n"));
      if (snapshot.paths.empty() || !snapshot.texts.contains(snapshot.paths.front()))
        throw JobError(fmt::format("{} is not a baseline: it lacks the text of {}", path_, key));
    }
  } catch (const Json::exception& error) {
    const std::string_view what = error.what();
    throw JobError(fmt::format("{} is not a baseline: {}", path_, what.substr(what.find("] ") + 2)));
  }
}

std::string Baseline::key_of(const Job& job) const { return relative_path(job.paths.front(), folder_) + job.variant; }

bool Baseline::is_gone(const std::string& key) const {
  return !path_exists(joined(folder_, key)) && !path_exists(joined(folder_, key.substr(0, key.rfind('#'))));
}

std::string Baseline::recorded_key_of(const Job& job, const Overlay& overlay) const {
  if (grammars_.contains(key_of(job))) return key_of(job);
  std::map<std::string, std::string> gone;
  for (const auto& [key, snapshot] : snapshots_) {
    if (grammars_.contains(key) && is_gone(key)) gone[key] = snapshot.texts.at(snapshot.paths.front());
  }
  return former_path(job.paths.front(), overlay, gone).value_or("");
}

void Baseline::hide_recorded(const Job& job, AnalysisRequest& request) const {
  const std::string key = recorded_key_of(job, request.overlay);
  if (key.empty()) return;
  Past& past = request.baseline.emplace(Past{.recorded = grammars_.at(key)});
  const auto snapshot = snapshots_.find(key);
  if (snapshot == snapshots_.end()) return;
  past.archive = &snapshot->second;
  for (const std::string& path : snapshot->second.paths) past.paths.push_back(absolute_path(joined(folder_, path)));
}

void Baseline::record(const Job& job, const AnalysisRequest& request, const Analysis& analysis) {
  const std::string key = key_of(job);
  recorded_now_.insert(key);
  const bool was_read = std::ranges::all_of(analysis.report.findings, can_be_recorded);
  if (!was_read && grammars_.contains(key)) return;

  CausesByRule recorded = analysis.recorded;
  if (analysis.complete) {
    std::erase_if(recorded, [&](const auto& entry) { return !request.options.unwanted_rules.contains(entry.first); });
  }
  for (const reports::Finding& finding : analysis.known)
    recorded[finding.rule].insert(finding.causes.begin(), finding.causes.end());
  // An edit that changes no cause need not show in the baseline.
  if (!analysis.differs_from_baseline && snapshots_.contains(key) && grammars_[key] == recorded) return;

  grammars_[key] = std::move(recorded);
  Snapshot& snapshot = snapshots_[key] = Snapshot();
  for (const std::string& path : job.paths) snapshot.paths.push_back(relative_path(path, folder_));
  for (const auto& [path, text] : analysis.report.sources) {
    if (request.overlay.contains(path) || path_exists(path)) snapshot.texts[relative_path(path, folder_)] = text;
  }
}

void Baseline::save() {
  std::erase_if(grammars_, [&](const auto& entry) {
    return entry.second.empty() || (is_gone(entry.first) && !recorded_now_.contains(entry.first));
  });
  Json texts = Json::object();
  for (const auto& [key, snapshot] : snapshots_) {
    if (!grammars_.contains(key)) continue;
    texts[key]["paths"] = snapshot.paths;
    for (const auto& [path, text] : snapshot.texts) texts[key]["files"][path] = split_into_lines(text);
  }
  replace_file(path_,
               reports::json_text({{"version", kFormatVersion}, {"grammars", grammars_}, {"texts", texts}}) + '\n');
}

}  // namespace ambilint::cli
