// Another program, run with no shell between.
#pragma once

#include <string>
#include <vector>

namespace ambilint::cli {

struct Finished {
  bool succeeded = false;
  std::string out;
  std::string err;
};

/// The first of `arguments` is looked up in `PATH`. Its standard input is empty. Throws `JobError` if it cannot be
/// started, or writes more than `limit` bytes.
[[nodiscard]] Finished run_program(std::vector<std::string> arguments, std::size_t limit);

}  // namespace ambilint::cli
