#include "analyzer/cli/cli.h"

#include <fmt/core.h>

#include "analyzer/cli/commands.h"
#include "analyzer/cli/log.h"
#include "analyzer/cli/manuals.h"
#include "analyzer/cli/signals.h"
#include "analyzer/cli/streams.h"
#include "analyzer/cli/workers.h"
#include "analyzer/source/source.h"
#include "reports/version.h"

namespace ambilint::cli {
namespace {

/// What the program says of itself, if that is all that was asked.
std::string self_description(const Invocation& invocation) {
  if (invocation.wants_help) return invocation.command_was_named ? command_help(*invocation.command) : general_help();
  if (invocation.wants_version) return fmt::format("ambilint {}\n", reports::version());
  if (invocation.generate == "man") return man_page();
  if (invocation.generate == "bash") return bash_completion();
  if (invocation.generate == "zsh") return zsh_completion();
  if (!invocation.generate.empty()) throw JobError("--generate takes man, bash or zsh");
  return "";
}

int dispatch(const Invocation& invocation) {
  if (const std::string text = self_description(invocation); !text.empty()) {
    write_to_stdout(text);
    return kPassed;
  }
  const Settings settings = invocation.settings();
  set_log_level(settings.verbose, settings.quiet);
  if (invocation.command->name == "check") return run_check(invocation);
  if (invocation.command->name == "compare") return run_compare(invocation);
  if (invocation.command->name == "explain") return run_explain(invocation);
  return run_on_one_grammar(invocation);
}

}  // namespace

int run(int argc, char** argv) {
  handle_signals();
  const SignalStack stack;
  try {
    return dispatch(read_arguments({argv + 1, argv + argc}));
  } catch (const std::exception&) {
    log_error(current_error_message());
    return kJobFailed;
  }
}

}  // namespace ambilint::cli
