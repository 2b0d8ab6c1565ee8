// What `check` and `compare` do with their reports: judge them, and write them out.
#pragma once

#include <set>
#include <string>

#include "analyzer/cli/options.h"
#include "reports/render.h"

namespace ambilint::cli {

/// Logs each property that `settings` requires and `report` does not prove.
[[nodiscard]] bool meets_requirements(const reports::FileReport& report, const Settings& settings);
/// Whether no finding is at the level that fails. Adds to `chosen_rules` those whose notes must be printed.
[[nodiscard]] bool passes(const reports::FileReport& report, const Settings& settings,
                          std::set<std::string>& chosen_rules);

/// Writes the file that `--output` names, if any, and returns what is to be printed on `descriptor`.
[[nodiscard]] std::string publish(const reports::RunReport& run, const Settings& settings,
                                  const std::set<std::string>& chosen_rules, int descriptor);

}  // namespace ambilint::cli
