// Gives libFuzzer's bytes to the reader that AMBILINT_NOTATION names, or, if that is empty, to the guess among them
// all.
#include <fmt/core.h>

#include <cstdint>
#include <cstdlib>
#include <string>

#include "analyzer/testing/reader_promises.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const notation = std::getenv("AMBILINT_NOTATION");
  const std::string broken =
      ambilint::testing::broken_promise_on(notation == nullptr ? "" : notation, std::string(data, data + size));
  if (broken.empty()) return 0;
  fmt::print(stderr, "broken promise: {}\n", broken);
  std::abort();
}
