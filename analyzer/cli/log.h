// Messages for standard error. They are made printable, and are safe to send from any thread.
#pragma once

#include <string_view>

namespace ambilint::cli {

void set_log_level(bool verbose, bool quiet);

void log_error(std::string_view message);
/// Left out with `-q`.
void log_note(std::string_view message);
/// Only with `-v`.
void log_step(std::string_view message);

}  // namespace ambilint::cli
