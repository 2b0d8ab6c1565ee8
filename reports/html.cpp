// One self-contained page. It has no script: links and `details` elements are all that a keyboard needs.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "reports/markup.h"
#include "reports/printable.h"
#include "reports/render.h"
#include "reports/snippet.h"
#include "reports/tree_drawing.h"
#include "reports/version.h"
#include "reports/wording.h"

namespace ambilint::reports {
namespace {

constexpr std::string_view kStyleSheet =
#include "embedded/style_sheet.inc"
    ;

std::string badge(std::string_view style, std::string_view text) {
  return fmt::format(R"(<span class="badge {}">{}</span>)", style, escape_markup(text));
}

std::string code(std::string_view text) { return "<code>" + escape_markup(text) + "</code>"; }

std::string_view meaning_of(const Property& property) {
  if (property.name == "unambiguous") return "no input has two trees";
  if (property.name == "resolvable") return "parentheses can select every tree";
  if (property.name == "semi-disjoint") return "no ordered choice or repetition pre-empts a reading";
  if (property.name == "keeps-inputs") return "every input that was accepted still is";
  if (property.name == "adds-no-inputs") return "no further input is accepted";
  if (property.name == "keeps-trees") return "no input is read differently";
  return "the operators meet the conditions under which every ambiguity is resolvable";
}

std::string verdict_table(const FileReport& file) {
  std::string rows;
  for (const Property& property : file.properties) {
    const std::string detail = property.verdict == Verdict::Unknown ? prose_markup(property.reason)
                               : property.method.empty()            ? ""
                                                                    : "method: " + escape_markup(property.method);
    rows += fmt::format(
        R"(<tr><th scope="row">{} <span class="faint">({})</span></th><td>{}</td><td class="faint">{}</td></tr>)",
        escape_markup(property.name), meaning_of(property), badge(name_of(property.verdict), name_of(property.verdict)),
        detail);
  }
  return "<table class=\"verdicts\" aria-label=\"Verdicts\">\n" + rows + "</table>\n";
}

std::string witness_markup(const Finding& finding) {
  const Witness& witness = *finding.witness;
  const Remark example = example_remark(finding);
  std::string out = fmt::format("<p><b>{}:</b> {}</p>\n", prose_markup(example.label), code(example.text));
  const TreeComparison comparison(witness.readings, !witness.tokens);
  const std::string choice =
      witness.choice ? "<p class=\"choice\">" + escape_markup(choice_text(*witness.choice, true)) + ".</p>\n" : "";
  if (comparison.size() == 0) return out + choice;
  if (comparison.has_context()) out += "<p>The readings differ in " + code(comparison.differing_text()) + ".</p>\n";
  const std::vector<std::string> forms = comparison.forms();
  out += "<div class=\"readings\">\n";
  for (std::size_t i = 0; i < forms.size(); ++i) {
    const Reading& reading = witness.readings[i];
    const std::string advice = reading.spelling ? ": write " + code(visible_input(*reading.spelling))
                               : reading.unwritable && tells_of_spellings(finding) ? " " + badge("error", kUnwritable)
                                                                                   : "";
    const std::string drawing = draw_tree(comparison, i, forms[i]);
    out += fmt::format("<figure><div tabindex=\"0\">{}</div><figcaption><b>Reading {}</b>{}</figcaption></figure>\n",
                       drawing.empty() ? code(forms[i]) : drawing, i + 1, advice);
  }
  return out + "</div>\n" + choice;
}

class GrammarSection {
 public:
  GrammarSection(const FileReport& file, std::size_t number)
      : file_(file), id_(fmt::format("g{}", number)), sources_(source_lines_of(file)) {}

  [[nodiscard]] std::string markup() const {
    std::string out =
        fmt::format("<section id=\"{}\">\n<h2>{}</h2>\n<p class=\"faint\">{}, {}; {}.{}</p>\n", id_,
                    escape_markup(file_.path), escape_markup(file_.notation), counted(file_.productions, "production"),
                    finding_counts(file_), file_.timed_out ? " The time limit cut the analysis short." : "");
    out += verdict_table(file_);
    std::string faults;
    std::string notes;
    for (const Finding& finding : file_.findings) {
      (finding.level == Level::Note ? notes : faults) += finding_markup(finding);
    }
    out += index() + faults;
    if (!notes.empty()) {
      const auto count = static_cast<std::size_t>(std::ranges::count(file_.findings, Level::Note, &Finding::level));
      out += fmt::format("<details{}><summary>{}</summary>\n{}</details>\n", faults.empty() ? " open" : "",
                         counted(count, "note"), notes);
    }
    for (const auto& [path, lines] : sources_) out += listing(path, lines);
    return out + "</section>\n";
  }

 private:
  [[nodiscard]] std::string id_of(const Finding& finding) const {
    return fmt::format("{}-f{}", id_, &finding - file_.findings.data() + 1);
  }
  [[nodiscard]] std::string id_of_line(const std::string& path, std::size_t line) const {
    return fmt::format("{}-s{}-{}", id_, std::distance(sources_.begin(), sources_.find(path)) + 1, line);
  }

  /// The errors and warnings by the grammar's rule: first the rules with most errors, then those with most warnings.
  [[nodiscard]] std::string index() const {
    struct Entry {
      std::string_view symbol;
      std::size_t errors = 0;
      std::vector<const Finding*> findings;
    };
    std::vector<Entry> entries;
    std::map<std::string_view, std::size_t> numbers;
    std::size_t total = 0;
    for (const Finding& finding : file_.findings) {
      if (finding.level == Level::Note) continue;
      const auto [number, added] = numbers.try_emplace(finding.symbol, entries.size());
      Entry& entry = added ? entries.emplace_back(Entry{finding.symbol}) : entries[number->second];
      const bool is_error = finding.level == Level::Error;
      entry.findings.insert(is_error ? entry.findings.begin() + entry.errors++ : entry.findings.end(), &finding);
      ++total;
    }
    if (total <= 2) return "";
    std::ranges::stable_sort(entries, std::greater(),
                             [](const Entry& entry) { return std::pair(entry.errors, entry.findings.size()); });
    std::string out = "<nav aria-label=\"Findings\"><ol>\n";
    for (const Entry& entry : entries) {
      out += fmt::format("<li>{}<ul>\n", entry.symbol.empty() ? "the file" : code(printable(entry.symbol)));
      for (const Finding* finding : entry.findings) out += contents_entry(*finding);
      out += "</ul></li>\n";
    }
    return out + "</ol></nav>\n";
  }

  /// Several findings may share a line and a message, and then only their examples tell them apart.
  [[nodiscard]] std::string contents_entry(const Finding& finding) const {
    constexpr std::size_t kLongestExample = 60;
    const Location& at = finding.location;
    const bool shows_example = finding.witness && finding.witness->text.size() <= kLongestExample;
    return fmt::format("<li><a href=\"#{}\">{}</a> {}{}</li>\n", id_of(finding),
                       at.path == file_.path ? fmt::format("line {}", at.line) : escape_markup(place_of(at)),
                       prose_markup(finding.message),
                       shows_example ? ", as in " + code(example_remark(finding).text) : "");
  }

  [[nodiscard]] std::string snippet(const Finding& finding) const {
    std::string out = R"(<div class="source" tabindex="0">)";
    const std::vector<Mark> marks = marks_of(finding);
    for (const Mark& mark : marks) {
      const Location& at = *mark.location;
      if (const Location* rule = heading_of(mark, &mark == marks.data() ? nullptr : &mark - 1, file_.rules)) {
        const Excerpt heading = excerpt_of(sources_, *rule);
        out += fmt::format(R"(<div><a class="number" href="#{}">{}</a>{}</div>)", id_of_line(at.path, rule->line),
                           rule->line, escape_markup(heading.before + heading.marked + heading.after));
      }
      const Excerpt excerpt = excerpt_of(sources_, at);
      const std::string caption = mark.caption + (at.path == finding.location.path ? "" : " (" + at.path + ")");
      out += fmt::format(
          R"(<div><a class="number" href="#{}">{}</a>{}<mark{}>{}</mark>{}<span class="caption">{}</span></div>)",
          id_of_line(at.path, at.line), at.line, escape_markup(excerpt.before),
          mark.primary ? "" : R"( class="related")", excerpt.marked.empty() ? " " : escape_markup(excerpt.marked),
          escape_markup(excerpt.after), prose_markup(caption));
    }
    const std::string further = further_places(finding);
    return out + "</div>\n" + (further.empty() ? "" : "<p class=\"faint\">" + prose_markup(further) + "</p>\n");
  }

  [[nodiscard]] std::string finding_markup(const Finding& finding) const {
    const std::string_view level = name_of(finding.level);
    std::string out =
        fmt::format("<article id=\"{}\" class=\"{}\">\n<h3>{} {}</h3>\n<p class=\"faint\">{} at {}</p>\n",
                    id_of(finding), level, badge(level, fmt::format("{}:", level)), prose_markup(finding.message),
                    escape_markup(finding.rule), escape_markup(place_of(finding.location)));
    out += snippet(finding);
    if (finding.witness) out += witness_markup(finding);
    for (const Remark& remark : advice_remarks(finding, sources_)) {
      out += fmt::format("<p><b>{}:</b> {}</p>\n", remark.label, prose_markup(remark.text));
      std::string preview;
      for (const std::string& line : remark.preview) preview += "<div>" + escape_markup(line) + "</div>";
      if (!preview.empty()) preview = R"(<div class="source" tabindex="0">)" + preview + "</div>\n";
      std::string items;
      for (const std::string& detail : remark.details)
        items += "<li>" + prose_markup(detail) + std::exchange(preview, "") + "</li>";
      out += items.empty() ? preview : "<ul>" + items + "</ul>\n";
    }
    return out + "</article>\n";
  }

  [[nodiscard]] std::string listing(const std::string& path, const std::vector<std::string_view>& lines) const {
    std::map<std::size_t, const Finding*> worst_on_line;
    for (const Finding& finding : file_.findings) {
      if (finding.location.path != path) continue;
      const Finding*& worst = worst_on_line[finding.location.line];
      if (worst == nullptr || worst->level < finding.level) worst = &finding;
    }
    std::string out = fmt::format("<details{}><summary>Source of {}</summary>\n<div class=\"source\" tabindex=\"0\">\n",
                                  file_.findings.empty() ? "" : " open", escape_markup(path));
    for (std::size_t line = 1; line <= lines.size(); ++line) {
      const std::string text = escape_markup(printable_source(lines[line - 1]));
      if (const auto flagged = worst_on_line.find(line); flagged != worst_on_line.end()) {
        const Finding& finding = *flagged->second;
        out += fmt::format(
            "<div id=\"{}\" class=\"flagged {}\"><a class=\"number\" href=\"#{}\" title=\"{}\">{}</a>{}</div>\n",
            id_of_line(path, line), name_of(finding.level), id_of(finding), escape_markup(finding.rule), line, text);
      } else {
        out += fmt::format("<div id=\"{}\"><span class=\"number\">{}</span>{}</div>\n", id_of_line(path, line), line,
                           text);
      }
    }
    return out + "</div></details>\n";
  }

  const FileReport& file_;
  std::string id_;
  SourceLines sources_;
};

std::string overview(const RunReport& run) {
  std::string out;
  for (const Failure& failure : run.failures) {
    out += fmt::format("<p>{} {}: {}</p>\n", badge("error", "Not checked:"), escape_markup(failure.path),
                       prose_markup(failure.message));
  }
  if (run.hidden_by_baseline > 0)
    out += fmt::format("<p>The baseline hides {}.</p>\n", counted(run.hidden_by_baseline, "finding"));
  if (run.files.empty()) return out + "<p>No grammar was checked.</p>\n";
  if (run.files.size() == 1) return out;
  out += "<nav aria-label=\"Grammars\"><table class=\"verdicts\">\n";
  for (std::size_t i = 0; i < run.files.size(); ++i) {
    const FileReport& file = run.files[i];
    std::string verdicts;
    for (const Property& property : file.properties) {
      verdicts += fmt::format("{}{}: {}", verdicts.empty() ? "" : ", ", escape_markup(property.name),
                              badge(name_of(property.verdict), name_of(property.verdict)));
    }
    out += fmt::format("<tr><th scope=\"row\"><a href=\"#g{}\">{}</a></th><td>{}</td><td>{}</td></tr>\n", i + 1,
                       escape_markup(file.path), verdicts, finding_counts(file));
  }
  return out + "</table></nav>\n";
}

}  // namespace

std::string render_html(const RunReport& run, const RenderOptions& /*options*/) {
  std::string sections;
  for (std::size_t i = 0; i < run.files.size(); ++i) sections += GrammarSection(run.files[i], i + 1).markup();
  return fmt::format(
      R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="generator" content="ambilint {}">
<title>ambilint: {}</title>
<style>
{}</style>
</head>
<body>
<main>
<h1>ambilint report</h1>
{}{}</main>
</body>
</html>
)",
      version(), run.files.size() == 1 ? escape_markup(run.files.front().path) : counted(run.files.size(), "grammar"),
      kStyleSheet, overview(run), sections);
}

}  // namespace ambilint::reports
