#include "analyzer/source/sources.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>

#include "analyzer/source/encoding.h"
#include "analyzer/source/limits.h"
#include "automata/utf8.h"

namespace ambilint {
namespace {

namespace fs = std::filesystem;

constexpr std::uint32_t kBlockBytes = 256;

std::string identity_of(const std::string& path) {
  std::error_code error;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? path : resolved.string();
}

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

/// Stops just past the size limit, since a device or a pipe may never end.
std::string read_bytes(const std::string& path) {
  const auto failure = [&] {
    const std::string cause = std::generic_category().message(errno);
    return JobError(fmt::format("cannot read {}: {}", path, cause));
  };
  const std::unique_ptr<std::FILE, CloseFile> file(std::fopen(path.c_str(), "rb"));
  if (!file) throw failure();
  std::string bytes;
  std::array<char, 1 << 14> buffer{};
  while (bytes.size() <= kMaxFileBytes && std::feof(file.get()) == 0) {
    bytes.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), file.get()));
    if (std::ferror(file.get()) != 0) throw failure();
  }
  return bytes;
}

std::uint32_t count_characters(std::string_view utf8) {
  return std::ranges::count_if(utf8, [](char byte) { return (byte & 0xC0) != 0x80; });
}

std::uint32_t characters_before(const SourceFile& file, std::uint32_t offset) {
  const std::uint32_t in_block = offset % kBlockBytes;
  return file.character_counts[offset / kBlockBytes] +
         count_characters(std::string_view(file.text).substr(offset - in_block, in_block));
}

std::pair<std::uint32_t, std::uint32_t> line_and_column(const SourceFile& file, std::uint32_t offset) {
  offset = std::min<std::size_t>(offset, file.text.size());
  const auto next_line = std::ranges::upper_bound(file.line_starts, offset);
  return {next_line - file.line_starts.begin(),
          characters_before(file, offset) - characters_before(file, *(next_line - 1)) + 1};
}

void index_characters(SourceFile& file) {
  file.character_counts.clear();
  std::uint32_t characters = 0;
  for (std::size_t block = 0; block <= file.text.size(); block += kBlockBytes) {
    file.character_counts.push_back(characters);
    characters += count_characters(std::string_view(file.text).substr(block, kBlockBytes));
  }
}

}  // namespace

FileId Sources::load(const std::string& path) {
  std::string key = identity_of(path);
  if (const auto known = by_canonical_path_.find(key); known != by_canonical_path_.end()) return known->second;
  const std::string* given = overlaid(path);
  if (given == nullptr && disk_ == Disk::Hidden)
    throw JobError(fmt::format("cannot read {}: there is no such file", path));
  std::string bytes = given != nullptr ? *given : archive_ != nullptr ? archive_->bytes_of(path) : read_bytes(path);
  if (bytes.size() > kMaxFileBytes) {
    throw JobError(fmt::format("{} is larger than the limit of {} MiB a file", path, kMaxFileBytes >> 20));
  }
  return by_canonical_path_[std::move(key)] = add(path, std::move(bytes));
}

FileId Sources::add_built_in(std::string name, std::string_view text) {
  const auto known =
      std::ranges::find_if(files_, [&](const SourceFile& file) { return file.built_in && file.path == name; });
  if (known != files_.end() && known->bytes == text) return known - files_.begin();
  const FileId id = add(std::move(name), std::string(text));
  files_[id].built_in = true;
  return id;
}

FileId Sources::add(std::string path, std::string bytes) {
  SourceFile& file = files_.emplace_back(SourceFile{.path = std::move(path), .bytes = std::move(bytes)});
  file.text.reserve(file.bytes.size());
  file.line_starts.push_back(0);
  std::size_t controls = 0;
  for (Decoder decoder(file.bytes); !decoder.at_end();) {
    const char32_t character = decoder.next();
    if (character < 0x80) {
      file.text.push_back(static_cast<char>(character));
    } else {
      automata::append_utf8(file.text, character);
    }
    if (character == '\n') file.line_starts.push_back(file.text.size());
    if (character < '\t' || (character > '\r' && character < ' ')) ++controls;
  }
  file.binary = controls > 2 && controls * 32 > file.text.size();
  index_characters(file);
  return files_.size() - 1;
}

void Sources::mask(FileId id, std::string text) {
  files_[id].text = std::move(text);
  index_characters(files_[id]);
}

const std::string* Sources::overlaid(const std::string& path) const {
  if (overlay_.empty()) return nullptr;
  if (const auto exact = overlay_.find(path); exact != overlay_.end()) return &exact->second;
  const std::string wanted = identity_of(path);
  for (const auto& [name, bytes] : overlay_) {
    if (identity_of(name) == wanted) return &bytes;
  }
  return nullptr;
}

bool Sources::exists(const std::string& path) const {
  if (overlaid(path) != nullptr) return true;
  std::error_code error;
  return archive_ != nullptr ? archive_->holds(path) : disk_ == Disk::Visible && fs::is_regular_file(path, error);
}

bool Sources::is_built_in(FileId id) const { return files_[id].built_in; }

std::string Sources::beside(FileId from, std::string_view relative) const {
  const fs::path joined = fs::path(files_[from].path).parent_path() / relative;
  // Dropping `..` is wrong past a symbolic link.
  const fs::path tidy = joined.lexically_normal();
  return tidy == joined || identity_of(tidy) == identity_of(joined) ? tidy : joined;
}

std::vector<std::string> Sources::names_beside(FileId from) const {
  const fs::path path = files_[from].path;
  const fs::path folder = path.has_parent_path() ? path.parent_path() : ".";
  std::vector<std::string> names;
  if (archive_ != nullptr) {
    names = archive_->names_in(folder);
  } else if (disk_ == Disk::Visible) {
    std::error_code unreadable;
    for (fs::directory_iterator at(folder, unreadable); at != fs::directory_iterator(); at.increment(unreadable)) {
      names.push_back(at->path().filename());
    }
  }
  std::ranges::sort(names);
  return names;
}

std::string_view Sources::text(SourceRange range) const {
  const std::string_view whole = files_[range.file].text;
  return whole.substr(std::min<std::size_t>(range.begin, whole.size()), std::max(range.begin, range.end) - range.begin);
}

reports::Location Sources::locate(SourceRange range) const {
  const SourceFile& source = files_[range.file];
  const auto [line, column] = line_and_column(source, range.begin);
  const auto [end_line, end_column] = line_and_column(source, std::max(range.begin, range.end));
  return {source.path, line, column, end_line, end_column};
}

}  // namespace ambilint
