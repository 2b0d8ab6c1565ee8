#include "analyzer/cli/since.h"

#include <fmt/core.h>

#include <filesystem>

#include "analyzer/cli/log.h"
#include "analyzer/cli/moved_files.h"
#include "analyzer/cli/paths.h"

namespace ambilint::cli {

const std::map<std::string, std::string>& Since::gone_with(const std::string& extension) {
  const auto [entry, is_new] = gone_.try_emplace(extension);
  if (!is_new) return entry->second;
  for (const std::string& path : revision_.files()) {
    if (std::filesystem::path(path).extension() != extension || path_exists(path) || !revision_.holds(path)) continue;
    try {
      Sources sources({}, &revision_);
      entry->second[path] = sources.file(sources.load(path)).text;
    } catch (const JobError& error) {
      log_step(fmt::format("passed over {} at `{}`: {}", path, revision_.name(), error.what()));
    }
  }
  return entry->second;
}

std::optional<Past> Since::past_of(const Job& job, const Overlay& overlay) {
  Past past = {.archive = &revision_, .name = revision_.name()};
  for (const std::string& path : job.paths) {
    if (!revision_.covers(path)) {
      throw JobError(fmt::format("{} is outside this repository or in a submodule, so `--since` cannot read it at `{}`",
                                 path, revision_.name()));
    }
    const std::optional<std::string> old =
        revision_.holds(path) ? path : former_path(path, overlay, gone_with(std::filesystem::path(path).extension()));
    if (old && *old != path) log_step(fmt::format("{} was {} at `{}`", path, *old, revision_.name()));
    if (old) past.paths.push_back(*old);
  }
  if (past.paths.empty()) return std::nullopt;
  return past;
}

}  // namespace ambilint::cli
