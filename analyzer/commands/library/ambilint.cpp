#include "analyzer/commands/library/ambilint.h"

#include "analyzer/commands/check/analyze.h"
#include "analyzer/source/source.h"
#include "reports/render.h"

namespace ambilint {

reports::FileReport check_text(std::string_view text, const std::string& name, const Options& options) {
  if (!(options.effort > 0 && options.effort <= 1e6)) throw JobError("the effort must be above 0 and up to 1000000");
  return analyze({.read = {{name}, options.notation, options.start, {options.parser.begin(), options.parser.end()}},
                  .groupings = options.groupings,
                  .options = {.effort = options.effort},
                  .overlay = {{name, std::string(text)}}});
}

std::string format_report(const reports::FileReport& report, std::string_view format) {
  return reports::render(format, {.files = {report}}, {});
}

}  // namespace ambilint
