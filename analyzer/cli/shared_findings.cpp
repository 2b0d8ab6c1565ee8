#include "analyzer/cli/shared_findings.h"

#include <fmt/core.h>

#include <map>
#include <string>

#include "analyzer/cli/paths.h"

namespace ambilint::cli {
namespace {

using reports::FileReport;
using reports::Finding;

std::string key_of(const Finding& finding) {
  const reports::Location& at = finding.location;
  return fmt::format("{}:{}:{} {} {} {}", identity_of(at.path), at.line, at.column, static_cast<int>(finding.level),
                     finding.rule, finding.causes.front());
}

}  // namespace

void drop_suppressions_used_elsewhere(std::vector<FileReport>& files) {
  const auto is_unused_suppression = [](const Finding& finding) { return finding.rule == "unused-suppression"; };
  std::map<std::string, int> readers_of_file;
  std::map<std::string, int> reporters_of_finding;
  for (const FileReport& file : files) {
    for (const auto& [path, text] : file.sources) ++readers_of_file[identity_of(path)];
    for (const Finding& finding : file.findings) {
      if (is_unused_suppression(finding)) ++reporters_of_finding[key_of(finding)];
    }
  }
  for (FileReport& file : files) {
    std::erase_if(file.findings, [&](const Finding& finding) {
      return is_unused_suppression(finding) &&
             reporters_of_finding[key_of(finding)] < readers_of_file[identity_of(finding.location.path)];
    });
  }
}

void drop_repeated_findings(std::vector<FileReport>& files) {
  if (files.size() < 2) return;
  std::map<std::string, const FileReport*> first_to_report;
  for (FileReport& file : files) {
    std::erase_if(file.findings, [&](const Finding& finding) {
      return first_to_report.try_emplace(key_of(finding), &file).first->second != &file;
    });
  }
}

}  // namespace ambilint::cli
