#include "analyzer/cli/statistics.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <vector>

#include "reports/wording.h"

namespace ambilint::cli {

std::string statistics_of(const reports::RunReport& run) {
  using Row = std::tuple<reports::Level, std::string, std::string>;
  std::map<Row, std::size_t> counts;
  std::size_t rule_width = 0;
  for (const reports::FileReport& file : run.files) {
    for (const reports::Finding& finding : file.findings) {
      ++counts[{finding.level, finding.rule, finding.kind}];
      rule_width = std::max(rule_width, finding.rule.size());
    }
  }
  std::vector<std::pair<Row, std::size_t>> rows(counts.begin(), counts.end());
  std::ranges::stable_sort(rows, std::greater(),
                           [](const auto& row) { return std::pair(std::get<0>(row.first), row.second); });
  std::string table;
  for (const auto& [row, count] : rows) {
    const auto& [level, rule, kind] = row;
    table += fmt::format("{:>6}  {:<7}  {:<{}}{}\n", count, reports::name_of(level), rule,
                         kind.empty() ? 0 : rule_width + 2, kind);
  }
  return table;
}

}  // namespace ambilint::cli
