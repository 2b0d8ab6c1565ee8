#include "analyzer/cli/streams.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <tuple>

#include "analyzer/source/source.h"

namespace ambilint::cli {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(std::string_view action, std::string_view name) {
  throw JobError(fmt::format("cannot {} {}: {}", action, name, std::generic_category().message(errno)));
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }
  [[nodiscard]] int get() const { return number_; }

 private:
  int number_;
};

/// Holds back Ctrl-C and its like, so that no temporary file is left behind.
class SignalsHeld {
 public:
  SignalsHeld() {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) sigaddset(&held, signal);
    pthread_sigmask(SIG_BLOCK, &held, &previous_);
  }
  SignalsHeld(const SignalsHeld&) = delete;
  SignalsHeld& operator=(const SignalsHeld&) = delete;
  ~SignalsHeld() { pthread_sigmask(SIG_SETMASK, &previous_, nullptr); }

 private:
  sigset_t previous_{};
};

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

mode_t mode_of_new_file() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

}  // namespace

std::string read_bytes(const std::string& path, std::size_t limit) {
  const std::string name = path == "-" ? "standard input" : path;
  const Descriptor file(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY));
  if (file.get() < 0) fail("read", name);
  std::string bytes;
  std::array<char, 1 << 14> buffer{};
  while (const ssize_t count = read(file.get(), buffer.data(), buffer.size())) {
    if (count < 0 && errno != EINTR) fail("read", name);
    if (count > 0) bytes.append(buffer.data(), static_cast<std::size_t>(count));
    if (bytes.size() > limit)
      throw JobError(fmt::format("{} is larger than the limit of {} MiB a file", name, limit >> 20));
  }
  return bytes;
}

void write_to_stdout(std::string_view bytes) {
  if (!write_all(STDOUT_FILENO, bytes)) fail("write to", "standard output");
}

void write_to_stderr(std::string_view bytes) { write_all(STDERR_FILENO, bytes); }

void replace_file(const std::string& path, std::string_view bytes) {
  struct stat old = {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    const Descriptor device(open(path.c_str(), O_WRONLY));
    if (device.get() < 0 || !write_all(device.get(), bytes)) fail("write", path);
    return;
  }
  if (exists && access(path.c_str(), W_OK) != 0) fail("write", path);

  std::error_code ignored;
  const fs::path target = exists ? fs::canonical(path, ignored) : fs::path(path);
  std::string temporary = target.parent_path() / ".ambilint-XXXXXX";
  const SignalsHeld held;
  const Descriptor file(mkstemp(temporary.data()));
  if (file.get() < 0) fail("write", path);
  // Only root may give a file away, and for anyone else it is no reason to fail.
  if (exists) std::ignore = fchown(file.get(), old.st_uid, old.st_gid);
  if (fchmod(file.get(), exists ? old.st_mode & 07777 : mode_of_new_file()) != 0 || !write_all(file.get(), bytes) ||
      fsync(file.get()) != 0 || rename(temporary.c_str(), target.c_str()) != 0) {
    const int cause = errno;
    unlink(temporary.c_str());
    errno = cause;
    fail("write", path);
  }
}

bool is_terminal(int descriptor) {
  const char* terminal = std::getenv("TERM");
  return isatty(descriptor) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

bool uses_color(std::string_view when, int descriptor) {
  const char* no_color = std::getenv("NO_COLOR");
  return when == "always" || (when == "auto" && (no_color == nullptr || *no_color == '\0') && is_terminal(descriptor));
}

}  // namespace ambilint::cli
