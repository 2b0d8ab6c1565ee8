// ambilint as a library: a grammar's text in, a report out. Calls may run on several threads at once.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "reports/report.h"

namespace ambilint {

struct Options {
  std::string notation;                ///< empty to guess from the name and the text
  std::vector<std::string> start;      ///< empty for the grammar's own entry points
  std::vector<std::string> groupings;  ///< such as `"(" expr ")"`
  double effort = 1;                   ///< multiplies the step budgets
  std::vector<std::string> parser;     ///< as `--parser` names it, such as `lalr`
};

/// Checks `text` as if it were the file `name`, beside which its imports are looked for. A fault in the grammar is a
/// finding; `std::runtime_error` is thrown for a wrong option or for input past a limit.
[[nodiscard]] reports::FileReport check_text(std::string_view text, const std::string& name,
                                             const Options& options = {});

/// `format` is text, concise, json, sarif, github, gitlab or html; any other throws `std::invalid_argument`.
[[nodiscard]] std::string format_report(const reports::FileReport& report, std::string_view format = "text");

}  // namespace ambilint
