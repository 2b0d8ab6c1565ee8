// Paths as the user spells them, and as the file system knows them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ambilint::cli {

/// Absolute and with no `.` or `..`; symbolic links are left as they are.
[[nodiscard]] std::string absolute_path(const std::string& path);
/// The same for every spelling of one file.
[[nodiscard]] std::string identity_of(const std::string& path);
/// `path` as seen from the absolute `folder`.
[[nodiscard]] std::string relative_path(const std::string& path, const std::string& folder);
/// As `relative_path`, if `path` is in `folder`.
[[nodiscard]] std::optional<std::string> path_within(const std::string& path, const std::string& folder);
[[nodiscard]] std::string joined(const std::string& folder, std::string_view name);
/// Of the root, the root.
[[nodiscard]] std::string folder_of(const std::string& path);
[[nodiscard]] std::string name_of_file(const std::string& path);

[[nodiscard]] bool path_exists(const std::string& path);
[[nodiscard]] bool is_folder(const std::string& path);
/// The nearest folder at or above the absolute `folder` that holds `name`.
[[nodiscard]] std::optional<std::string> nearest_folder_with(std::string_view name, std::string folder);

}  // namespace ambilint::cli
