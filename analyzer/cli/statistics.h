// `--statistics`: how many findings there are of each rule and kind.
#pragma once

#include <string>

#include "reports/render.h"

namespace ambilint::cli {

/// A table, with the worst level first and then the most frequent. Empty if there is no finding.
[[nodiscard]] std::string statistics_of(const reports::RunReport& run);

}  // namespace ambilint::cli
