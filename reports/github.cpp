// GitHub Actions' workflow commands, which become annotations. Every line is one command, so no text can forge another.
#include <fmt/core.h>

#include "reports/printable.h"
#include "reports/render.h"
#include "reports/wording.h"

namespace ambilint::reports {
namespace {

std::string escaped(std::string_view text, std::string_view special) {
  std::string out;
  for (const char c : text) {
    out += special.find(c) == std::string_view::npos ? std::string(1, c) : fmt::format("%{:02X}", static_cast<int>(c));
  }
  return out;
}

std::string escape_data(std::string_view text) { return escaped(text, "%\r\n"); }
std::string escape_property(std::string_view text) { return escaped(printable(text), "%:,"); }

}  // namespace

std::string render_github(const RunReport& run, const RenderOptions& options) {
  std::string out;
  for (const FileReport& file : run.files) {
    for (const Finding& finding : file.findings) {
      const Location& at = finding.location;
      const std::string columns =
          at.line == at.end_line ? fmt::format(",col={},endColumn={}", at.column, at.end_column) : "";
      out += fmt::format("::{} file={},line={},endLine={}{},title={}::{}\n",
                         finding.level == Level::Note ? "notice" : name_of(finding.level),
                         escape_property(options.repository_path(at.path)), at.line, at.end_line, columns,
                         escape_property("ambilint (" + finding.rule + ")"), escape_data(full_message(finding)));
    }
  }
  for (const Failure& failure : run.failures) {
    out += fmt::format("::error file={},title=ambilint::{}\n", escape_property(options.repository_path(failure.path)),
                       escape_data(printable(failure.message)));
  }
  return out;
}

}  // namespace ambilint::reports
