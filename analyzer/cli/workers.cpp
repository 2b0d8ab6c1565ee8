#include "analyzer/cli/workers.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <thread>

#include "analyzer/cli/log.h"
#include "analyzer/cli/signals.h"
#include "analyzer/cli/streams.h"
#include "analyzer/source/source.h"
#include "reports/printable.h"

namespace ambilint::cli {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

class ProgressLine {
 public:
  explicit ProgressLine(std::function<std::string()> status)
      : thread_([this, status = std::move(status)] { run(status); }) {}
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() {
    {
      const std::lock_guard lock(mutex_);
      done_ = true;
    }
    wake_.notify_one();
    thread_.join();
  }

 private:
  void run(const std::function<std::string()>& status) {
    const std::string clear_line = "\r\x1B[K";
    std::unique_lock lock(mutex_);
    int seconds = 0;
    while (!wake_.wait_for(lock, 1s, [&] { return done_; })) {
      write_to_stderr(fmt::format("{}{} ({} s)", clear_line, status(), ++seconds));
    }
    if (seconds > 0) write_to_stderr(clear_line);
  }

  std::mutex mutex_;
  std::condition_variable wake_;
  bool done_ = false;
  std::thread thread_;
};

}  // namespace

std::vector<std::string> Workers::for_each(std::string_view verb, const std::vector<std::string>& names,
                                           const std::function<void(std::size_t)>& work) const {
  std::vector<std::string> errors(names.size());
  std::vector<std::atomic<bool>> finished(names.size());
  std::atomic<std::size_t> next = 0;
  const auto work_through = [&] {
    const SignalStack stack;
    for (std::size_t index = next++; index < names.size(); index = next++) {
      log_step(fmt::format("{} {}", verb, names[index]));
      const Clock::time_point start = Clock::now();
      try {
        work(index);
      } catch (const std::exception&) {
        errors[index] = current_error_message();
      }
      if (const auto taken = Clock::now() - start; taken >= 100ms) {
        log_step(fmt::format("{} {} took {} ms", verb, names[index], taken / 1ms));
      }
      finished[index] = true;
    }
  };

  std::optional<ProgressLine> progress;
  if (shows_progress && !names.empty()) {
    progress.emplace([&] {
      constexpr std::size_t kLongestName = 42;  // so that the line fits in 80 columns
      const auto oldest =
          static_cast<std::size_t>(std::find(finished.begin(), finished.end() - 1, false) - finished.begin());
      return fmt::format("{} {} [{}/{}]", verb, reports::abridged(reports::printable(names[oldest]), kLongestName),
                         std::count(finished.begin(), finished.end(), true), names.size());
    });
  }
  {
    std::vector<std::jthread> others;
    while (others.size() + 1 < std::min(threads, names.size())) others.emplace_back(work_through);
    work_through();
  }
  return errors;
}

std::string current_error_message() {
  try {
    throw;
  } catch (const JobError& error) {
    return error.what();
  } catch (const std::bad_alloc&) {
    return "out of memory";
  } catch (const std::exception& error) {
    return fmt::format("a fault in ambilint itself: {}", error.what());
  }
}

}  // namespace ambilint::cli
