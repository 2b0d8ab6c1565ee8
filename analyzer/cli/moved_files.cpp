#include "analyzer/cli/moved_files.h"

#include <algorithm>
#include <cctype>

#include "analyzer/cli/paths.h"
#include "analyzer/commands/commands.h"

namespace ambilint::cli {
namespace {

constexpr double kLikenessOfOneFile = 0.5;
constexpr double kBonusForItsName = 0.3;

Words words_in(const std::string& text) {
  const auto is_in_word = [](unsigned char byte) { return std::isalnum(byte) != 0 || byte == '_' || byte > 0x7F; };
  Words words;
  for (auto at = text.begin(); (at = std::find_if(at, text.end(), is_in_word)) != text.end();) {
    const auto end = std::find_if_not(at, text.end(), is_in_word);
    words.emplace_back(at, end);
    at = end;
  }
  return words;
}

}  // namespace

std::optional<std::string> former_path(const std::string& path, const Overlay& overlay,
                                       const std::map<std::string, std::string>& gone) {
  Sources sources(overlay);
  if (gone.empty() || !sources.exists(path)) return std::nullopt;
  Words words;
  try {
    words = words_in(sources.file(sources.load(path)).text);
  } catch (const JobError&) {
    return std::nullopt;  // it fails again when it is checked, and is reported then
  }
  std::optional<std::string> best;
  double best_likeness = 0;
  for (const auto& [old_path, old_text] : gone) {
    const double likeness =
        likeness_of(words, words_in(old_text)) + (name_of_file(old_path) == name_of_file(path) ? kBonusForItsName : 0);
    if (likeness < kLikenessOfOneFile || likeness <= best_likeness) continue;
    best = old_path;
    best_likeness = likeness;
  }
  return best;
}

}  // namespace ambilint::cli
