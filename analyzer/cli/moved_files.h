// Which of the files that are gone a grammar was moved from.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "analyzer/source/source.h"

namespace ambilint::cli {

/// The path, among those of `gone`, whose text shares most words with the file at `path`, if it shares enough. Less
/// is enough if the file keeps its name.
[[nodiscard]] std::optional<std::string> former_path(const std::string& path, const Overlay& overlay,
                                                     const std::map<std::string, std::string>& gone);

}  // namespace ambilint::cli
