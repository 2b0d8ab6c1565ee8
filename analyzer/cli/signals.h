// A crash must end in an exit status, since pre-commit takes a hook that a signal killed to have passed.
#pragma once

#include <vector>

namespace ambilint::cli {

/// Turns a crash into status 2, and a closed pipe or a file size limit into a failed write.
void handle_signals();

/// Room for the handler to run in when this thread's own stack has overflowed.
class SignalStack {
 public:
  SignalStack();
  SignalStack(const SignalStack&) = delete;
  SignalStack& operator=(const SignalStack&) = delete;
  ~SignalStack();

 private:
  std::vector<char> memory_;
};

}  // namespace ambilint::cli
