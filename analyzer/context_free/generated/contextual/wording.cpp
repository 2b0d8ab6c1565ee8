#include "analyzer/context_free/generated/contextual/wording.h"

#include <fmt/core.h>

#include "analyzer/context_free/budgets.h"

namespace ambilint {

std::string shown_text(std::string_view text) {
  std::string shown = "`";
  for (const char byte : text) {
    const std::size_t escape = std::string_view("\n\r\t\f").find(byte);
    if (escape != std::string_view::npos) shown += '\\';
    shown += escape == std::string_view::npos ? byte : "nrtf"[escape];
  }
  return shown + "`";
}

std::string terminal_title(const Workbench& workbench, Symbol terminal) {
  return terminal == kNone ? "ignored text" : shown_text(workbench.name_of(terminal));
}

std::string pattern_title(Cutter& cutter, lexing::PatternId pattern) {
  return terminal_title(cutter.workbench(), cutter.terminal_of(pattern));
}

std::string same_happens_with(std::vector<std::string> names) {
  constexpr std::size_t kMostNamed = 12;
  std::ranges::sort(names);
  if (names.size() > kMostNamed) {
    names[kMostNamed - 1] = fmt::format("{} more", names.size() - kMostNamed + 1);
    names.resize(kMostNamed);
  }
  std::string list = "the same happens with " + names[0];
  for (std::size_t at = 1; at < names.size(); ++at) list += (at + 1 == names.size() ? " and " : ", ") + names[at];
  return list;
}

ProductionId production_reading(const Derivation& tree, std::uint32_t position, const Grammar& grammar) {
  ProductionId innermost = tree[0].production;
  for (const Derivation::Node& node : tree.nodes) {
    if (!node.is_leaf() && node.begin <= position && position < node.end && !grammar.rules[node.rule].helper)
      innermost = node.production;
  }
  return innermost;
}

reports::Witness witness_of_cuts(const CheckContext& context, Workbench& workbench, const Cutter::Request& input,
                                 std::span<const Cut> cuts, std::span<const Derivation> trees) {
  const Network& network = workbench.language().network;
  reports::Witness witness{.text = std::string(input.text)};
  std::vector<std::string>& tokens = witness.tokens.emplace();
  for (const Piece& piece : cuts[0]) tokens.push_back(workbench.name_of(piece.terminal));
  if (context.grammar.entry_points.size() > 1)
    witness.start = context.grammar.rules[network.rule_of_entry(network.entries[input.entry])].name;
  for (std::size_t at = 0; at < cuts.size(); ++at) {
    std::vector<std::string> lexemes = lexemes_of(cuts[at], input.text);
    lexemes.resize(trees[at][0].end);
    witness.readings.push_back({.tree = workbench.show(trees[at], lexemes)});
  }
  if (GeneratedParser* parser = workbench.generated()) {
    Budget budget = context.budget(kStepsToChoose);
    const ParserRun run = parser->run({word_of(cuts[0])}, input.text, input.entry, budget);
    witness.choice = workbench.choice_of(run, trees, {}, witness.readings);
    if (witness.choice) witness.lost = !witness.choice->chosen;
  }
  return witness;
}

}  // namespace ambilint
