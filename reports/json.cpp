// The JSON of `check` and `parse`.
//
// The library recurses as it writes, and a tree can be as deep as its input is long. So the document is built with a
// null for each tree, and the trees are written into those places afterwards.
#include "reports/json_text.h"
#include "reports/render.h"
#include "reports/tree_shape.h"
#include "reports/wording.h"

namespace ambilint::reports {
namespace {

constexpr int kFormatVersion = 1;

std::string tree_json(const Tree& tree) {
  if (tree.empty()) return "null";
  const auto quoted = [](const std::string& text) { return json_text(text); };
  std::string out;
  const auto enter = [&](std::size_t at) {
    const TreeNode& node = tree[at];
    if (!out.empty() && out.back() != '[') out += ", ";
    if (is_token(node)) {
      out += quoted(node.label);
      return false;
    }
    out += R"({"rule": )" + quoted(node.rule) + R"(, "label": )" + quoted(node.label) + R"(, "children": [)";
    return true;
  };
  walk(TreeShape(tree), 0, enter, [&](std::size_t) { out += "]}"; });
  return out;
}

Json location_json(const Location& location) {
  return {{"path", location.path},
          {"line", location.line},
          {"column", location.column},
          {"endLine", location.end_line},
          {"endColumn", location.end_column}};
}

Json fix_json(const Fix& fix) {
  Json edits = Json::array();
  for (const Edit& edit : fix.edits) edits.push_back({{"location", location_json(edit.location)}, {"text", edit.text}});
  return {{"description", fix.description}, {"authorsChoice", fix.authors_choice}, {"edits", std::move(edits)}};
}

void add_choice(Json& json, const std::optional<Choice>& choice) {
  if (choice) json["chosen"] = choice->chosen ? Json(*choice->chosen) : Json(nullptr);
}

/// Its methods must be called in the order in which their results stand in the document.
class Document {
 public:
  Json readings(const std::vector<Reading>& readings) {
    Json list = Json::array();
    for (const Reading& reading : readings) {
      trees_.push_back(&reading.tree);
      Json& json = list.emplace_back();
      json["tree"] = nullptr;
      if (!reading.title.empty()) json["title"] = reading.title;
      if (reading.spelling) {
        json["spelling"] = *reading.spelling;
      } else if (reading.unwritable) {
        json["spelling"] = nullptr;
      }
    }
    return list;
  }

  Json witness(const Witness& witness) {
    Json json;
    json["text"] = witness.text;
    if (witness.tokens) json["tokens"] = *witness.tokens;
    if (!witness.start.empty()) json["start"] = witness.start;
    if (witness.lost) json["lost"] = *witness.lost;
    add_choice(json, witness.choice);
    json["readings"] = readings(witness.readings);
    return json;
  }

  Json finding(const Finding& finding, const std::string& fingerprint) {
    Json json = {{"rule", finding.rule},
                 {"level", name_of(finding.level)},
                 {"message", finding.message},
                 {"symbol", finding.symbol},
                 {"location", location_json(finding.location)},
                 {"related", Json::array()}};
    for (const Related& related : finding.related) {
      json["related"].push_back({{"message", related.message}, {"location", location_json(related.location)}});
    }
    if (finding.witness) json["witness"] = witness(*finding.witness);
    if (!finding.kind.empty()) json["kind"] = finding.kind;
    if (finding.condition) json["condition"] = *finding.condition;
    json["notes"] = finding.notes;
    json["help"] = finding.help;
    json["fixes"] = Json::array();
    for (const Fix& fix : finding.fixes) json["fixes"].push_back(fix_json(fix));
    json["fingerprint"] = fingerprint;
    return json;
  }

  Json file(const FileReport& file, const RenderOptions& options) {
    Json json = {{"path", file.path},
                 {"notation", file.notation},
                 {"productions", file.productions},
                 {"start", file.start},
                 {"properties", Json::object()}};
    for (const Property& property : file.properties) {
      Json& entry = json["properties"][property.name];
      entry = {{"verdict", name_of(property.verdict)}, {"method", property.method}};
      if (!property.reason.empty()) entry["reason"] = property.reason;
    }
    if (file.conflicts) {
      json["conflicts"] = {{"shiftReduce", file.conflicts->shift_reduce},
                           {"reduceReduce", file.conflicts->reduce_reduce}};
    }
    if (file.omitted_findings > 0) json["omittedFindings"] = file.omitted_findings;
    if (file.timed_out) json["timedOut"] = true;
    json["findings"] = Json::array();
    const std::vector<std::string> fingerprints = fingerprints_of(file, options);
    for (std::size_t i = 0; i < file.findings.size(); ++i) {
      json["findings"].push_back(finding(file.findings[i], fingerprints[i]));
    }
    return json;
  }

  [[nodiscard]] std::string text(const Json& root) const {
    // Within a string every quote is escaped, so only a key can look like this.
    constexpr std::string_view kKey = R"( "tree": )";
    constexpr std::string_view kStandIn = R"( "tree": null)";
    const std::string outline = json_text(root);
    std::string out;
    std::size_t done = 0;
    for (const Tree* tree : trees_) {
      const std::size_t at = outline.find(kStandIn, done);
      out.append(outline, done, at + kKey.size() - done) += tree_json(*tree);
      done = at + kStandIn.size();
    }
    return out.append(outline, done) + '\n';
  }

 private:
  std::vector<const Tree*> trees_;
};

}  // namespace

std::string render_json(const RunReport& run, const RenderOptions& options) {
  Document document;
  Json root = {{"version", kFormatVersion}, {"files", Json::array()}};
  for (const FileReport& file : run.files) root["files"].push_back(document.file(file, options));
  for (const Failure& failure : run.failures) {
    root["failures"].push_back({{"path", failure.path}, {"message", failure.message}});
  }
  return document.text(root);
}

std::string render_parse_json(const ParseReport& report) {
  Document document;
  Json root = {{"version", kFormatVersion}, {"accepted", report.accepted}};
  add_choice(root, report.choice);
  if (report.cause) {
    root["cause"] = {{"message", report.cause->message}, {"location", location_json(report.cause->location)}};
  }
  root["readings"] = document.readings(report.readings);
  root["places"] = Json::array();
  for (const AmbiguousPlace& place : report.places) {
    root["places"].push_back({{"location", location_json(place.location)},
                              {"text", place.text},
                              {"partial", place.partial},
                              {"readings", document.readings(place.readings)}});
  }
  if (!report.accepted) {
    root["error"] = {
        {"message", report.error}, {"location", location_json(report.error_location)}, {"expected", report.expected}};
  }
  return document.text(root);
}

}  // namespace ambilint::reports
