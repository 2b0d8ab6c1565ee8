// Reading and writing. Every failure is a `JobError`, and a file is replaced whole or not at all.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace ambilint::cli {

/// The bytes at `path`, or of standard input for `-`. Fails past `limit`.
[[nodiscard]] std::string read_bytes(const std::string& path, std::size_t limit);

void write_to_stdout(std::string_view bytes);
void write_to_stderr(std::string_view bytes);
/// Follows symbolic links and keeps the file's permissions. A device or a pipe is simply written to.
void replace_file(const std::string& path, std::string_view bytes);

[[nodiscard]] bool is_terminal(int descriptor);
/// `when` is `auto`, `always` or `never`.
[[nodiscard]] bool uses_color(std::string_view when, int descriptor);

}  // namespace ambilint::cli
