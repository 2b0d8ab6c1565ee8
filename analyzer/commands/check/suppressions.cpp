#include "analyzer/commands/check/suppressions.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "analyzer/source/source.h"
#include "reports/rules.h"

namespace ambilint {
namespace {

using reports::Finding;

constexpr std::string_view kMarker = "ambilint:";
constexpr std::string_view kBlanks = " \t\n";

std::size_t skip_blanks(std::string_view text, std::size_t at) {
  return std::min(text.size(), text.find_first_not_of(kBlanks, at));
}

/// One definition of a rule, from its name to the end of its last alternative.
struct Definition {
  std::uint32_t begin;
  std::uint32_t end;
  const std::string* name;
  bool is_name_alone;
};

/// A file with its comments blanked out, and the definitions in it.
class FileLayout {
 public:
  FileLayout(const Grammar& grammar, const Sources& sources, FileId file)
      : sources_(sources), file_(file), code_(sources.file(file).text) {
    for (const SourceRange& comment : grammar.comments) {
      if (comment.file != file) continue;
      std::replace_if(
          code_.begin() + comment.begin, code_.begin() + comment.end, [](char c) { return c != '\n'; }, ' ');
    }
    find_definitions(grammar);
    find_alternatives(grammar);
  }

  /// Sets what the comment at `comment` covers: the rule on its line or, if it stands alone, on the next with any code.
  void aim(Suppression& suppression, SourceRange comment) const {
    const std::size_t target = skip_blanks(code_, start_of_line(comment.begin));
    const std::size_t line_end = std::min(code_.size(), code_.find('\n', target));
    reports::Location& covered = suppression.covered;
    covered = {suppression.location.path, line_of(target), 1, line_of(target), UINT32_MAX};
    for (const Definition& definition : definitions_) {
      if (definition.end < target || definition.begin > line_end) continue;
      covered.line = std::min(covered.line, line_of(definition.begin));
      covered.end_line = std::max(covered.end_line, line_of(definition.end));
      suppression.symbol = *definition.name;
    }
    if (!suppression.is_for_alternative) return;
    const bool stands_in_line = target < comment.begin && skip_blanks(code_, comment.end) < line_end;
    const std::optional<SourceRange> range =
        alternatives_at(stands_in_line ? comment.end : target, line_end, stands_in_line);
    if (range) covered = sources_.locate(*range);
  }

 private:
  /// Those that begin from `begin` to `end`, or the first of them. If none does, the innermost that goes on there.
  [[nodiscard]] std::optional<SourceRange> alternatives_at(std::size_t begin, std::size_t end, bool first_only) const {
    std::optional<SourceRange> beginning;
    std::optional<SourceRange> around;
    for (const SourceRange& range : alternatives_) {
      if (range.begin < begin && range.end > begin) around = range;
      if (range.begin < begin || range.begin > end) continue;
      if (!beginning) beginning = range;
      if (!first_only || range.begin == beginning->begin) beginning->end = std::max(beginning->end, range.end);
    }
    return beginning ? beginning : around;
  }

  void find_alternatives(const Grammar& grammar) {
    for (const Production& production : grammar.productions) {
      SourceRange whole = production.range;
      if (whole.file != file_ || grammar.rules[production.rule].helper) continue;
      if (production.label_range.file == file_)
        whole = {file_, std::min(whole.begin, production.label_range.begin),
                 std::max(whole.end, production.label_range.end)};
      alternatives_.insert(whole);
      // The findings of a PEG stand at inner alternatives too.
      if (grammar.kind != GrammarKind::Peg) continue;
      for_each_expr(production.body, [&](const Expr& expr) {
        for (const Expr& child : expr.children) {
          if (expr.kind == ExprKind::Choice && child.range.file == file_) alternatives_.insert(child.range);
        }
      });
    }
  }

  [[nodiscard]] std::uint32_t line_of(std::size_t offset) const {
    const auto at = static_cast<std::uint32_t>(offset);
    return sources_.locate({file_, at, at}).line;
  }
  [[nodiscard]] std::uint32_t start_of_line(std::size_t offset) const {
    return sources_.file(file_).line_starts[line_of(offset) - 1];
  }

  void find_definitions(const Grammar& grammar) {
    std::vector<Definition> parts;
    for (const Rule& rule : grammar.rules) {
      if (rule.helper) continue;
      if (rule.range.file == file_) parts.push_back({rule.range.begin, rule.range.end, &rule.name, true});
      for (const ProductionId id : rule.productions) {
        const SourceRange& range = grammar.productions[id].range;
        if (range.file == file_) parts.push_back({range.begin, range.end, &rule.name, false});
      }
    }
    std::ranges::stable_sort(parts, {}, &Definition::begin);
    for (Definition& part : parts) {
      if (!definitions_.empty() && continues(definitions_.back(), part)) {
        definitions_.back().end = std::max(definitions_.back().end, part.end);
        definitions_.back().is_name_alone &= part.is_name_alone;
        continue;
      }
      // The model knows where only the first definition's name stands. A later one's is in the gap before it.
      const std::uint32_t gap_begin = definitions_.empty() ? 0 : definitions_.back().end;
      const std::size_t name = part.is_name_alone ? std::string::npos : text(gap_begin, part.begin).rfind(*part.name);
      if (name != std::string::npos && line_of(gap_begin + name) + 1 >= line_of(part.begin))
        part.begin = gap_begin + name;
      definitions_.push_back(part);
    }
  }

  [[nodiscard]] bool continues(const Definition& definition, const Definition& part) const {
    return *definition.name == *part.name &&
           (definition.is_name_alone || part.begin <= definition.end ||
            text(definition.end, part.begin + 1).find_first_of("|/!") != std::string_view::npos);
  }
  [[nodiscard]] std::string_view text(std::uint32_t begin, std::uint32_t end) const {
    return begin < end ? std::string_view(code_).substr(begin, end - begin) : std::string_view();
  }

  const Sources& sources_;
  FileId file_;
  std::string code_;
  std::vector<Definition> definitions_;
  std::set<SourceRange> alternatives_;
};

/// Reads `[a, b]` at `at`, which moves past it.
std::vector<std::string> read_rule_list(std::string_view text, std::size_t& at) {
  const std::size_t open = skip_blanks(text, at);
  const std::size_t close = text.find(']', open);
  if (!text.substr(open).starts_with('[') || close == std::string_view::npos) return {};
  std::vector<std::string> names;
  for (std::size_t begin = open + 1; (begin = text.find_first_not_of(", \t\n", begin)) < close;) {
    const std::size_t end = text.find_first_of(", \t\n]", begin);
    names.emplace_back(text.substr(begin, end - begin));
    begin = end;
  }
  at = close + 1;
  return names;
}

bool covers(const Suppression& suppression, const Finding& finding, const reports::Location& at) {
  const reports::Location& covered = suppression.covered;
  const std::pair begin(at.line, at.column);
  return at.path == covered.path && begin >= std::pair(covered.line, covered.column) &&
         begin <= std::pair(covered.end_line, covered.end_column) &&
         std::ranges::count(suppression.lint_rules, finding.rule) > 0;
}

/// A finding that joins faults, and has a related place for each, may be suppressed at each of those instead.
std::span<const reports::Related> joined_places(const Finding& finding) {
  const bool joins = finding.causes.size() > 1 && finding.related.size() == finding.causes.size();
  return joins ? std::span(finding.related) : std::span<const reports::Related>();
}

bool bears_on(const Suppression& suppression, const Finding& finding) {
  return covers(suppression, finding, finding.location) ||
         std::ranges::any_of(joined_places(finding), [&](const reports::Related& place) {
           return covers(suppression, finding, place.location);
         });
}

Finding unused_finding(const Suppression& suppression) {
  const std::string list = fmt::format("`{}`", fmt::join(suppression.lint_rules, "`, `"));
  Finding finding = {.rule = "unused-suppression",
                     .level = reports::Level::Warning,
                     .message = fmt::format("this comment suppresses nothing: there is no {} here", list),
                     .symbol = suppression.symbol,
                     .location = suppression.location,
                     .causes = {fmt::format("{}: ignore {}", suppression.symbol, list)}};
  if (suppression.lint_rules.empty()) {
    finding.message = "this comment suppresses nothing: it names no lint rule";
    finding.help.emplace_back("write `ambilint: ignore[RULE, …] reason`");
  }
  for (const std::string& name : suppression.lint_rules) {
    if (reports::find_lint_rule(name) != nullptr) continue;
    const std::string_view closest = closest_name(name, reports::lint_rule_names());
    finding.help.push_back(
        fmt::format("`{}` is no lint rule; {}", name,
                    closest.empty() ? "`ambilint explain` lists them" : fmt::format("did you mean `{}`?", closest)));
  }
  if (finding.help.empty())
    finding.help.push_back(fmt::format("remove it, or move it to the line above the {} at fault",
                                       suppression.is_for_alternative ? "alternative" : "rule"));
  return finding;
}

}  // namespace

std::vector<Suppression> find_suppressions(const Grammar& grammar, const Sources& sources) {
  constexpr std::string_view kVerb = "ignore";
  constexpr std::string_view kNarrower = "-alternative";
  std::vector<Suppression> suppressions;
  std::map<FileId, FileLayout> layouts;
  for (const SourceRange& comment : std::set(grammar.comments.begin(), grammar.comments.end())) {
    const std::string_view text = sources.text(comment);
    for (std::size_t begin = text.find(kMarker); begin != std::string_view::npos;
         begin = text.find(kMarker, begin + 1)) {
      std::size_t end = skip_blanks(text, begin + kMarker.size());
      if (!text.substr(end).starts_with(kVerb)) continue;
      end += kVerb.size();
      Suppression& suppression = suppressions.emplace_back();
      suppression.is_for_alternative = text.substr(end).starts_with(kNarrower);
      if (suppression.is_for_alternative) end += kNarrower.size();
      suppression.lint_rules = read_rule_list(text, end);
      suppression.location = sources.locate({comment.file, static_cast<std::uint32_t>(comment.begin + begin),
                                             static_cast<std::uint32_t>(comment.begin + end)});
      layouts.try_emplace(comment.file, grammar, sources, comment.file).first->second.aim(suppression, comment);
    }
  }
  return suppressions;
}

std::vector<Finding> apply_suppressions(const std::vector<Suppression>& suppressions,
                                        const std::set<std::string>& unchecked_rules, std::vector<Finding>& findings) {
  const auto is_suppressed = [&](const Finding& finding) {
    const auto is_covered = [&](const reports::Location& at) {
      return std::ranges::any_of(suppressions, [&](const Suppression& one) { return covers(one, finding, at); });
    };
    const std::span<const reports::Related> places = joined_places(finding);
    return finding.rule != "syntax-error" &&
           (is_covered(finding.location) ||
            (!places.empty() && std::ranges::all_of(places, is_covered, &reports::Related::location)));
  };
  std::vector<Finding> unused;
  for (const Suppression& suppression : suppressions) {
    const auto is_unchecked = [&](const std::string& rule) { return unchecked_rules.contains(rule); };
    if (std::ranges::none_of(suppression.lint_rules, is_unchecked) &&
        std::ranges::none_of(findings, [&](const Finding& finding) { return bears_on(suppression, finding); })) {
      unused.push_back(unused_finding(suppression));
    }
  }
  std::erase_if(findings, is_suppressed);
  std::erase_if(unused, is_suppressed);
  return unused;
}

}  // namespace ambilint
