// Each command returns its exit status, or throws `JobError`.
#pragma once

#include "analyzer/cli/arguments.h"

namespace ambilint::cli {

[[nodiscard]] int run_check(const Invocation& invocation);
[[nodiscard]] int run_compare(const Invocation& invocation);
/// `parse`, `draw` or `expand`.
[[nodiscard]] int run_on_one_grammar(const Invocation& invocation);
[[nodiscard]] int run_explain(const Invocation& invocation);

/// Reads standard input if one of `paths` is `-`, which then becomes the name that `settings` gives it.
[[nodiscard]] Overlay read_standard_input(Values& paths, const Settings& settings);
/// Throws `JobError` if `output` and `input` are one file.
void refuse_to_overwrite(const std::string& output, const std::string& input);
/// Throws `JobError`, after printing the grammar's errors, unless it can be run and `--output` spares its files.
void require_whole_grammar(const LoadedGrammar& loaded, const std::string& name, const Settings& settings);

}  // namespace ambilint::cli
