// One reading of a grammar and one run of its checks, with nothing filtered out and no fix verified.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "analyzer/commands/check/request.h"
#include "analyzer/commands/check/suppressions.h"

namespace ambilint {

struct CheckRun {
  std::shared_ptr<const LoadedGrammar> loaded;
  reports::FileReport report;  ///< every finding has at least one cause
  std::vector<Suppression> suppressions;
  Overlay saved_bytes;     ///< the user's files, as read
  bool complete = false;   ///< the checks ran, and no time limit cut them short
  std::uint64_t cost = 0;  ///< in steps, with the reading
};

[[nodiscard]] CheckRun run_checks(const AnalysisRequest& request, const automata::Deadline* deadline);
/// `loaded` is what `request` names.
[[nodiscard]] CheckRun run_checks(const AnalysisRequest& request, std::shared_ptr<const LoadedGrammar> loaded,
                                  const automata::Deadline* deadline);

/// What a report says of the grammar itself.
[[nodiscard]] reports::FileReport blank_report(const ReadResult& read, const std::string& path);
/// Orders the properties, gives each finding a cause, and adds the text of the files and what the time limit did.
void finish_report(reports::FileReport& report, const Sources& sources, const automata::Deadline* deadline);

/// Stably, with those in the file at `main_path` first.
void sort_by_place(std::vector<reports::Finding>& findings, const std::string& main_path);

}  // namespace ambilint
