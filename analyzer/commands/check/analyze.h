// The whole analysis of one grammar: read it, run the checks of its kind, verify the fixes that they propose.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "analyzer/commands/check/request.h"

namespace ambilint {

struct Analysis {
  reports::FileReport report;
  std::vector<reports::Finding> known;  ///< what the baseline holds, or is to hold
  std::size_t old_findings = 0;         ///< how many more the revision had
  CausesByRule recorded;                ///< the baseline's causes, in today's words
  bool differs_from_baseline = false;   ///< a finding that is to be recorded is new
  bool complete = false;                ///< the whole grammar was read, and no time limit cut its checks short
};

/// Both throw `JobError` if the job cannot be done.
[[nodiscard]] Analysis run_analysis(const AnalysisRequest& given);
[[nodiscard]] reports::FileReport analyze(const AnalysisRequest& request);

struct Mended {
  Overlay before;  ///< the files that were edited
  Overlay after;
  std::vector<reports::Finding> findings;  ///< those that are gone, each with the one fix that was applied
};

/// Applies verified fixes one after another, each to the text that the last one left, until none remains. Notes are
/// left alone unless their rule is among `note_rules`. Writes no file.
[[nodiscard]] Mended mend(const AnalysisRequest& request, const std::set<std::string>& note_rules);

}  // namespace ambilint
