#include "analyzer/cli/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include "reports/printable.h"

namespace ambilint::cli {
namespace {

spdlog::logger& logger() {
  static spdlog::logger logger = [] {
    spdlog::logger made("ambilint", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    made.set_pattern("%n: %v");
    return made;
  }();
  return logger;
}

void log(spdlog::level::level_enum level, std::string_view prefix, std::string_view message) {
  const std::string line = std::string(prefix) + reports::printable(message);
  logger().log(level, spdlog::string_view_t(line));
}

}  // namespace

void set_log_level(bool verbose, bool quiet) {
  logger().set_level(verbose ? spdlog::level::debug : quiet ? spdlog::level::err : spdlog::level::info);
}

void log_error(std::string_view message) { log(spdlog::level::err, "error: ", message); }
void log_note(std::string_view message) { log(spdlog::level::info, "", message); }
void log_step(std::string_view message) { log(spdlog::level::debug, "", message); }

}  // namespace ambilint::cli
