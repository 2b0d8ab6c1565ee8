#include "analyzer/commands/compare/outline.h"

namespace ambilint::comparison {
namespace {

Stretch without_blanks(Stretch bytes, std::string_view text) {
  const auto is_blank = [&](std::uint32_t at) { return static_cast<unsigned char>(text[at]) <= ' '; };
  while (!bytes.empty() && is_blank(bytes.begin)) ++bytes.begin;
  while (!bytes.empty() && is_blank(bytes.end - 1)) --bytes.end;
  return bytes;
}

/// Fills in the stretches, given the lexeme of each leaf.
void measure(Outline& outline, std::span<const std::string> lexemes, std::string_view text) {
  const std::vector<Stretch> places = places_of(lexemes, text);
  std::uint32_t leaf = 0;
  std::uint32_t counted = 0;
  for (Outline::Node& node : outline.nodes) {
    node.leaves.begin = counted;
    const std::uint32_t next = leaf < places.size() ? places[leaf].begin : text.size();
    node.bytes = node.is_leaf() ? places[leaf++] : Stretch{next, next};
    node.leaves.end = counted += node.bytes.empty() ? 0 : 1;
  }
  for (std::uint32_t at = outline.size(); at-- > 0;) {
    Outline::Node& node = outline.nodes[at];
    for (const std::uint32_t child : outline.children(at)) {
      node.leaves.end = outline[child].leaves.end;
      const Stretch part = without_blanks(outline[child].bytes, text);
      if (!part.empty()) node.bytes = {node.bytes.empty() ? part.begin : node.bytes.begin, part.end};
    }
  }
}

}  // namespace

std::vector<std::uint32_t> Outline::children(std::uint32_t parent) const {
  std::vector<std::uint32_t> found;
  for (std::uint32_t child = parent + 1; child < nodes[parent].after; child = nodes[child].after)
    found.push_back(child);
  return found;
}

std::vector<Stretch> places_of(std::span<const std::string> lexemes, std::string_view text) {
  std::vector<Stretch> places;
  std::size_t end = 0;
  for (const std::string& lexeme : lexemes) {
    const std::size_t begin = std::min(text.find(lexeme, end), text.size());
    end = std::min(begin + lexeme.size(), text.size());
    places.push_back({static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)});
  }
  return places;
}

Outline outline_of(const TextRun::Reading& reading, const Workbench& workbench, std::string_view text) {
  const Language& language = workbench.language();
  Outline outline{.shown = workbench.show(reading.tree, reading.lexemes)};
  std::vector<std::string> lexemes;
  std::vector<std::uint32_t> kept_before;
  for (const Derivation::Node& node : reading.tree.nodes) {
    kept_before.push_back(outline.size());
    if (node.is_leaf()) {
      outline.nodes.push_back({.token = language.network.terminals[node.symbol].token, .after = node.after});
      lexemes.push_back(reading.lexemes[node.begin]);
    } else if (outline.nodes.empty() || !language.grammar.rules[node.rule].helper) {
      outline.nodes.push_back({.production = node.production, .after = node.after});
    }
  }
  kept_before.push_back(outline.size());
  for (Outline::Node& node : outline.nodes) node.after = kept_before[node.after];
  measure(outline, lexemes, text);
  return outline;
}

Outline outline_of(reports::Tree tree, const ProductionsByLabel& productions, std::string_view text) {
  Outline outline{.nodes = std::vector<Outline::Node>(tree.size())};
  std::vector<std::string> lexemes;
  for (const reports::TreeNode& node : tree) {
    if (node.rule.empty()) lexemes.push_back(node.text);
  }
  for (std::uint32_t at = tree.size(); at-- > 0;) {
    Outline::Node& node = outline.nodes[at];
    if (!tree[at].rule.empty()) node.production = productions.at({tree[at].rule, tree[at].label});
    node.after = at + 1;
    for (std::uint32_t child = 0; child < tree[at].child_count; ++child) node.after = outline[node.after].after;
  }
  outline.shown = std::move(tree);
  measure(outline, lexemes, text);
  return outline;
}

}  // namespace ambilint::comparison
