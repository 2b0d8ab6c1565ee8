#include "analyzer/cli/arguments.h"

#include <fmt/core.h>
#include <unistd.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "analyzer/source/source.h"

namespace ambilint::cli {
namespace {

constexpr const char* kGenerate = "--generate";

bool takes_next_argument(const std::string& argument) {
  if (argument == kGenerate) return true;
  return std::ranges::any_of(commands(), [&](const Command& command) {
    return std::ranges::any_of(options_of(command.name), [&](const Option* option) {
      return option->kind != Option::Kind::Flag &&
             (argument == fmt::format("--{}", option->name) || argument == std::string{'-', option->letter});
    });
  });
}

/// Takes the command and the operands out of `arguments`, and leaves the options.
void take_operands(Values& arguments, Invocation& invocation) {
  Values options;
  bool options_ended = false;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const std::string& argument = arguments[i];
    const auto command = std::ranges::find(commands(), argument, &Command::name);
    // pre-commit passes file names with no `--` before them, and a name may start with a dash.
    const bool names_a_file = argument.find('.') != std::string::npos && access(argument.c_str(), F_OK) == 0;
    if (!options_ended && argument == "--") {
      options_ended = true;
    } else if (!options_ended && argument.size() > 1 && argument.front() == '-' && !names_a_file) {
      // CLI11 would take `--text=` to lack its value.
      const std::string name = argument.substr(0, argument.size() - 1);
      if (argument.ends_with('=') && takes_next_argument(name)) {
        options.insert(options.end(), {name, ""});
        continue;
      }
      options.push_back(argument);
      if (takes_next_argument(argument) && i + 1 < arguments.size()) options.push_back(arguments[++i]);
    } else if (!options_ended && invocation.command == nullptr && invocation.operands.empty() &&
               command != commands().end()) {
      invocation.command = &*command;
    } else {
      invocation.operands.push_back(argument);
    }
  }
  invocation.command_was_named = invocation.command != nullptr;
  if (invocation.command == nullptr) invocation.command = &commands().front();
  arguments = std::move(options);
}

CLI::Option* declare(CLI::App& app, const Option& option) {
  const std::string names =
      (option.letter != 0 ? fmt::format("-{},", option.letter) : "") + fmt::format("--{}", option.name);
  if (option.kind == Option::Kind::Flag) return app.add_flag(names)->disable_flag_override();
  return app.add_option(names)->type_name(std::string(option.value_name))->take_all();
}

[[noreturn]] void refuse_unknown_option(const std::string& argument, const Command& command) {
  Values spellings;
  for (const Option* option : options_of(command.name)) spellings.push_back(fmt::format("--{}", option->name));
  const std::string name = argument.substr(0, argument.find('='));
  const std::string hint = suggestion(name, std::vector<std::string_view>(spellings.begin(), spellings.end()));
  throw JobError(fmt::format("`{}` has no option `{}`{}", command.name, name,
                             hint.empty() ? fmt::format("; see `ambilint {} --help`", command.name) : hint));
}

void check_operand_count(const Invocation& invocation) {
  const Command& command = *invocation.command;
  const std::size_t count = invocation.operands.size();
  if (count < command.min_operands || (count > command.max_operands && !invocation.settings().compose)) {
    throw JobError(fmt::format("too {} arguments; the usage is `ambilint {} {}`",
                               count < command.min_operands ? "few" : "many", command.name, command.operands));
  }
}

}  // namespace

Settings Invocation::settings() const {
  Settings settings;
  cli::apply(flags, settings);
  return settings;
}

Invocation read_arguments(Values arguments) {
  Invocation invocation;
  take_operands(arguments, invocation);

  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  const CLI::Option* help = app.add_flag("-h,--help");
  const CLI::Option* version = app.add_flag("-V,--version");
  const CLI::Option* generate = app.add_option(kGenerate);
  std::vector<std::pair<const Option*, const CLI::Option*>> declared;
  for (const Option* option : options_of(invocation.command->name))
    declared.emplace_back(option, declare(app, *option));
  try {
    std::ranges::reverse(arguments);  // as CLI11 takes them
    app.parse(arguments);
  } catch (const CLI::ParseError& error) {
    throw JobError(error.what());
  }
  if (app.remaining_size() > 0) refuse_unknown_option(app.remaining().front(), *invocation.command);

  for (const auto& [option, given] : declared) {
    if (given->count() == 0) continue;
    try {
      invocation.flags.push_back(
          assign(*option, option->kind == Option::Kind::Flag ? Values{"true"} : given->results()));
    } catch (const JobError& error) {
      throw JobError(fmt::format("--{}: {}", option->name, error.what()));
    }
  }
  invocation.wants_help = help->count() > 0;
  invocation.wants_version = version->count() > 0;
  if (generate->count() > 0) invocation.generate = generate->results().back();
  if (!invocation.wants_help && !invocation.wants_version) check_operand_count(invocation);
  return invocation;
}

}  // namespace ambilint::cli
