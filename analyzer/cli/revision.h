// The files of one revision of the Git repository that holds the current folder. Git is only asked to read its objects.
#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "analyzer/source/source.h"

namespace ambilint::cli {

/// Paths are those of the work tree. What lies outside the repository, or in a submodule, is read from the disk.
class Revision final : public Archive {
 public:
  /// Throws `JobError` if there is no repository, or no such revision.
  explicit Revision(std::string name);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::string& root() const { return root_; }
  /// Whether the revision has a say on `path`.
  [[nodiscard]] bool covers(const std::string& path) const { return !find(path).on_disk; }

  [[nodiscard]] bool holds(const std::string& path) const override;
  [[nodiscard]] std::string bytes_of(const std::string& path) const override;
  [[nodiscard]] std::vector<std::string> names_in(const std::string& path) const override;
  /// The paths of all its files, from the current folder.
  [[nodiscard]] std::vector<std::string> files() const;

 private:
  struct Entry {
    enum class Kind { Missing, File, Folder, Link, Submodule } kind = Kind::Missing;
    std::string object;
    std::optional<std::string> on_disk;  ///< where to look instead
  };
  using Folder = std::map<std::string, Entry>;

  [[nodiscard]] const Folder& folder(const std::string& object) const;
  [[nodiscard]] Entry find(const std::string& path) const;

  std::string name_;
  std::string root_;
  std::string tree_;
  mutable std::mutex mutex_;
  mutable std::map<std::string, Folder> folders_;  ///< by object
};

}  // namespace ambilint::cli
