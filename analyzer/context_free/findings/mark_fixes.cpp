#include "analyzer/context_free/findings/mark_fixes.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "analyzer/context_free/findings/finding_parts.h"
#include "analyzer/context_free/findings/places.h"

namespace ambilint {
namespace {

using reports::Fix;

constexpr std::size_t kMostMarksProposed = 3;

std::optional<Fix> bar(ProductionId parent_id, std::span<const Expr* const> uses, ProductionId child_id,
                       const CheckContext& context) {
  const Grammar& grammar = context.grammar;
  const Production& parent = grammar.productions[parent_id];
  const Production& child = grammar.productions[child_id];
  std::set<SourceRange> places;
  for (const Expr* use : uses) {
    if (std::ranges::count(use->barred, child_id) == 0) places.insert(use->range);
  }
  if (!child.labelled || places.empty() || grammar.rules[child.rule].productions.size() == 1) return std::nullopt;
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
  std::set<SourceRange> all_uses;
  for_each_expr(parent.body, [&](const Expr& expr) {
    if (expr.kind == ExprKind::Rule && expr.id == child.rule) all_uses.insert(expr.range);
  });
  std::vector<std::string> numbers;
  numbers.reserve(places.size());
  for (const SourceRange& place : places)
    numbers.push_back(std::to_string(std::distance(all_uses.begin(), all_uses.find(place)) + 1));
  const std::string which = places == all_uses ? "" : fmt::format("use {} of ", listing_of(numbers));
  Fix fix{fmt::format("write `{}!{}` for {}`{}` in `{}`", rule, child.label, which, rule, parent.label)};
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
  const Word& word = tree.example.sentence.word;
  // Such a node is not barred by a mark, or has a pair that the other reading takes too.
  const auto is_in_parentheses = [&](const Derivation::Node& node, const Derivation::Node& parent) {
    return node.begin > parent.begin && node.end < parent.end &&
           std::ranges::any_of(
               language.groupings.pairs,
               [&](const Groupings::Pair& pair) {
                 return word[node.begin - 1] == pair.open && word[node.end] == pair.close;
               });
  };
  std::multimap<std::tuple<bool, bool, bool>, Fix> best_first;
  std::set<ProductionPair> proposed;
  const std::uint32_t top = first_difference(own, rival);
  for (std::uint32_t at = std::max(top, 1U); at < rival[top].after; ++at) {
    if (is_in_parentheses(rival[at], rival[parents[at]])) {
      at = rival[at].after - 1;
      continue;
    }
    // A mark against a lone name, anywhere but as an operand, would put parentheses round every such name.
    const bool is_name = rival[at].end - rival[at].begin == 1 && rival[at].rule != rival[parents[at]].rule && at != top;
    if (rival[at].is_leaf() || shared(at) || is_name) continue;
    const ProductionId parent = rival[parents[at]].production;
    if (!proposed.emplace(parent, rival[at].production).second) continue;
    std::optional<Fix> fix = bar(parent, places_like(rival, parents[at], at, language), rival[at].production, context);
    if (!fix) continue;
    // Without parentheses to bring it back, the mark takes a tree out of the language.
    fix->authors_choice = language.groupings.around_origin[rival[at].production] == 0;
    // Nobody puts parentheses round a form that has its own, and a mark against the top node mends only one parent.
    const std::vector<std::uint32_t> children = rival.children(at);
    const bool is_closed = children.empty() || (rival[children.front()].is_leaf() && rival[children.back()].is_leaf());
    best_first.emplace(std::tuple(fix->authors_choice, is_closed, at == top), std::move(*fix));
  }
  std::vector<Fix> fixes;
  for (auto& [rank, fix] : best_first) {
    if (fixes.size() < kMostMarksProposed) fixes.push_back(std::move(fix));
  }
  return fixes;
}

std::string help_for(const Unwritable& tree, std::span<const Fix> marks, const CheckContext& context) {
  if (!marks.empty() && !marks.front().authors_choice)
    return marks.front().description + "; the other reading can then still be written in parentheses";
  const FindingParts parts(context);
  const std::string own = parts.title(tree.part);
  const std::string rival = parts.title(tree.rival);
  if (!marks.empty()) {
    return fmt::format("to drop the other reading, {}; to keep both, let {} and {} differ in a token",
                       marks.front().description, own, rival);
  }
  if (tree.part == tree.rival)
    return fmt::format("{} can divide this text in two ways: put a token between its parts, or drop one way", own);
  return fmt::format("{} and {} read the same text: take it out of one, or let them differ in a token", own, rival);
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
