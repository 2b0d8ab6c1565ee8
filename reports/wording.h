// The words that all formats share.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reports/render.h"
#include "reports/snippet.h"

namespace ambilint::reports {

[[nodiscard]] std::string_view name_of(Level level);
[[nodiscard]] std::string_view name_of(Verdict verdict);
/// "1 error", "4 notes".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);
/// "1 error, 4 notes", or "no findings".
[[nodiscard]] std::string finding_counts(const FileReport& file);
[[nodiscard]] std::string finding_counts(std::span<const FileReport> files);
/// `path:line:column`.
[[nodiscard]] std::string place_of(const Location& location);

inline constexpr std::string_view kUnwritable = "has no unambiguous spelling";
/// Whether that is news, which it is not in a grammar that has no grouping to write a reading with.
[[nodiscard]] bool tells_of_spellings(const Finding& finding);

/// A labelled line under a finding, with the lines indented beneath it. All are printable.
struct Remark {
  std::string label;
  std::string text;
  std::vector<std::string> details;
  std::vector<std::string> preview;  ///< the lines that the first detail, or else the text, has the reader write
};

struct ReadingStyle {
  bool with_spellings = true;
  bool numbered = false;
};

/// A line for each reading, with how to write it. Under a long one, a line marks where it differs from the others.
[[nodiscard]] std::vector<std::string> reading_lines(const std::vector<Reading>& readings, bool over_characters,
                                                     ReadingStyle style = {});
/// "ANTLR takes reading 2".
[[nodiscard]] std::string choice_text(const Choice& choice, bool numbered);
[[nodiscard]] Remark example_remark(const Finding& finding);
/// The notes, the fixes and the help.
[[nodiscard]] std::vector<Remark> advice_remarks(const Finding& finding, const SourceLines& sources = {});
/// The example, if there is one, and then the advice.
[[nodiscard]] std::vector<Remark> remarks_of(const Finding& finding, const SourceLines& sources = {});
/// The message and a short example, on one line.
[[nodiscard]] std::string message_with_example(const Finding& finding);
/// The message and the remarks, one a line.
[[nodiscard]] std::string full_message(const Finding& finding);

/// For each finding of `file`, a key of its own that does not depend on line numbers.
[[nodiscard]] std::vector<std::string> fingerprints_of(const FileReport& file, const RenderOptions& options);

}  // namespace ambilint::reports
