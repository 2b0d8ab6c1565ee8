#include "analyzer/context_free/parser/workbench.h"

#include "analyzer/context_free/parser/forest.h"
#include "automata/utf8.h"

namespace ambilint {

Workbench::Workbench(const Language& language)
    : language_(language),
      parser_(language.network, language.lookahead, language.precedence()),
      lexer_(language.grammar) {}

std::optional<std::vector<Derivation>> Workbench::trees(const Word& word, const Start& start, std::uint32_t most,
                                                        Budget& budget) {
  const Chart* chart = parser_.parse({word}, start, budget);
  if (chart == nullptr) return std::nullopt;
  Forest forest(language_.grammar, language_.network, *chart, most, budget);
  std::vector<Derivation> result = forest.trees(forest.root());
  const bool may_miss_some = result.size() < most && forest.count(forest.root()) == most;
  return budget.exhausted() || may_miss_some ? std::nullopt : std::optional(std::move(result));
}

std::optional<Derivation> Workbench::some_tree(const Input& input, const Start& start, Budget& budget) {
  const Chart* chart = parser_.parse(input, start, budget);
  if (chart == nullptr || chart->roots.empty()) return std::nullopt;
  Forest forest(language_.grammar, language_.network, *chart, 1, budget);
  std::vector<Derivation> found = forest.trees(forest.root());
  return budget.exhausted() || found.empty() ? std::nullopt : std::optional(std::move(found.front()));
}

std::vector<Derivation> Workbench::rival_trees(const Input& input, Start start, std::uint32_t most, Budget& budget) {
  start.conditional_bodies = false;
  const Chart* chart = parser_.parse(input, start, budget);
  if (chart == nullptr || !chart->has_choice || chart->roots.empty()) return {};
  Forest forest(language_.grammar, language_.network, *chart, most, budget);
  if (forest.count(forest.root()) < 2) return {};
  std::vector<Derivation> result = forest.trees(forest.root());
  if (budget.exhausted() || result.size() < 2) result.clear();
  return result;
}

std::vector<Derivation> Workbench::rival_trees(const Sentence& sentence, std::uint32_t most, Budget& budget) {
  return rival_trees({sentence.word}, Start::of_entry(language_.network, sentence.entry), most, budget);
}

std::optional<WrittenText> Workbench::write(const Word& word) {
  const std::vector<Terminal>& terminals = language_.network.terminals;
  if (!language_.grammar.over_characters) {
    std::vector<TokenId> tokens;
    for (const Symbol terminal : word) tokens.push_back(terminals[terminal].token);
    return lexer_.write(tokens);
  }
  WrittenText written;
  for (const Symbol terminal : word) {
    std::string& lexeme = written.lexemes.emplace_back();
    if (terminals[terminal].token != kNone) {
      lexeme = name_of(terminal);
    } else if (const std::optional<char32_t> example = terminals[terminal].chars.example()) {
      automata::append_utf8(lexeme, *example);
    } else {
      return std::nullopt;
    }
    written.text += lexeme;
  }
  return written;
}

std::string Workbench::name_of(Symbol terminal) const {
  if (terminal == kEndOfInput) return "the end of the input";
  const Terminal& named = language_.network.terminals[terminal];
  return named.token == kNone ? named.chars.describe() : language_.grammar.tokens[named.token].name;
}

reports::Tree Workbench::show(const Derivation& tree, std::span<const std::string> lexemes, bool in_full) const {
  const Grammar& grammar = language_.grammar;
  struct Open {
    std::size_t shown;
    std::uint32_t after;
  };
  reports::Tree shown;
  std::vector<Open> open;
  const Derivation plain = without_groupings(tree, language_.network);
  for (std::uint32_t at = 0; at < plain.nodes.size(); ++at) {
    while (!open.empty() && open.back().after <= at) open.pop_back();
    const Derivation::Node& node = plain[at];
    const Production* production = node.is_leaf() ? nullptr : &grammar.productions[node.production];
    if (production != nullptr && grammar.rules[production->rule].helper && at > 0 && !in_full) continue;
    if (!open.empty()) ++shown[open.back().shown].child_count;
    if (production != nullptr) {
      open.push_back({shown.size(), node.after});
      const Rule& rule = grammar.rules[production->rule];
      shown.push_back({.rule = rule.name, .label = production->label});
      if (!in_full) continue;
      const auto number = std::ranges::find(rule.productions, node.production) - rule.productions.begin() + 1;
      shown.back().label = rule.name + '.' + std::to_string(number);
    } else {
      const bool character = language_.network.terminals[node.symbol].token == kNone;
      shown.push_back({.label = character ? lexemes[node.begin] : name_of(node.symbol), .text = lexemes[node.begin]});
    }
  }
  return shown;
}

std::optional<reports::Choice> Workbench::choice_of(const ParserRun& run, std::span<const Derivation> trees,
                                                    std::span<const std::string> lexemes,
                                                    std::vector<reports::Reading>& readings, std::size_t most) const {
  if (run.outcome == ParserRun::Outcome::Unknown) return std::nullopt;
  reports::Choice choice{language_.grammar.conventions.generator.name};
  if (run.outcome == ParserRun::Outcome::Rejects) return choice;
  reports::Tree shown = show(run.tree, run.lexemes.empty() ? lexemes : run.lexemes);
  // Alternatives that share a label look alike, and so do two cuts of a text into the same terminals.
  const std::vector<std::uint32_t> own = signature(run.tree, language_.network);
  for (std::uint32_t at = 0; at < trees.size(); ++at) {
    if (readings[at].tree != shown || signature(trees[at], language_.network) != own) continue;
    choice.chosen = at;
    return choice;
  }
  if (readings.size() >= most) readings.pop_back();
  choice.chosen = readings.size();
  readings.push_back({.tree = std::move(shown)});
  return choice;
}

}  // namespace ambilint
