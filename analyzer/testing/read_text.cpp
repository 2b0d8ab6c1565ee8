#include "analyzer/testing/read_text.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <filesystem>

namespace ambilint::testing {

ReadText read_overlay(Overlay files, const ReadRequest& request) {
  ReadText read{.sources = Sources(std::move(files))};
  read.result = read_grammar(request, read.sources);
  return read;
}

ReadText read_text(std::string name, std::string text, std::string notation) {
  Overlay files{{name, std::move(text)}};
  return read_overlay(std::move(files), {.paths = {std::move(name)}, .notation = std::move(notation)});
}

ReadText read_file(std::string path, std::string notation) {
  return read_overlay({}, {.paths = {std::move(path)}, .notation = std::move(notation)});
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
