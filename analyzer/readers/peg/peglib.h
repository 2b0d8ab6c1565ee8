#pragma once

#include "analyzer/readers/readers.h"

namespace ambilint {

/// cpp-peglib's dialect of `.peg`.
[[nodiscard]] ReadResult read_peglib(std::span<const FileId> files, Sources& sources);

}  // namespace ambilint
