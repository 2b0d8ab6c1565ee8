// GitLab's Code Quality report.
#include "reports/json_text.h"
#include "reports/render.h"
#include "reports/wording.h"

namespace ambilint::reports {

std::string render_gitlab(const RunReport& run, const RenderOptions& options) {
  Json items = Json::array();
  for (const FileReport& file : run.files) {
    const std::vector<std::string> fingerprints = fingerprints_of(file, options);
    for (std::size_t i = 0; i < file.findings.size(); ++i) {
      const Finding& finding = file.findings[i];
      const Location& at = finding.location;
      items.push_back(
          {{"description", message_with_example(finding)},
           {"check_name", finding.rule},
           {"fingerprint", fingerprints[i]},
           {"severity", finding.level == Level::Error     ? "major"
                        : finding.level == Level::Warning ? "minor"
                                                          : "info"},
           {"location",
            {{"path", options.repository_path(at.path)}, {"lines", {{"begin", at.line}, {"end", at.end_line}}}}}});
    }
  }
  return json_text(items) + '\n';
}

}  // namespace ambilint::reports
