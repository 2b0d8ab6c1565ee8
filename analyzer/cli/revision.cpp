#include "analyzer/cli/revision.h"

#include <fmt/core.h>

#include <filesystem>
#include <utility>

#include "analyzer/cli/paths.h"
#include "analyzer/cli/streams.h"
#include "analyzer/cli/subprocess.h"

namespace ambilint::cli {
namespace {

constexpr std::size_t kMaxListingBytes = std::size_t{256} << 20;
constexpr int kMaxLinksFollowed = 40;

std::string first_line(const std::string& text) { return text.substr(0, text.find('\n')); }

std::string ask_git(std::vector<std::string> arguments, std::size_t limit = kMaxListingBytes) {
  arguments.insert(arguments.begin(), "git");
  Finished finished = run_program(std::move(arguments), limit);
  if (!finished.succeeded) throw JobError("git failed: " + first_line(finished.err));
  return std::move(finished.out);
}

std::vector<std::string> records_of(const std::string& listing) {
  std::vector<std::string> records;
  for (std::size_t begin = 0, end = 0; (end = listing.find('\0', begin)) != std::string::npos; begin = end + 1) {
    records.push_back(listing.substr(begin, end - begin));
  }
  return records;
}

}  // namespace

Revision::Revision(std::string name) : name_(std::move(name)) {
  const Finished top = run_program({"git", "rev-parse", "--show-cdup"}, kMaxListingBytes);
  if (!top.succeeded) throw JobError(fmt::format("cannot read the revision `{}`: {}", name_, first_line(top.err)));
  root_ = absolute_path(first_line(top.out));

  // Only this call sees what the user wrote; all others are given the name of an object.
  const Finished object = name_.starts_with('-') || name_.starts_with('^')
                              ? Finished()
                              : run_program({"git", "rev-parse", "--verify", "--quiet", name_}, kMaxListingBytes);
  const Finished tree =
      object.succeeded
          ? run_program({"git", "rev-parse", "--verify", first_line(object.out) + "^{tree}"}, kMaxListingBytes)
          : Finished();
  if (!tree.succeeded) {
    const bool is_shallow = first_line(ask_git({"rev-parse", "--is-shallow-repository"})) == "true";
    throw JobError(fmt::format("there is no revision `{}` in this repository{}", name_,
                               is_shallow ? ", which is a shallow clone; fetch that revision first" : ""));
  }
  tree_ = first_line(tree.out);
}

const Revision::Folder& Revision::folder(const std::string& object) const {
  const std::lock_guard lock(mutex_);
  if (const auto known = folders_.find(object); known != folders_.end()) return known->second;
  Folder entries;
  // Each is "MODE TYPE OBJECT\tNAME".
  for (const std::string& record : records_of(ask_git({"ls-tree", "-z", "--full-tree", object}))) {
    const std::size_t tab = record.find('\t');
    const std::size_t blank = record.rfind(' ', tab);
    entries[record.substr(tab + 1)] = {.kind = record.starts_with("04")   ? Entry::Kind::Folder
                                               : record.starts_with("12") ? Entry::Kind::Link
                                               : record.starts_with("16") ? Entry::Kind::Submodule
                                                                          : Entry::Kind::File,
                                       .object = record.substr(blank + 1, tab - blank - 1)};
  }
  return folders_[object] = std::move(entries);
}

Revision::Entry Revision::find(const std::string& path) const {
  std::string wanted = path;
  for (int links = 0; links < kMaxLinksFollowed; ++links) {
    std::optional<std::string> inner = path_within(wanted, root_);
    if (!inner) inner = path_within(identity_of(wanted), root_);
    if (!inner) return {.on_disk = wanted};

    Entry entry = {.kind = Entry::Kind::Folder, .object = tree_};
    std::filesystem::path reached = root_;
    bool was_linked = false;
    for (const std::filesystem::path& name : std::filesystem::path(*inner)) {
      if (name == ".") continue;
      if (was_linked) {
        reached /= name;
        continue;
      }
      if (entry.kind != Entry::Kind::Folder) return {};
      const Folder& entries = folder(entry.object);
      const auto found = entries.find(name);
      if (found == entries.end()) return {};
      entry = found->second;
      if (entry.kind == Entry::Kind::Submodule) return {.on_disk = wanted};
      was_linked = entry.kind == Entry::Kind::Link;
      reached /= was_linked ? std::filesystem::path(ask_git({"cat-file", "blob", entry.object})) : name;
    }
    if (!was_linked) return entry;
    wanted = reached;
  }
  return {};
}

bool Revision::holds(const std::string& path) const {
  const Entry entry = find(path);
  return entry.on_disk ? Sources().exists(*entry.on_disk) : entry.kind == Entry::Kind::File;
}

std::string Revision::bytes_of(const std::string& path) const {
  const Entry entry = find(path);
  if (entry.on_disk) return read_bytes(*entry.on_disk, kMaxFileBytes);
  if (entry.kind != Entry::Kind::File)
    throw JobError(fmt::format("cannot read {}: `{}` has no such file", path, name_));
  return ask_git({"cat-file", "blob", entry.object}, kMaxFileBytes);
}

std::vector<std::string> Revision::names_in(const std::string& path) const {
  std::vector<std::string> names;
  if (const Entry entry = find(path); entry.kind == Entry::Kind::Folder) {
    for (const auto& [name, inner] : folder(entry.object)) names.push_back(name);
  }
  return names;
}

std::vector<std::string> Revision::files() const {
  std::vector<std::string> paths = records_of(ask_git({"ls-tree", "-rz", "--full-tree", "--name-only", tree_}));
  const std::string here = absolute_path(".");
  for (std::string& path : paths) path = relative_path(joined(root_, path), here);
  return paths;
}

}  // namespace ambilint::cli
