// The grammar inside a Markdown, AsciiDoc or HTML document.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ambilint {

/// `text` with blanks for all that is not in a block of grammar, so that each rule keeps its place. Nothing if `path`
/// does not name a document, or it has no such block.
[[nodiscard]] std::optional<std::string> grammar_in_document(std::string_view path, std::string_view text);

/// The offset of the first line with which an AsciiDoc document includes another file.
[[nodiscard]] std::optional<std::size_t> first_include(std::string_view text);

}  // namespace ambilint
