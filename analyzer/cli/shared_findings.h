// Findings in a file that several grammars of one run use.
#pragma once

#include <vector>

#include "reports/report.h"

namespace ambilint::cli {

/// A suppression is unused only if it is so in every grammar that reads it.
void drop_suppressions_used_elsewhere(std::vector<reports::FileReport>& files);
/// Each finding stays with the first grammar that has it.
void drop_repeated_findings(std::vector<reports::FileReport>& files);

}  // namespace ambilint::cli
