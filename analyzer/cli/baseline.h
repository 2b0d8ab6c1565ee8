// A record of accepted findings, by grammar and cause. It keeps the text that they were found in, so that it can tell
// what has been renamed or moved since, and whether that text had the fault which a new example shows.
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
  /// Replaces what is recorded for `job`, but for what this analysis could not have found.
  void record(const Job& job, const AnalysisRequest& request, const Analysis& analysis);
  /// Leaves out the grammars that no longer exist.
  void save();

 private:
  /// The files of one grammar. Paths are kept as seen from the baseline's folder.
  struct Snapshot final : Archive {
    [[nodiscard]] bool holds(const std::string& path) const override;
    [[nodiscard]] std::string bytes_of(const std::string& path) const override;
    [[nodiscard]] Values names_in(const std::string& inner) const override;

    std::string folder;
    Values paths;  ///< those that the others were reached from
    std::map<std::string, std::string> texts;
  };

  [[nodiscard]] std::string key_of(const Job& job) const;
  [[nodiscard]] bool is_gone(const std::string& key) const;
  /// Its own, or that of the grammar which it was moved from. Empty if there is none.
  [[nodiscard]] std::string recorded_key_of(const Job& job, const Overlay& overlay) const;

  std::string path_;
  std::string folder_;
  std::map<std::string, CausesByRule> grammars_;
  std::map<std::string, Snapshot> snapshots_;  ///< none for what version 1 recorded
  std::set<std::string> recorded_now_;
};

}  // namespace ambilint::cli
