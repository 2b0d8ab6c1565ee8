// What a caller asks of an analysis, and the reading of the grammar that it names.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "analyzer/grammar/grammar.h"
#include "analyzer/readers/readers.h"

namespace ambilint {

enum class FixVerification {
  None,     ///< no fix is reported
  IfCheap,  ///< as many as a fixed number of steps allows
  All,
};

using CausesByRule = std::map<std::string, std::set<std::string>>;

/// An older version of the grammar, whose findings are not to be reported again.
struct Past {
  std::vector<std::string> paths;
  const Archive* archive = nullptr;      ///< none if only `recorded` was kept
  std::optional<CausesByRule> recorded;  ///< none if it is to be checked anew
  std::string name;                      ///< for messages
};

struct AnalysisRequest {
  ReadRequest read;
  std::vector<std::string> groupings;  ///< declared from outside the file
  CheckOptions options;
  Overlay overlay;
  const Archive* archive = nullptr;  ///< read in place of the disk
  std::optional<double> timeout_seconds;
  FixVerification fix_verification = FixVerification::IfCheap;
  std::optional<Past> baseline;
  std::optional<Past> since;  ///< the comparison with it is added, as notes
  bool records_all = false;   ///< all that a baseline can hold is set aside, for a new one
};

class TimeLimit {
 public:
  explicit TimeLimit(std::optional<double> seconds) {
    if (seconds) deadline_.emplace(std::chrono::duration<double>(*seconds));
  }
  /// Null if there is none.
  [[nodiscard]] const automata::Deadline* deadline() const { return deadline_ ? &*deadline_ : nullptr; }

 private:
  std::optional<automata::Deadline> deadline_;
};

/// The grammar, with the groupings that `request` declares from outside.
[[nodiscard]] ReadResult read_requested(const AnalysisRequest& request, Sources& sources);

/// Why no check can run, or nothing.
[[nodiscard]] std::string obstacle_to_checks(const ReadResult& read);

struct LoadedGrammar {
  explicit LoadedGrammar(const AnalysisRequest& request)
      : sources(request.overlay, request.archive), read(read_requested(request, sources)) {}

  Sources sources;
  ReadResult read;
};

}  // namespace ambilint
