#include "analyzer/cli/subprocess.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "analyzer/source/source.h"

namespace ambilint::cli {
namespace {

class Pipe {
 public:
  Pipe() {
    // Another thread may start a program too, which must not hold these open.
    if (pipe2(ends_.data(), O_CLOEXEC) != 0) {
      throw JobError("cannot make a pipe: " + std::generic_category().message(errno));
    }
  }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe() {
    close_writing_end();
    close(ends_[0]);
  }

  [[nodiscard]] int reading_end() const { return ends_[0]; }
  [[nodiscard]] int writing_end() const { return ends_[1]; }
  void close_writing_end() {
    if (ends_[1] >= 0) close(ends_[1]);
    ends_[1] = -1;
  }

 private:
  std::array<int, 2> ends_{};
};

pid_t start_program(std::vector<std::string>& arguments, Pipe& out, Pipe& err) {
  std::vector<char*> words;
  words.reserve(arguments.size() + 1);
  for (std::string& argument : arguments) words.push_back(argument.data());
  words.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, out.writing_end(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, err.writing_end(), STDERR_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  pid_t child = 0;
  const int error = posix_spawnp(&child, words.front(), &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw JobError(fmt::format("cannot run {}: {}", arguments.front(), std::generic_category().message(error)));
  }
  out.close_writing_end();
  err.close_writing_end();
  return child;
}

/// Reads both as they fill, since the program may block on either. False if it stopped before their ends.
bool drain(const Pipe& out, const Pipe& err, std::size_t limit, Finished& finished) {
  std::array<pollfd, 2> open = {{{out.reading_end(), POLLIN, 0}, {err.reading_end(), POLLIN, 0}}};
  std::array<char, 1 << 14> buffer{};
  while (open[0].fd >= 0 || open[1].fd >= 0) {
    if (poll(open.data(), open.size(), -1) < 0) {
      if (errno == EINTR) continue;
      return false;
    }
    for (pollfd& end : open) {
      if (end.revents == 0) continue;
      const ssize_t count = read(end.fd, buffer.data(), buffer.size());
      if (count < 0 && errno != EINTR) return false;
      if (count > 0) (&end == open.data() ? finished.out : finished.err).append(buffer.data(), count);
      if (count == 0) end.fd = -1;
    }
    if (finished.out.size() + finished.err.size() > limit) return false;
  }
  return true;
}

}  // namespace

Finished run_program(std::vector<std::string> arguments, std::size_t limit) {
  Finished finished;
  pid_t child = 0;
  bool read_whole = false;
  {
    // Closing the pipes ends a program that has more to write.
    Pipe out;
    Pipe err;
    child = start_program(arguments, out, err);
    read_whole = drain(out, err, limit, finished);
  }
  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (!read_whole) {
    throw JobError(fmt::format("cannot read the answer of {}, or it is over {} MiB", arguments.front(), limit >> 20));
  }
  finished.succeeded = status == 0;
  return finished;
}

}  // namespace ambilint::cli
