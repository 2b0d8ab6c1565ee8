#include "analyzer/context_free/findings/mark_fixes.h"

#include <fmt/core.h>

#include <set>

namespace ambilint {
namespace {

using reports::Fix;

constexpr std::size_t kMostMarksProposed = 3;

std::optional<Fix> bar(ProductionId parent_id, ProductionId child_id, const CheckContext& context) {
  const Grammar& grammar = context.grammar;
  const Production& parent = grammar.productions[parent_id];
  const Production& child = grammar.productions[child_id];
  std::set<SourceRange> places;
  for_each_expr(parent.body, [&](const Expr& expr) {
    if (expr.kind == ExprKind::Rule && expr.id == child.rule && std::ranges::count(expr.barred, child_id) == 0) {
      places.insert(expr.range);
    }
  });
  if (!child.labelled || places.empty()) return std::nullopt;
  if (grammar.conventions.marks == Conventions::Marks::ForbidField) {
    std::set<std::string> lines;
    for (const Field& field : grammar.fields) {
      if (places.contains(field.range))
        lines.insert(fmt::format("forbid {}.{} = {}", parent.label, field.name, child.label));
    }
    if (lines.empty()) return std::nullopt;
    return append_lines({lines.begin(), lines.end()}, parent, child, context.sources);
  }
  const std::string& rule = grammar.rules[child.rule].name;
  Fix fix{fmt::format("write `{}!{}` for `{}` in `{}`", rule, child.label, rule, parent.label)};
  for (const SourceRange& place : places) {
    fix.edits.push_back({context.sources.locate({place.file, place.end, place.end}), "!" + child.label});
  }
  return fix;
}

}  // namespace

Fix append_lines(const std::vector<std::string>& lines, const Production& first, const Production& second,
                 const Sources& sources) {
  const FileId file =
      first.range.file == 0 || second.range.file == 0 ? 0 : std::max(first.range.file, second.range.file);
  const std::string& text = sources.file(file).text;
  std::string added = text.ends_with('\n') ? "" : "\n";
  std::string description = "add ";
  for (const std::string& line : lines) {
    added += line + '\n';
    description += (&line == &lines.front() ? "`" : " and `") + line + '`';
  }
  const auto end = static_cast<std::uint32_t>(text.size());
  return {description, {{sources.locate({file, end, end}), added}}};
}

std::vector<Fix> fixes_for(const Unwritable& tree, const CheckContext& context, const Language& language) {
  if (context.grammar.conventions.marks == Conventions::Marks::None) return {};
  const Derivation& own = tree.example.first;
  const Derivation& rival = tree.example.second;
  const std::vector<std::uint32_t> parents = rival.parents();
  const auto shared = [&](std::uint32_t at) {
    return std::ranges::any_of(own.nodes, [&](const Derivation::Node& node) {
      return node.production == rival[at].production && node.same_span(rival[at]);
    });
  };
  std::vector<Fix> fixes;
  std::set<ProductionPair> proposed;
  const std::uint32_t top = first_difference(own, rival);
  for (std::uint32_t at = std::max(top, 1U); at < rival[top].after && fixes.size() < kMostMarksProposed; ++at) {
    if (rival[at].is_leaf() || shared(at)) continue;
    if (!proposed.emplace(rival[parents[at]].production, rival[at].production).second) continue;
    if (std::optional<Fix> fix = bar(rival[parents[at]].production, rival[at].production, context)) {
      // Without parentheses to bring it back, the mark takes a tree out of the language.
      fix->authors_choice = language.groupings.around_origin[rival[at].production] == 0;
      fixes.push_back(std::move(*fix));
    }
  }
  return fixes;
}

std::vector<Fix> fixes_for(const Cause& cause, const CheckContext& context) {
  const Grammar& grammar = context.grammar;
  const Production& first = grammar.productions[cause.first];
  const Production& second = grammar.productions[cause.second];
  if (grammar.conventions.marks == Conventions::Marks::None || !first.labelled || !second.labelled) return {};
  const bool ours = grammar.conventions.marks == Conventions::Marks::Inline;
  std::vector<std::string> choices;
  for (const auto& [one, other] : {std::pair(first.label, second.label), std::pair(second.label, first.label)}) {
    if (cause.kind == AmbiguityKind::Precedence && !ours) {
      choices.push_back(fmt::format("precedence {{ {}; {}; }}", one, other));
    } else if (cause.kind == AmbiguityKind::OverlappingAlternatives && ours && one != other) {
      choices.push_back("%prefer " + one);
    }
  }
  std::vector<Fix> fixes;
  for (const std::string& choice : choices) {
    fixes.push_back(append_lines({choice}, first, second, context.sources));
    fixes.back().authors_choice = true;
  }
  return fixes;
}

}  // namespace ambilint
