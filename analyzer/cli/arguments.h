// The command line, read against the table of options.
#pragma once

#include "analyzer/cli/options.h"

namespace ambilint::cli {

struct Invocation {
  const Command* command = nullptr;
  bool command_was_named = false;
  Values operands;
  std::vector<Assignment> flags;  ///< in the order of the table
  bool wants_help = false;
  bool wants_version = false;
  std::string generate;  ///< `man`, `bash` or `zsh`, for the build

  /// The defaults with the flags applied.
  [[nodiscard]] Settings settings() const;
};

/// `arguments` lacks the program's name. Throws `JobError` for a wrong call.
[[nodiscard]] Invocation read_arguments(Values arguments);

}  // namespace ambilint::cli
