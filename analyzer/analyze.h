// The whole analysis of one grammar: read it, run the checks of its kind, verify the fixes that they propose.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analyzer/check_context.h"
#include "analyzer/readers/read.h"

namespace ambilint {

struct AnalysisRequest {
  ReadRequest read;
  std::vector<std::string> groupings;  ///< declared from outside the file
  CheckOptions options;
  Overlay overlay;
  std::optional<double> timeout_seconds;
};

/// Throws `JobError` if the job cannot be done.
[[nodiscard]] reports::FileReport analyze(const AnalysisRequest& request);

}  // namespace ambilint
