#include "analyzer/cli/signals.h"

#include <unistd.h>

#include <csignal>

#include "analyzer/cli/options.h"
#include "analyzer/cli/streams.h"

namespace ambilint::cli {
namespace {

constexpr std::size_t kSignalStackBytes = 1 << 16;

void report_crash(int /*signal*/) {
  write_to_stderr(
      "ambilint: error: the program crashed. This is a fault in ambilint; `-v` shows which grammar set it off.\n");
  _exit(kJobFailed);
}

}  // namespace

void handle_signals() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  struct sigaction action = {};
  action.sa_handler = report_crash;
  action.sa_flags = SA_ONSTACK;
  for (const int signal : {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT}) {
    struct sigaction current = {};
    sigaction(signal, nullptr, &current);
    if (current.sa_handler == SIG_DFL) sigaction(signal, &action, nullptr);  // a sanitizer's handler says more
  }
}

SignalStack::SignalStack() {
  stack_t stack = {};
  sigaltstack(nullptr, &stack);
  if ((stack.ss_flags & SS_DISABLE) == 0) return;
  memory_.resize(kSignalStackBytes);
  stack = {.ss_sp = memory_.data(), .ss_flags = 0, .ss_size = memory_.size()};
  sigaltstack(&stack, nullptr);
}

SignalStack::~SignalStack() {
  const stack_t none = {.ss_flags = SS_DISABLE};
  if (!memory_.empty()) sigaltstack(&none, nullptr);
}

}  // namespace ambilint::cli
