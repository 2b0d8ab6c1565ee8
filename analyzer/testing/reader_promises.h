// What every reader promises, whatever bytes it is given. The fuzzer and the seeded mutation test both hold them to it.
#pragma once

#include <string>

#include "analyzer/readers/readers.h"

namespace ambilint::testing {

/// The first promise that `read` breaks, or empty.
[[nodiscard]] std::string broken_promise(const ReadResult& read, const Sources& sources);

/// Reads `bytes`, with the disk hidden, and checks its hygiene. An empty notation is guessed. A refusal breaks nothing.
[[nodiscard]] std::string broken_promise_on(const std::string& notation, std::string bytes);

}  // namespace ambilint::testing
