#include "analyzer/cli/commands.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "analyzer/cli/paths.h"
#include "analyzer/cli/streams.h"
#include "analyzer/source/source.h"
#include "reports/snippet.h"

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

void require_whole_grammar(const LoadedGrammar& loaded, const std::string& name, const Settings& settings) {
  const auto& [sources, read] = loaded;
  for (FileId id = 0; id < sources.size(); ++id) refuse_to_overwrite(settings.output, sources.file(id).path);
  if (obstacle_to_checks(read).empty()) return;
  if (!read.incomplete) throw JobError(fmt::format("{} has no rule to start from", name));
  reports::SourceLines lines;
  for (FileId id = 0; id < sources.size(); ++id)
    lines[sources.file(id).path] = reports::lines_of(sources.file(id).text);
  const reports::Palette palette(uses_color(settings.color, STDERR_FILENO));
  for (const reports::Finding& finding : read.findings) {
    if (finding.level == reports::Level::Error) write_to_stderr(reports::finding_text(finding, lines, palette) + '\n');
  }
  throw JobError(fmt::format("{} could not be read whole", name));
}

}  // namespace ambilint::cli
