#include "analyzer/cli/options.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <thread>

#include "analyzer/source/source.h"
#include "reports/render.h"
#include "reports/rules.h"
#include "reports/wording.h"

namespace ambilint::cli {
namespace {

using enum Option::Kind;
using Scope = Option::Scope;

template <auto member>
void set_last(Settings& settings, const Values& values) {
  settings.*member = values.back();
}

template <auto member>
void set_flag(Settings& settings, const Values& values) {
  settings.*member = values.back() == "true";
}

template <auto member>
void set_all(Settings& settings, const Values& values) {
  settings.*member = {values.begin(), values.end()};
}

template <class T>
T positive_number(const std::string& text, T largest, std::string_view kind) {
  T number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || !(number > 0 && number <= largest)) {
    throw JobError(fmt::format("`{}` is not {} above 0 and up to {}", text, kind, largest));
  }
  return number;
}

template <auto member>
void set_amount(Settings& settings, const Values& values) {
  settings.*member = positive_number<double>(values.back(), 1e6, "a number");
}

template <auto member>
void set_count(Settings& settings, const Values& values) {
  settings.*member = positive_number<std::uint32_t>(values.back(), 1'000'000'000, "a whole number");
}

void set_output(Settings& settings, const Values& values) {
  settings.output = values.back() == "-" || values.back() == "/dev/stdout" ? std::string() : values.back();
}

/// A rule that a later source selects is no longer ignored, so that flags win over the configuration.
void set_select(Settings& settings, const Values& values) {
  settings.select.emplace(values.begin(), values.end());
  for (const std::string& rule : values) settings.ignore.erase(rule);
}

void set_revision(Settings& settings, const Values& values) {
  if (values.back().empty()) throw JobError("the revision is empty");
  settings.since = values.back();
}

void set_fail_on(Settings& settings, const Values& values) {
  settings.fail_on.reset();
  for (const auto level : {reports::Level::Note, reports::Level::Warning, reports::Level::Error}) {
    if (values.back() == reports::name_of(level)) settings.fail_on = level;
  }
}

const std::vector<Option>& all_options() {
  constexpr std::string_view kReading = "check compare parse draw expand";
  constexpr std::string_view kReporting = "check compare";
  constexpr std::string_view kAll = "check compare parse draw expand explain";
  using S = Settings;
  // clang-format off
  static const std::vector<Option> options = {
      {"format", kReporting, Value, Scope::Run, "F", "the report's format",
       set_last<&S::format>, reports::format_names()},
      {"format", "parse", Value, Scope::Run, "F", "the answer's format",
       set_last<&S::format>, {"text", "json"}},
      {"text", "parse", Value, Scope::Run, "S", "the input, in place of a file",
       set_last<&S::text>},
      {"each", "parse", Flag, Scope::Run, "", "take a JSON list of inputs, and answer with a list",
       set_flag<&S::each>},
      {"automaton", "draw", Value, Scope::Run, "KIND", "which one to draw",
       set_last<&S::automaton>, {"dfa", "vpda", "product", "trimmed", "items"}},
      {"rule", "draw", Value, Scope::Run, "RULE", "draw only this grammar rule's part",
       set_last<&S::rule>},
      {"to", "expand", Value, Scope::Run, "N", "the notation to write",
       set_last<&S::to>, {"ebnf", "bison"}},
      {"output", kReading, Path, Scope::Run, "FILE", "write the result there, atomically",
       set_output},
      {"notation", kReading, Value, Scope::Grammar, "N", "override the guess from extension and content",
       set_last<&S::notation>, notation_names()},
      {"start", kReading, List, Scope::Grammar, "RULE,...", "override the entry points",
       set_all<&S::start>},
      {"old-notation", "compare", Value, Scope::Grammar, "N", "the notation of OLD alone",
       set_last<&S::old_notation>, notation_names()},
      {"old-start", "compare", List, Scope::Grammar, "RULE,...", "the entry points of OLD alone",
       set_all<&S::old_start>},
      {"parser", kReading, List, Scope::Grammar, "P,...", "which parser",
       set_all<&S::parser>, parser_choice_names()},
      {"grouping", kReading, Repeated, Scope::Grammar, "G", "declare a grouping, such as '\"(\" expr \")\"'",
       set_all<&S::groupings>},
      {"compose", "check parse draw expand", Flag, Scope::Grammar, "", "the files given form one grammar",
       set_flag<&S::compose>},
      {"select", kReporting, List, Scope::Grammar, "R,...", "report only these lint rules",
       set_select, reports::lint_rule_names()},
      {"ignore", kReporting, List, Scope::Grammar, "R,...", "do not report these lint rules",
       set_all<&S::ignore>, reports::lint_rule_names()},
      {"fail-on", kReporting, Value, Scope::Grammar, "L", "the lowest level that fails (default: warning)",
       set_fail_on, {"error", "warning", "note", "never"}},
      {"require", "check", List, Scope::Grammar, "P,...", "fail unless these properties are proved",
       set_all<&S::require>, {"unambiguous", "resolvable", "semi-disjoint", "consistently-split",
                              "keeps-inputs", "adds-no-inputs", "keeps-trees"}},
      {"require", "compare", List, Scope::Grammar, "P,...", "fail unless these properties are proved",
       set_all<&S::require>, {kComparedProperties.begin(), kComparedProperties.end()}},
      {"baseline", "check", Path, Scope::Grammar, "FILE", "hide the findings recorded there",
       set_last<&S::baseline>},
      {"update-baseline", "check", Flag, Scope::Run, "", "record today's findings in the baseline",
       set_flag<&S::update_baseline>},
      {"since", "check", Value, Scope::Run, "REV", "report only what is new since that Git revision",
       set_revision},
      {"statistics", kReporting, Flag, Scope::Run, "", "count the findings by rule and kind",
       set_flag<&S::statistics>},
      {"fix", "check", Flag, Scope::Run, "", "apply the fixes that a second analysis verifies",
       set_flag<&S::fix>},
      {"diff", "check", Flag, Scope::Run, "", "print those fixes as a patch, and change nothing",
       set_flag<&S::diff>},
      {"changed", "check", Flag, Scope::Run, "", "check the grammars that use the files given",
       set_flag<&S::changed>},
      {"force-exclude", "check", Flag, Scope::Run, "", "apply `exclude` to files given by name too",
       set_flag<&S::force_exclude>},
      {"stdin-filename", kReading, Path, Scope::Run, "NAME", "the name of the grammar that `-` reads",
       set_last<&S::stdin_filename>},
      {"effort", kReading, Number, Scope::Grammar, "N", "multiply the step budgets (default: 1)",
       set_amount<&S::effort>},
      {"timeout", kReading, Number, Scope::Grammar, "S", "give up on a grammar after so many seconds",
       set_amount<&S::timeout>},
      {"max-findings", kReporting, Number, Scope::Grammar, "N", "stop a grammar after N errors and warnings",
       set_count<&S::max_findings>},
      {"jobs", kReporting, Number, Scope::Run, "N", "threads to use (default: one a core)",
       set_count<&S::jobs>, {}, 'j'},
      {"color", kAll, Value, Scope::Run, "WHEN", "use colour (default: auto)",
       set_last<&S::color>, {"auto", "always", "never"}},
      {"verbose", kAll, Flag, Scope::Run, "", "print notes too, and log each step",
       set_flag<&S::verbose>, {}, 'v'},
      {"quiet", kAll, Flag, Scope::Run, "", "print only findings and errors",
       set_flag<&S::quiet>, {}, 'q'},
      {"without", kReporting, List, Scope::Grammar, "METHOD,...", "",
       set_all<&S::without>},
  };
  // clang-format on
  return options;
}

Values split_at_commas(const Values& lists) {
  Values items;
  for (const std::string& list : lists) {
    for (std::size_t begin = 0; (begin = list.find_first_not_of(", ", begin)) != std::string::npos;) {
      const std::size_t end = list.find(',', begin);
      std::string& item = items.emplace_back(list.substr(begin, end - begin));
      item.erase(item.find_last_not_of(' ') + 1);
      begin = end;
    }
  }
  return items;
}

}  // namespace

std::span<const Command> commands() {
  static constexpr std::array<Command, 6> kCommands = {{
      {"check", "[PATH...]", "lint files and folders (the default command)", 0, SIZE_MAX},
      {"compare", "OLD NEW", "what a change does; each is a file or REV:PATH", 2, 2},
      {"parse", "GRAMMAR [FILE]", "run one input: its tree, or its readings", 1, 2},
      {"draw", "GRAMMAR", "print one of a grammar's automata as DOT", 1, 1},
      {"expand", "GRAMMAR", "write marks, precedence and grouping as rules", 1, 1},
      {"explain", "[RULE]", "a lint rule's page, or the list of rules", 0, 1},
  }};
  return kCommands;
}

std::vector<const Option*> options_of(std::string_view command) {
  std::vector<const Option*> options;
  for (const Option& option : all_options()) {
    if (option.commands.find(command) != std::string_view::npos) options.push_back(&option);
  }
  return options;
}

std::string suggestion(std::string_view name, std::span<const std::string_view> known) {
  const std::string_view closest = closest_name(name, known);
  return closest.empty() ? "" : fmt::format("; did you mean `{}`?", closest);
}

Assignment assign(const Option& option, const Values& values) {
  Assignment assignment = {&option, option.kind == List ? split_at_commas(values) : values};
  if (option.name == "select" && assignment.values.empty()) throw JobError("name at least one lint rule");
  for (const std::string& value : assignment.values) {
    if (option.kind == Path && value.empty()) throw JobError("the path is empty");
    if (option.choices.empty() || std::ranges::count(option.choices, value) > 0) continue;
    const std::string hint = suggestion(value, option.choices);
    throw JobError(fmt::format("`{}` is not one of {}{}", value, fmt::join(option.choices, ", "), hint));
  }
  Settings scratch;
  option.apply(scratch, assignment.values);
  return assignment;
}

void apply(const std::vector<Assignment>& assignments, Settings& settings) {
  for (const Assignment& assignment : assignments) assignment.option->apply(settings, assignment.values);
}

std::uint32_t threads_for(const Settings& settings) {
  return settings.jobs != 0 ? settings.jobs : std::max(1U, std::thread::hardware_concurrency());
}

AnalysisRequest request_for(Values paths, const Settings& settings) {
  AnalysisRequest request = {
      .read = {std::move(paths), settings.notation, settings.start, settings.parser, !settings.found_in_walk},
      .groupings = settings.groupings,
      .options = {.effort = settings.effort,
                  .max_findings = settings.max_findings,
                  .unwanted_rules = settings.ignore,
                  .required_properties = settings.require,
                  .disabled_methods = settings.without},
      .timeout_seconds = settings.timeout};
  for (const std::string_view name : reports::lint_rule_names()) {
    const std::string rule(name);
    if (settings.select && !settings.select->contains(rule)) request.options.unwanted_rules.insert(rule);
  }
  return request;
}

}  // namespace ambilint::cli
