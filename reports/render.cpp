#include "reports/render.h"

#include <array>
#include <stdexcept>
#include <utility>

namespace ambilint::reports {
namespace {

constexpr std::array<std::pair<std::string_view, Renderer*>, 7> kFormats = {{
    {"text", render_text},
    {"concise", render_concise},
    {"json", render_json},
    {"sarif", render_sarif},
    {"github", render_github},
    {"gitlab", render_gitlab},
    {"html", render_html},
}};

}  // namespace

std::vector<std::string_view> format_names() {
  std::vector<std::string_view> names;
  names.reserve(kFormats.size());
  for (const auto& format : kFormats) names.push_back(format.first);
  return names;
}

std::string render(std::string_view format, const RunReport& run, const RenderOptions& options) {
  for (const auto& [name, renderer] : kFormats) {
    if (name == format) return renderer(run, options);
  }
  throw std::invalid_argument("unknown format `" + std::string(format) + "`");
}

}  // namespace ambilint::reports
