// Grammars for tests, from a string or from a file.
#pragma once

#include <string>

#include "analyzer/readers/readers.h"

namespace ambilint::testing {

/// The corpora are no part of the project; tests run from its root and look for them here.
inline constexpr std::string_view kCorpus = "../shared/corpus";

struct ReadText {
  Sources sources;
  ReadResult result;
};

/// Reads `text` as if it were saved under `name`.
[[nodiscard]] ReadText read_text(std::string name, std::string text, std::string notation = "");
/// Reads `request` with `files` in place of the disk's.
[[nodiscard]] ReadText read_overlay(Overlay files, const ReadRequest& request);
[[nodiscard]] ReadText read_file(std::string path, std::string notation = "");

/// If `kCorpus` is missing, also prints that the running test skips.
[[nodiscard]] bool corpus_is_present();
/// The paths of the files in a folder and below it, sorted.
[[nodiscard]] std::vector<std::string> files_under(const std::string& folder);

}  // namespace ambilint::testing
