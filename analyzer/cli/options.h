// The commands and their options. One table feeds the command line, the configuration file, `--help`, the manual page
// and the shells' completions.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/commands/commands.h"

namespace ambilint::cli {

enum ExitStatus { kPassed = 0, kFindings = 1, kJobFailed = 2 };

using Values = std::vector<std::string>;

struct Settings {
  std::string format = "text";
  std::string output;
  std::string notation;
  Values start;
  std::string old_notation;
  Values old_start;
  std::set<std::string> parser;
  bool found_in_walk = false;  ///< no option: the file was not given by name
  Values groupings;
  bool compose = false;
  std::optional<std::set<std::string>> select;
  std::set<std::string> ignore;
  std::optional<reports::Level> fail_on = reports::Level::Warning;
  std::set<std::string> require;
  std::string baseline;
  bool update_baseline = false;
  std::string since;
  bool statistics = false;
  bool fix = false;
  bool diff = false;
  bool changed = false;
  bool force_exclude = false;
  std::string stdin_filename = "<stdin>";
  double effort = 1;
  std::optional<double> timeout;
  std::uint32_t max_findings = UINT32_MAX;
  std::uint32_t jobs = 0;  ///< 0 for one a core
  std::string color = "auto";
  bool verbose = false;
  bool quiet = false;
  std::set<std::string> without;
  std::optional<std::string> text;
  bool each = false;
  std::string automaton;
  std::string rule;
  std::string to = "ebnf";
};

struct Option {
  enum class Kind {
    Flag,
    Value,
    Number,
    Path,      ///< in a configuration file, relative to it
    List,      ///< comma-separated
    Repeated,  ///< given once for each value
  };
  enum class Scope {
    Run,      ///< one value holds for all files
    Grammar,  ///< a `[[grammar]]` table may set it
  };

  std::string_view name;
  std::string_view commands;  ///< separated by spaces
  Kind kind;
  Scope scope;
  std::string_view value_name;
  std::string_view help;  ///< empty for a hidden option
  /// Throws `JobError` for a value that makes no sense. A flag's value is `true` or `false`.
  void (*apply)(Settings& settings, const Values& values);
  std::vector<std::string_view> choices;
  char letter = 0;
};

/// An option with checked values.
struct Assignment {
  const Option* option;
  Values values;
};

struct Command {
  std::string_view name;
  std::string_view operands;
  std::string_view summary;
  std::size_t min_operands;
  std::size_t max_operands;
};

[[nodiscard]] std::span<const Command> commands();
[[nodiscard]] std::vector<const Option*> options_of(std::string_view command);

/// Splits lists and checks each value. Throws `JobError`, with a message that does not name the option.
[[nodiscard]] Assignment assign(const Option& option, const Values& values);
void apply(const std::vector<Assignment>& assignments, Settings& settings);

/// "; did you mean `x`?", or nothing.
[[nodiscard]] std::string suggestion(std::string_view name, std::span<const std::string_view> known);

[[nodiscard]] std::uint32_t threads_for(const Settings& settings);
/// `paths` form one grammar.
[[nodiscard]] AnalysisRequest request_for(Values paths, const Settings& settings);

}  // namespace ambilint::cli
