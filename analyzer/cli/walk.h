// The files under a folder, less what Git ignores.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "reports/render.h"

namespace ambilint::cli {

/// Regular files in the order of their names, spelled from `folder` on. Links to folders are not followed, so there are
/// no loops. A folder that cannot be read is added to `failures`.
[[nodiscard]] std::vector<std::string> walk(const std::string& folder,
                                            const std::function<bool(const std::string& folder)>& enters,
                                            std::vector<reports::Failure>& failures);

}  // namespace ambilint::cli
