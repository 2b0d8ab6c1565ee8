#include "analyzer/testing/read_text.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <filesystem>

namespace ambilint::testing {
namespace {

ReadText read_with(Overlay overlay, std::string path, std::string notation) {
  ReadText read{.sources = Sources(std::move(overlay))};
  read.result = read_grammar({.paths = {std::move(path)}, .notation = std::move(notation)}, read.sources);
  return read;
}

}  // namespace

ReadText read_text(std::string name, std::string text, std::string notation) {
  Overlay overlay{{name, std::move(text)}};
  return read_with(std::move(overlay), std::move(name), std::move(notation));
}

ReadText read_file(std::string path, std::string notation) {
  return read_with({}, std::move(path), std::move(notation));
}

bool corpus_is_present() {
  const bool present = std::filesystem::is_directory(kCorpus);
  if (!present) MESSAGE("skipped, since there is no ", std::string(kCorpus));
  return present;
}

std::vector<std::string> files_under(const std::string& folder) {
  std::vector<std::string> paths;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) paths.push_back(entry.path().string());
  }
  std::ranges::sort(paths);
  return paths;
}

}  // namespace ambilint::testing
