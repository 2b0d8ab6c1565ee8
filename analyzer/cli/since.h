// `check --since REV`: where each grammar was at that revision.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "analyzer/cli/discovery.h"
#include "analyzer/cli/revision.h"

namespace ambilint::cli {

class Since {
 public:
  /// Throws `JobError` if there is no such revision.
  explicit Since(const std::string& revision) : revision_(revision) {}

  /// Nothing for a grammar that is new. Throws `JobError` if it lies outside the repository. This must outlive the
  /// result.
  [[nodiscard]] std::optional<Past> past_of(const Job& job, const Overlay& overlay);

 private:
  /// The text of each file that the work tree no longer has, of those with that extension.
  const std::map<std::string, std::string>& gone_with(const std::string& extension);

  Revision revision_;
  std::map<std::string, std::map<std::string, std::string>> gone_;
};

}  // namespace ambilint::cli
