// `ambilint parse`, `draw` and `expand`: each reads one grammar and asks it one question.
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "analyzer/cli/commands.h"
#include "analyzer/cli/discovery.h"
#include "analyzer/cli/streams.h"
#include "analyzer/commands/commands.h"
#include "analyzer/source/source.h"
#include "reports/render.h"

namespace ambilint::cli {
namespace {

struct Answer {
  std::string text;
  int status = kPassed;
};

struct Input {
  std::string path;
  std::string text;
};

/// Takes the input of `parse` off the end of `operands`.
Input take_input(Values& operands, const Settings& settings) {
  if (settings.text) {
    if (operands.size() > 1 && !settings.compose) throw JobError("give the input as a file or with `--text`, not both");
    return {"<text>", *settings.text};
  }
  std::string path = "-";
  if (operands.size() > 1) {
    path = operands.back();
    operands.pop_back();
  }
  if (path == "-" && std::ranges::count(operands, "-") > 0) {
    throw JobError("the grammar is on standard input, so give the input as a file or with `--text`");
  }
  refuse_to_overwrite(settings.output, path);
  std::string bytes = read_bytes(path, kMaxFileBytes);
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  return {path == "-" ? "<stdin>" : path, std::move(bytes)};
}

Job job_for(const Values& paths, const Invocation& invocation, const Overlay& overlay) {
  Configurations configurations;
  if (paths.size() == 1) return Discovery(configurations, invocation.flags, overlay).jobs_with(paths.front()).front();
  return {paths, configurations.for_file(paths.front()).settings_for(paths.front(), invocation.flags)};
}

int status_of(const reports::ParseReport& report) {
  return report.accepted && report.readings.size() == 1 && report.places.empty() ? kPassed : kFindings;
}

Answer parse_each(const CheckContext& context, const Input& input) {
  const nlohmann::json texts = nlohmann::json::parse(input.text, nullptr, false);
  if (!texts.is_array() ||
      !std::all_of(texts.begin(), texts.end(), [](const auto& text) { return text.is_string(); })) {
    throw JobError(fmt::format("with `--each`, {} must be a JSON list of strings", input.path));
  }
  Answer answer{"[\n"};
  for (std::size_t at = 0; at < texts.size(); ++at) {
    if (at > 0) answer.text += ',';
    try {
      const reports::ParseReport report =
          parse_input(context, texts[at].get<std::string>(), fmt::format("{}[{}]", input.path, at));
      answer.text += reports::render_parse_json(report);
      answer.status = std::max(answer.status, status_of(report));
    } catch (const JobError& error) {
      const nlohmann::json failure = {{"failure", error.what()}};
      answer.text += failure.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
      answer.status = kJobFailed;
    }
  }
  answer.text += "]\n";
  return answer;
}

Answer parse(const CheckContext& context, const Input& input, const Settings& settings) {
  if (settings.each) return parse_each(context, input);
  const reports::ParseReport report = parse_input(context, input.text, input.path);
  const bool color = settings.output.empty() && uses_color(settings.color, STDOUT_FILENO);
  return {settings.format == "json"
              ? reports::render_parse_json(report)
              : reports::render_parse_text(report, input.text, context.grammar.over_characters, color),
          status_of(report)};
}

}  // namespace

int run_on_one_grammar(const Invocation& invocation) {
  // The configuration says how to read the grammar; its format and output are those of `check`.
  const Settings settings = invocation.settings();
  const std::string_view command = invocation.command->name;
  if (command == "draw" && settings.automaton.empty()) {
    throw JobError("say which automaton to draw: `--automaton` takes dfa, vpda, product, trimmed or items");
  }
  Values paths = invocation.operands;
  const Input input = command == "parse" ? take_input(paths, settings) : Input();
  const Overlay overlay = read_standard_input(paths, settings);
  const Job job = job_for(paths, invocation, overlay);
  AnalysisRequest request = request_for(job.paths, job.settings);
  request.overlay = overlay;

  const TimeLimit time_limit(request.timeout_seconds);
  const LoadedGrammar loaded(request);
  const auto& [sources, read] = loaded;
  require_whole_grammar(loaded, job.paths.front(), settings);

  const CheckContext context = {read.grammar, sources, request.options, time_limit.deadline()};
  const Answer answer = command == "parse"  ? parse(context, input, settings)
                        : command == "draw" ? Answer{draw_automaton(context, settings.automaton, settings.rule)}
                                            : Answer{expand_grammar(context, settings.to)};
  if (settings.output.empty()) {
    write_to_stdout(answer.text);
  } else {
    replace_file(settings.output, answer.text);
  }
  return answer.status;
}

}  // namespace ambilint::cli
