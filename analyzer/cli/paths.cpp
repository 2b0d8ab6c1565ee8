#include "analyzer/cli/paths.h"

#include <filesystem>

namespace ambilint::cli {

namespace fs = std::filesystem;

std::string absolute_path(const std::string& path) {
  std::error_code ignored;
  std::string absolute = fs::absolute(path.empty() ? "." : path, ignored).lexically_normal();
  if (absolute.size() > 1 && absolute.back() == '/') absolute.pop_back();
  return absolute;
}

std::string identity_of(const std::string& path) {
  std::error_code error;
  const fs::path resolved = fs::canonical(path, error);
  return error ? absolute_path(path) : resolved.string();
}

std::string relative_path(const std::string& path, const std::string& folder) {
  return fs::path(absolute_path(path)).lexically_relative(folder);
}

std::optional<std::string> path_within(const std::string& path, const std::string& folder) {
  std::string relative = relative_path(path, folder);
  if (relative == ".." || relative.starts_with("../")) return std::nullopt;
  return relative;
}

std::string joined(const std::string& folder, std::string_view name) {
  return folder == "." ? std::string(name) : (fs::path(folder) / name).string();
}

std::string folder_of(const std::string& path) { return fs::path(path).parent_path(); }

std::string name_of_file(const std::string& path) { return fs::path(path).filename(); }

bool path_exists(const std::string& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

bool is_folder(const std::string& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

std::optional<std::string> nearest_folder_with(std::string_view name, std::string folder) {
  while (!path_exists(joined(folder, name))) {
    if (folder == folder_of(folder)) return std::nullopt;
    folder = folder_of(folder);
  }
  return folder;
}

}  // namespace ambilint::cli
