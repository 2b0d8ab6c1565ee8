// The table of options, written out for people and for shells.
#pragma once

#include <string>

#include "analyzer/cli/options.h"

namespace ambilint::cli {

[[nodiscard]] std::string general_help();
[[nodiscard]] std::string command_help(const Command& command);
[[nodiscard]] std::string man_page();
[[nodiscard]] std::string bash_completion();
[[nodiscard]] std::string zsh_completion();

}  // namespace ambilint::cli
