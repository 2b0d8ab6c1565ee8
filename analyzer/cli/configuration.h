// `ambilint.toml`. The nearest one above a file holds for it; its keys are the long options of `check`.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/cli/options.h"
#include "analyzer/cli/path_patterns.h"

namespace ambilint::cli {

inline constexpr std::string_view kConfigurationName = "ambilint.toml";

struct GrammarTable {
  Values globs;  ///< their order is that of a composed grammar's files
  PathPatterns files;
  std::vector<Assignment> assignments;
  bool composes = false;
};

struct Configuration {
  std::string folder;  ///< absolute; empty where there is no file
  std::vector<Assignment> assignments;
  PathPatterns exclude;
  std::vector<GrammarTable> tables;

  [[nodiscard]] bool excludes(const std::string& path, bool is_folder) const;
  [[nodiscard]] bool lists(const GrammarTable& table, const std::string& path) const;
  /// The file's own keys, then those of each table that lists `path`, then `flags`. A table that composes counts only
  /// as the `composition` being checked.
  [[nodiscard]] Settings settings_for(const std::string& path, const std::vector<Assignment>& flags,
                                      const GrammarTable* composition = nullptr) const;
};

/// Reads each file once. Throws `JobError`, with the place, for a file that is wrong.
class Configurations {
 public:
  [[nodiscard]] const Configuration& in_folder(const std::string& folder);
  [[nodiscard]] const Configuration& for_file(const std::string& path);

 private:
  std::map<std::string, Configuration> by_own_folder_;
  std::map<std::string, const Configuration*> by_folder_;
};

}  // namespace ambilint::cli
