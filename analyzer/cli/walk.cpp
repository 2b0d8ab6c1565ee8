#include "analyzer/cli/walk.h"

#include <algorithm>
#include <filesystem>

#include "analyzer/cli/path_patterns.h"
#include "analyzer/cli/paths.h"
#include "analyzer/cli/streams.h"
#include "analyzer/source/source.h"
#include "reports/snippet.h"

namespace ambilint::cli {
namespace {

namespace fs = std::filesystem;

struct IgnoreFile {
  std::string folder;  ///< absolute
  PathPatterns patterns;
};

/// Outermost first, since a deeper file overrides those above it.
using IgnoreFiles = std::vector<IgnoreFile>;

void add_ignore_file(IgnoreFiles& files, const std::string& folder, std::string_view name) {
  std::error_code ignored;
  const std::string path = joined(folder, name);
  if (!fs::is_regular_file(path, ignored)) return;
  const std::string bytes = read_bytes(path, kMaxFileBytes);
  std::string_view text = bytes;
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  IgnoreFile& file = files.emplace_back(IgnoreFile{absolute_path(folder)});
  for (const std::string_view line : reports::lines_of(text)) file.patterns.add(line);
}

IgnoreFiles ignore_files_above(const std::string& folder) {
  IgnoreFiles files;
  const std::optional<std::string> root = nearest_folder_with(".git", folder);
  if (!root) return files;
  for (std::string above = folder; above != *root;) {
    above = folder_of(above);
    add_ignore_file(files, above, ".gitignore");
  }
  add_ignore_file(files, *root, ".git/info/exclude");
  std::ranges::reverse(files);
  return files;
}

bool is_ignored(const IgnoreFiles& files, const std::string& path, bool is_folder) {
  bool ignored = false;
  for (const IgnoreFile& file : files)
    ignored = file.patterns.verdict(relative_path(path, file.folder), is_folder).value_or(ignored);
  return ignored;
}

}  // namespace

std::vector<std::string> walk(const std::string& folder, const std::function<bool(const std::string&)>& enters,
                              std::vector<reports::Failure>& failures) {
  struct Pending {
    std::string folder;
    std::size_t ignore_files_in_force;
  };
  IgnoreFiles ignore_files = ignore_files_above(absolute_path(folder));
  std::vector<Pending> pending = {{folder, ignore_files.size()}};
  std::vector<std::string> files;
  while (!pending.empty()) {
    const Pending current = std::move(pending.back());
    pending.pop_back();
    ignore_files.resize(current.ignore_files_in_force);
    add_ignore_file(ignore_files, current.folder, ".gitignore");

    std::error_code error;
    for (fs::directory_iterator entry(current.folder, error), end; !error && entry != end; entry.increment(error)) {
      const std::string name = entry->path().filename();
      const std::string path = joined(current.folder, name);
      std::error_code dangling;
      if (entry->is_regular_file(dangling)) {
        if (!is_ignored(ignore_files, path, false)) files.push_back(path);
      } else if (entry->is_directory(dangling) && !entry->is_symlink(dangling)) {
        if (name == ".git" || name == ".hg" || name == ".svn" || is_ignored(ignore_files, path, true)) continue;
        if (enters(path)) pending.push_back({path, ignore_files.size()});
      }
    }
    if (error) failures.push_back({current.folder, "cannot read " + current.folder + ": " + error.message()});
  }
  std::ranges::sort(files);
  return files;
}

}  // namespace ambilint::cli
