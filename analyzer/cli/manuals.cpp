#include "analyzer/cli/manuals.h"

#include <fmt/format.h>

#include <algorithm>

#include "reports/rules.h"
#include "reports/version.h"
#include "reports/wording.h"

namespace ambilint::cli {
namespace {

constexpr std::size_t kScreenWidth = 79;
constexpr std::size_t kHelpColumn = 25;

std::vector<const Option*> shown_options(const Command& command) {
  std::vector<const Option*> options = options_of(command.name);
  std::erase_if(options, [](const Option* option) { return option->help.empty(); });
  return options;
}

std::string spelling_of(const Option& option) {
  return fmt::format("{}--{}{}{}", option.letter != 0 ? fmt::format("-{}, ", option.letter) : "", option.name,
                     option.value_name.empty() ? "" : " ", option.value_name);
}

std::string help_line(const Option& option) {
  std::string out = fmt::format("  {:<{}}{}", spelling_of(option), kHelpColumn - 2, option.help);
  if (!option.choices.empty() && option.choices != reports::lint_rule_names()) {
    std::size_t column = out.size();
    for (const std::string_view& choice : option.choices) {
      out += &choice == &option.choices.front() ? ':' : ',';
      const bool wraps = column + choice.size() + 2 > kScreenWidth;
      out += fmt::format("{}{}", wraps ? '\n' + std::string(kHelpColumn + 2, ' ') : " ", choice);
      column = (wraps ? kHelpColumn : column) + choice.size() + 2;
    }
  }
  return out + '\n';
}

/// `text` for roff, with Markdown's code spans in bold.
std::string roff(std::string_view text) {
  std::string out = "\\&";
  bool in_code = false;
  for (const char c : text) {
    if (c == '`') in_code = !in_code;
    switch (c) {
      case '`':
        out += in_code ? "\\fB" : "\\fR";
        break;
      case '-':
        out += "\\-";
        break;
      case '\\':
        out += "\\e";
        break;
      case '\'':
        out += "\\(aq";
        break;
      default:
        out += c == '\n' ? ' ' : c;
    }
  }
  return out + '\n';
}

std::vector<std::string_view> command_names() {
  std::vector<std::string_view> names;
  for (const Command& command : commands()) names.push_back(command.name);
  return names;
}

std::string zsh_option(const Option& option) {
  std::string help;
  for (const char c : option.help) help += c == '\'' ? "'\\''" : c == ':' ? "\\:" : std::string(1, c);
  const std::string choices = fmt::format("{}", fmt::join(option.choices, " "));
  const std::string action = option.kind == Option::Kind::Path   ? "_files"
                             : choices.empty()                   ? " "
                             : option.kind == Option::Kind::List ? "_values -s , name " + choices
                                                                 : "(" + choices + ")";
  const bool is_flag = option.kind == Option::Kind::Flag;
  const std::string rest =
      fmt::format("[{}]{}' \\\n", help, is_flag ? "" : fmt::format(":{}:{}", option.value_name, action));
  return fmt::format("        '*--{}{}{}", option.name, is_flag ? "" : "=", rest) +
         (option.letter != 0 ? fmt::format("        '*-{}{}", option.letter, rest) : "");
}

}  // namespace

std::string general_help() {
  std::string out =
      "ambilint finds the ambiguities and ordering faults of a grammar, or proves\nthat it has none.\n\n"
      "Usage: ambilint [COMMAND] [OPTION...] [PATH...]\n\n";
  for (const Command& command : commands()) {
    out += fmt::format("  {:<{}}{}\n", fmt::format("{} {}", command.name, command.operands), kHelpColumn - 2,
                       command.summary);
  }
  out += "\nThe main options of `check`:\n";
  for (const Option* option : options_of("check")) {
    for (const std::string_view name : {"format", "select", "baseline", "fix", "effort", "verbose"}) {
      if (option->name == name) out += help_line(*option);
    }
  }
  return out +
         "\nExit status: 0, passed; 1, findings; 2, the job could not be done.\n"
         "See also `ambilint COMMAND --help`, `ambilint --version` and `man ambilint`.\n";
}

std::string command_help(const Command& command) {
  std::string out =
      fmt::format("Usage: ambilint {} [OPTION...] {}\n  {}\n\n", command.name, command.operands, command.summary);
  for (const Option* option : shown_options(command)) out += help_line(*option);
  return out;
}

std::string man_page() {
  std::string out = fmt::format(".TH AMBILINT 1 \"\" \"ambilint {}\" \"User Commands\"\n", reports::version());
  out += ".SH NAME\nambilint \\- find ambiguities and ordering faults in grammars\n.SH SYNOPSIS\n";
  for (const Command& command : commands()) {
    out += roff(fmt::format("`ambilint {}` [OPTION...] {}", command.name, command.operands)) + ".br\n";
  }
  out += ".SH DESCRIPTION\n" +
         roff(
             "`ambilint` checks context-free grammars, PEGs and operator specifications without running them. Each "
             "property of a grammar is `proved` for inputs of every length, `refuted` by an input that a parser has "
             "confirmed, or `unknown`. A PATH may be a folder, or `-` for standard input. `REV:PATH` is a file of a "
             "Git revision.");
  for (const Command& command : commands()) {
    out += fmt::format(".SS {}\n{}", command.name, roff(command.summary));
    for (const Option* option : shown_options(command)) {
      const bool lists_choices = !option->choices.empty() && option->choices != reports::lint_rule_names();
      out += ".TP\n" + roff("`" + spelling_of(*option) + "`") +
             roff(fmt::format("{}{}", option->help,
                              lists_choices ? fmt::format(": `{}`", fmt::join(option->choices, "`, `")) : ""));
    }
  }
  out += ".SH LINT RULES\n";
  for (const reports::LintRule& rule : reports::lint_rules()) {
    out += ".TP\n" + roff(fmt::format("`{}` ({})", rule.name, reports::name_of(rule.level))) + roff(rule.description);
  }
  out +=
      ".SH FILES\n.TP\n.B ambilint.toml\n" +
      roff(
          "The nearest one above a grammar configures it. Its keys are the long options of `check`, and `exclude`. A "
          "`[[grammar]]` table gives its `files` options of their own. Flags win.");
  out +=
      ".SH SUPPRESSIONS\n" + roff(
                                 "Write `ambilint: ignore[RULE, ...] reason` in a comment on or just above a grammar "
                                 "rule, or `ambilint: ignore-alternative[RULE, ...] reason` for one alternative.");
  out += ".SH ENVIRONMENT\n.TP\n.B NO_COLOR\n" + roff("Turns colour off, unless `--color always` is given.");
  return out +
         ".SH EXIT STATUS\n.TP\n.B 0\nNothing at or above the level that fails.\n"
         ".TP\n.B 1\nFindings, or a required property that is not proved.\n"
         ".TP\n.B 2\nThe job could not be done: a wrong call, an unreadable file, input past a limit.\n";
}

std::string bash_completion() {
  std::string cases;
  for (const Command& command : commands()) {
    std::string flags = "--help";
    for (const Option* option : shown_options(command)) {
      flags += fmt::format(" --{}", option->name);
      if (option->choices.empty()) continue;
      cases +=
          fmt::format("    '{} --{} '*) words='{}' ;;\n", command.name, option->name, fmt::join(option->choices, " "));
    }
    cases += fmt::format("    '{} '*' -'*) words='{}' ;;\n", command.name, flags);
  }
  return fmt::format(R"sh(# bash completion for ambilint
_ambilint() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}} command=check words='' listed=''
  case ${{COMP_WORDS[1]}} in {0}) ((COMP_CWORD > 1)) && command=${{COMP_WORDS[1]}} ;; esac
  [[ $previous == = ]] && previous=${{COMP_WORDS[COMP_CWORD - 2]}}
  [[ $current == = ]] && current=''
  [[ $current == *,* ]] && listed=${{current%,*}},
  case "$command $previous $current" in
{1}    'explain '*) words='{2}' ;;
  esac
  mapfile -t COMPREPLY < <(compgen -P "$listed" -W "$words" -- "${{current##*,}}")
  if ((COMP_CWORD == 1)) && [[ $current != -* ]]; then
    mapfile -t COMPREPLY < <(compgen -W '{3}' -- "$current"; compgen -f -- "$current")
  fi
}}
complete -o default -o filenames -F _ambilint ambilint
)sh",
                     fmt::join(command_names(), " | "), cases, fmt::join(reports::lint_rule_names(), " "),
                     fmt::join(command_names(), " "));
}

std::string zsh_completion() {
  std::string cases;
  for (const Command& command : commands()) {
    cases += fmt::format("    {})\n      _arguments -S '--help[show the options]' \\\n", command.name);
    for (const Option* option : shown_options(command)) cases += zsh_option(*option);
    cases += command.name == "explain"
                 ? fmt::format("        ':rule:({})' ;;\n", fmt::join(reports::lint_rule_names(), " "))
                 : "        '*:file:_files' ;;\n";
  }
  return fmt::format(R"sh(#compdef ambilint
local command=check
if ((CURRENT == 2)); then
  compadd {0}
elif [[ $words[2] == ({1}) ]]; then
  command=$words[2]
  shift words
  ((CURRENT--))
fi
case $command in
{2}esac
)sh",
                     fmt::join(command_names(), " "), fmt::join(command_names(), "|"), cases);
}

}  // namespace ambilint::cli
