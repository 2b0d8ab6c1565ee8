// The catalogue of lint rules. Each is a page under docs/rules/, built into the program.
#pragma once

#include <string_view>
#include <vector>

#include "reports/report.h"

namespace ambilint::reports {

struct LintRule {
  std::string_view name;
  Level level = Level::Error;    ///< its usual one
  std::string_view summary;      ///< one sentence
  std::string_view description;  ///< one paragraph
  std::string_view page;         ///< Markdown
};

/// In the order of their names.
[[nodiscard]] const std::vector<LintRule>& lint_rules();
[[nodiscard]] std::vector<std::string_view> lint_rule_names();
/// Null if there is none of that name.
[[nodiscard]] const LintRule* find_lint_rule(std::string_view name);

}  // namespace ambilint::reports
