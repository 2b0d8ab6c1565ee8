// A record of accepted findings, by grammar and cause, so that it survives moved lines and reordered rules.
#pragma once

#include <map>
#include <set>
#include <string>

#include "analyzer/cli/discovery.h"

namespace ambilint::cli {

class Baseline {
 public:
  /// Throws `JobError` if the file is not a baseline, or is missing and not `may_be_new`.
  Baseline(std::string path, bool may_be_new);

  /// Makes `request` set aside what is recorded for `job`. This must outlive `request`.
  void hide_recorded(const Job& job, AnalysisRequest& request) const;
  /// Makes `request` set aside all that can be recorded.
  static void hide_all(AnalysisRequest& request);
  /// Replaces what is recorded for `job`, but for what this analysis could not have found.
  void record(const Job& job, const AnalysisRequest& request, const Analysis& analysis);
  /// Leaves out the grammars that no longer exist.
  void save();

 private:
  using CausesByRule = std::map<std::string, std::set<std::string>>;

  [[nodiscard]] std::string key_of(const Job& job) const;

  std::string path_;
  std::string folder_;
  std::map<std::string, CausesByRule> grammars_;
  std::set<std::string> recorded_now_;
};

}  // namespace ambilint::cli
