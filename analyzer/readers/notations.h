// The notations that we read, and the choice among them for a file.
#pragma once

#include <span>
#include <string_view>

#include "analyzer/readers/readers.h"

namespace ambilint {

/// Throws `JobError` if there is no notation of that name.
[[nodiscard]] ReadResult read_as(std::string_view notation, std::span<const FileId> files, Sources& sources,
                                 const ParserChoices& parser);

/// Of the notations that the first file's extension allows, or of all if it is unknown, takes the first that reads
/// everything and finds every symbol defined; failing that, the one that reads most.
[[nodiscard]] ReadResult read_guessing(std::span<const FileId> files, Sources& sources, const ParserChoices& parser);

/// Throws `JobError` if `notation` lacks one of the choices.
void require_choices(std::string_view notation, const ParserChoices& parser);

[[nodiscard]] std::size_t count_findings(const ReadResult& result, std::string_view rule);
[[nodiscard]] std::size_t total_bytes(std::span<const FileId> files, const Sources& sources);

}  // namespace ambilint
