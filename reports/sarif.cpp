// SARIF 2.1.0, with what GitHub's code scanning and reviewdog need beyond the schema.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "reports/json_text.h"
#include "reports/printable.h"
#include "reports/render.h"
#include "reports/rules.h"
#include "reports/snippet.h"
#include "reports/version.h"
#include "reports/wording.h"

namespace ambilint::reports {
namespace {

/// GitHub refuses a run with more.
constexpr std::size_t kMaxResults = 25'000;

/// `{0}` would be a placeholder, and `[text](3)` a link.
Json message_json(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '{' || c == '}') escaped += c;
    if (c == '(' && escaped.ends_with(']')) escaped += ' ';
    escaped += c;
  }
  return {{"text", escaped}};
}

std::string on_one_line(std::string_view paragraph) {
  std::string line(paragraph);
  std::ranges::replace(line, '\n', ' ');
  return line;
}

Json rule_json(const LintRule& rule) {
  return {{"id", rule.name},
          {"shortDescription", message_json(rule.summary)},
          {"fullDescription", message_json(on_one_line(rule.description))},
          {"help", {{"text", rule.page}, {"markdown", rule.page}}},
          {"defaultConfiguration", {{"level", name_of(rule.level)}}}};
}

Json region_json(const Location& location) {
  return {{"startLine", location.line},
          {"startColumn", location.column},
          {"endLine", location.end_line},
          {"endColumn", location.end_column}};
}

/// A pull request shows an alert only if all its lines are in the diff.
Location first_line_of(Location location, const SourceLines& sources) {
  const auto source = sources.find(location.path);
  if (location.end_line == location.line || source == sources.end() || location.line > source->second.size())
    return location;
  location.end_line = location.line;
  location.end_column =
      std::max<std::size_t>(location.column, characters_of(source->second[location.line - 1]).size() + 1);
  return location;
}

class SarifWriter {
 public:
  explicit SarifWriter(const RenderOptions& options) : options_(options) {}

  [[nodiscard]] Json artifact(const std::string& path) const {
    std::string uri;
    for (const unsigned char c : options_.repository_path(path)) {
      const bool is_plain =
          (c < 0x80 && std::isalnum(c) != 0) || c == '/' || c == '-' || c == '.' || c == '_' || c == '~';
      uri += is_plain ? std::string(1, static_cast<char>(c)) : fmt::format("%{:02X}", c);
    }
    if (uri.starts_with('/')) return {{"uri", "file://" + uri}};
    return {{"uri", uri}, {"uriBaseId", "%SRCROOT%"}};
  }

  [[nodiscard]] Json result(const Finding& finding, const std::string& fingerprint, const SourceLines& sources) const {
    std::string text = full_message(finding);
    const std::size_t first_line_end = std::min(text.size(), text.find('\n'));
    if (!text.substr(0, first_line_end).ends_with('?')) text.insert(first_line_end, 1, '.');

    Json json = {{"ruleId", finding.rule}};
    if (const LintRule* rule = find_lint_rule(finding.rule)) json["ruleIndex"] = rule - lint_rules().data();
    json["level"] = name_of(finding.level);
    json["message"] = message_json(text);
    json["locations"].push_back(location(first_line_of(finding.location, sources)));
    for (const Related& related : finding.related) {
      Json entry = location(related.location);
      entry["id"] = json["relatedLocations"].size() + 1;
      entry["message"] = message_json(printable(related.message));
      json["relatedLocations"].push_back(std::move(entry));
    }
    json["partialFingerprints"]["ambilintCause/v1"] = fingerprint;
    for (const Fix& each : finding.fixes) json["fixes"].push_back(fix(each));
    if (finding.witness) json["properties"]["witness"] = finding.witness->text;
    return json;
  }

  [[nodiscard]] Json notification(const Failure& failure) const {
    Json json = {{"level", "error"}, {"message", message_json(printable(failure.message))}};
    json["locations"].emplace_back()["physicalLocation"]["artifactLocation"] = artifact(failure.path);
    return json;
  }

 private:
  [[nodiscard]] Json location(const Location& at) const {
    return {{"physicalLocation", {{"artifactLocation", artifact(at.path)}, {"region", region_json(at)}}}};
  }

  [[nodiscard]] Json fix(const Fix& fix) const {
    std::map<std::string, Json> replacements;
    for (const Edit& edit : fix.edits) {
      replacements[edit.location.path].push_back(
          {{"deletedRegion", region_json(edit.location)}, {"insertedContent", {{"text", edit.text}}}});
    }
    Json json = {{"description", message_json(printable(fix.description))}};
    for (auto& [path, list] : replacements) {
      json["artifactChanges"].push_back({{"artifactLocation", artifact(path)}, {"replacements", std::move(list)}});
    }
    return json;
  }

  const RenderOptions& options_;
};

/// Leaves out the least severe results, if there are too many.
void cap_results(Json& results, Json& notifications) {
  if (results.size() <= kMaxResults) return;
  Json kept = Json::array();
  for (const Level level : {Level::Error, Level::Warning, Level::Note}) {
    for (const Json& result : results) {
      if (kept.size() < kMaxResults && result["level"] == name_of(level)) kept.push_back(result);
    }
  }
  notifications.push_back(
      {{"level", "warning"},
       {"message", message_json(fmt::format("{} of {} results are shown.", kMaxResults, results.size()))}});
  results = std::move(kept);
}

}  // namespace

std::string render_sarif(const RunReport& run, const RenderOptions& options) {
  const SarifWriter writer(options);
  Json results = Json::array();
  Json verdicts = Json::object();
  for (const FileReport& file : run.files) {
    const SourceLines sources = source_lines_of(file);
    const std::vector<std::string> fingerprints = fingerprints_of(file, options);
    for (std::size_t i = 0; i < file.findings.size(); ++i)
      results.push_back(writer.result(file.findings[i], fingerprints[i], sources));
    for (const Property& property : file.properties)
      verdicts[options.repository_path(file.path)][property.name] = name_of(property.verdict);
  }
  Json notifications = Json::array();
  for (const Failure& failure : run.failures) notifications.push_back(writer.notification(failure));
  cap_results(results, notifications);

  Json root = {
      {"$schema", "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"},
      {"version", "2.1.0"}};
  Json& only_run = root["runs"].emplace_back();
  Json& driver =
      only_run["tool"]["driver"] = {{"name", "ambilint"}, {"version", version()}, {"semanticVersion", version()}};
  for (const LintRule& rule : lint_rules()) driver["rules"].push_back(rule_json(rule));
  only_run["invocations"].push_back(
      {{"executionSuccessful", run.failures.empty()}, {"toolExecutionNotifications", std::move(notifications)}});
  only_run["columnKind"] = "unicodeCodePoints";
  only_run["results"] = std::move(results);
  only_run["properties"]["verdicts"] = std::move(verdicts);
  return json_text(root) + '\n';
}

}  // namespace ambilint::reports
