// The lines that a fix writes, for a reader who is to paste them.
#pragma once

#include <string>
#include <vector>

#include "reports/snippet.h"

namespace ambilint::reports {

/// Printable lines that start with `+`, or with `-` where a line only goes. None if the description quotes it all.
[[nodiscard]] std::vector<std::string> preview_of(const Fix& fix, const SourceLines& sources);

}  // namespace ambilint::reports
