#include "analyzer/cli/fixing.h"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/cli/log.h"
#include "analyzer/cli/patch.h"
#include "analyzer/cli/paths.h"
#include "analyzer/cli/streams.h"
#include "analyzer/source/source.h"
#include "reports/printable.h"
#include "reports/snippet.h"
#include "reports/wording.h"

namespace ambilint::cli {
namespace {

std::string decoded(const std::string& bytes) {
  Sources sources(Overlay{{"text", bytes}});
  return sources.file(sources.load("text")).text;
}

}  // namespace

void Fixes::mend_grammar(const Job& job, AnalysisRequest request) {
  request.overlay = over(request.overlay);
  Mended mended = mend(request, job.settings.select.value_or(std::set<std::string>()));
  for (auto& [path, bytes] : mended.after) {
    files_.try_emplace(identity_of(path), EditedFile{path, mended.before.at(path)}).first->second.after =
        std::move(bytes);
  }
  findings_.insert(findings_.end(), mended.findings.begin(), mended.findings.end());
}

Overlay Fixes::over(const Overlay& overlay) const {
  Overlay merged = overlay;
  for (const auto& [identity, file] : files_) {
    std::erase_if(merged, [&](const auto& entry) { return identity_of(entry.first) == identity_of(file.path); });
    merged[file.path] = file.after;
  }
  return merged;
}

std::string Fixes::patch(bool for_terminal) const {
  std::string out;
  for (const auto& [identity, file] : files_) {
    // A patch of UTF-16 would be neither legible nor applicable.
    const bool decodes = for_terminal || file.before.find('\0') != std::string::npos;
    out += decodes ? unified_diff(file.path, decoded(file.before), decoded(file.after))
                   : unified_diff(file.path, file.before, file.after);
  }
  if (!for_terminal || out.empty()) return out;
  out.pop_back();
  std::string safe;
  for (const std::string_view line : reports::lines_of(out)) safe += reports::printable(line) + '\n';
  return safe;
}

void Fixes::write(const Overlay& unsaved, std::vector<reports::Failure>& failures) const {
  for (const auto& [identity, file] : files_) {
    const std::string& path = file.path;
    if (std::ranges::any_of(unsaved, [&](const auto& entry) { return identity_of(entry.first) == identity_of(path); }))
      continue;
    try {
      if (!Sources().exists(path)) throw JobError(fmt::format("{} is not a regular file, so it was not fixed", path));
      if (read_bytes(identity, kMaxFileBytes) != file.before) {
        throw JobError(fmt::format("{} changed while it was being checked, so it was not fixed", path));
      }
      replace_file(path, file.after);
    } catch (const JobError& error) {
      failures.push_back({path, error.what()});
    }
  }
}

void Fixes::log(std::string_view verb) const {
  for (const reports::Finding& finding : findings_) {
    log_note(fmt::format("{}: {} {}: {}", reports::place_of(finding.location), verb, finding.rule,
                         finding.fixes.front().description));
  }
}

}  // namespace ambilint::cli
