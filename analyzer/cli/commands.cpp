#include "analyzer/cli/commands.h"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/cli/paths.h"
#include "analyzer/cli/streams.h"
#include "analyzer/source/source.h"

namespace ambilint::cli {

Overlay read_standard_input(Values& paths, const Settings& settings) {
  if (std::ranges::count(paths, "-") == 0) return {};
  std::ranges::replace(paths, std::string("-"), settings.stdin_filename);
  return {{settings.stdin_filename, read_bytes("-", kMaxFileBytes)}};
}

void refuse_to_overwrite(const std::string& output, const std::string& input) {
  if (!output.empty() && !input.empty() && identity_of(output) == identity_of(input)) {
    throw JobError(fmt::format("--output would overwrite {}, which this run reads", input));
  }
}

}  // namespace ambilint::cli
