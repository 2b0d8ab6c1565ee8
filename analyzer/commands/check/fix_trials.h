// Verifies a fix by making it in memory and running every check again. It holds if its finding is gone, no error or
// warning is new, and no proof is lost. If it also changes another input, it becomes the author's choice.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "analyzer/commands/check/check_run.h"

namespace ambilint {

struct Trial {
  reports::Fix fix;  ///< its description also says what it proves, and what else it changes
  Overlay edited;
  CheckRun run;
};

/// `request` with every rule wanted, since a fix must not do harm that the user merely did not ask about.
[[nodiscard]] AnalysisRequest unrestricted(AnalysisRequest request);

class FixTrials {
 public:
  /// `run` is what `request` gave, and must outlive this.
  FixTrials(const AnalysisRequest& request, const CheckRun& run, const automata::Deadline* deadline);

  /// The steps that will have been spent after `attempts` more, as far as can be told.
  [[nodiscard]] std::uint64_t spent_after(std::size_t attempts) const;
  [[nodiscard]] std::optional<Trial> attempt(const reports::Finding& finding, const reports::Fix& fix);

 private:
  [[nodiscard]] const reports::FileReport& full_report();

  AnalysisRequest request_;
  const CheckRun& run_;
  const automata::Deadline* deadline_;
  bool run_was_restricted_;
  std::optional<CheckRun> full_run_;
  std::uint64_t spent_ = 0;
};

}  // namespace ambilint
