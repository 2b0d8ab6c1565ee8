// The door of `cli/`.
#pragma once

namespace ambilint::cli {

/// Runs the command line and returns its exit status.
int run(int argc, char** argv);

}  // namespace ambilint::cli
