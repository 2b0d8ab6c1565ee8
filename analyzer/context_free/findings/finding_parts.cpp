#include "analyzer/context_free/findings/finding_parts.h"

#include <fmt/core.h>

#include "analyzer/context_free/budgets.h"
#include "analyzer/context_free/network/production_text.h"

namespace ambilint {
namespace {

constexpr std::size_t kMostRelated = 500;
constexpr std::size_t kMostListed = 12;
constexpr std::size_t kLongestBodyInTitle = 44;

}  // namespace

reports::Finding FindingParts::at(ProductionId production, std::string rule, reports::Level level,
                                  std::string message) const {
  const Production& written = grammar_.productions[production];
  return {.rule = std::move(rule),
          .level = level,
          .message = std::move(message),
          .symbol = grammar_.rules[written.rule].name,
          .location = context_.sources.locate(written.label_range)};
}

void FindingParts::relate(reports::Finding& finding, ProductionId production, std::string message) const {
  if (production == kNone || finding.related.size() >= kMostRelated) return;
  reports::Location location = context_.sources.locate(grammar_.productions[production].label_range);
  if (location == finding.location || std::ranges::count(finding.related, location, &reports::Related::location) > 0)
    return;
  finding.related.push_back({std::move(message), std::move(location)});
}

std::string FindingParts::title(ProductionId production) const {
  if (production == kNone) return "the end of the input";
  const ProductionId id = grammar_.origin_of(production);
  const Production& written = grammar_.productions[id];
  const Rule& rule = grammar_.rules[written.rule];
  const std::string key = production_key(grammar_, id);
  const bool fits = written.labelled || (key.size() <= kLongestBodyInTitle && key.find("{…}") == std::string::npos);
  if (rule.helper) {
    return fmt::format("the part on line {}", context_.sources.locate(written.range).line);
  }
  std::size_t alternatives = 0;
  std::size_t number = 0;
  bool has_twin = false;
  for (const ProductionId sibling : rule.productions) {
    const Production& other = grammar_.productions[sibling];
    if (other.origin != kNone || other.grouping) continue;
    ++alternatives;
    if (sibling == id) number = alternatives;
    has_twin = has_twin || (fits && sibling != id && production_key(grammar_, sibling) == key);
  }
  if (written.labelled && !has_twin) return "`" + written.label + "`";
  if (alternatives == 1 && number == 1) return rule_title(written.rule);
  if ((fits && !has_twin) || number == 0) return "`" + key + "`";
  return fmt::format("alternative {} of `{}`", number, rule.name);
}

std::string FindingParts::rule_title(RuleId rule) const { return "`" + grammar_.rules[rule].name + "`"; }

std::string FindingParts::cause_key(const ProductionPair& pair) const {
  const auto key = [&](ProductionId id) { return id == kNone ? "(end)" : production_cause(grammar_, id); };
  const std::string first = key(pair.first);
  const std::string second = key(pair.second);
  return std::min(first, second) + " <> " + std::max(first, second);
}

bool FindingParts::is_known(const ProductionPair& pair) const {
  return !context_.options.known_causes.empty() && context_.options.known_causes.contains(cause_key(pair));
}

reports::Witness FindingParts::witness(const Example& example, Workbench& workbench) const {
  return witness(example.sentence, std::array{example.first, example.second}, workbench);
}

reports::Witness FindingParts::witness(const Sentence& sentence, std::span<const Derivation> trees,
                                       Workbench& workbench) const {
  const WrittenText written = workbench.write(sentence.word).value();
  reports::Witness witness{.text = written.text};
  if (!grammar_.over_characters) {
    witness.tokens.emplace();
    for (const Symbol terminal : sentence.word) witness.tokens->push_back(workbench.name_of(terminal));
  }
  const Network& network = workbench.language().network;
  if (grammar_.entry_points.size() > 1) {
    witness.start = grammar_.rules[network.rule_of_entry(network.entries[sentence.entry])].name;
  }
  for (const Derivation& tree : trees) witness.readings.push_back({.tree = workbench.show(tree, written.lexemes)});
  ParserRun run;
  if (GeneratedParser* parser = workbench.generated()) {
    Budget budget = context_.budget(kStepsToChoose);
    run = parser->run({sentence.word}, written.text, sentence.entry, budget);
    witness.choice = workbench.choice_of(run, trees, written.lexemes, witness.readings);
    if (witness.choice) witness.lost = !witness.choice->chosen;
  }
  if (witness.readings.size() >= 2 && witness.readings[0].tree == witness.readings[1].tree) {
    for (std::size_t at = 0; at < 2; ++at) {
      const bool is_given = at < trees.size();
      const auto& lexemes = is_given || run.lexemes.empty() ? written.lexemes : run.lexemes;
      witness.readings[at].tree = workbench.show(is_given ? trees[at] : run.tree, lexemes, true);
    }
  }
  return witness;
}

std::string listing_of(const std::vector<std::string>& items) {
  std::string text;
  for (std::size_t at = 0; at < items.size(); ++at) {
    if (at == kMostListed) return fmt::format("{} and {} more", text, items.size() - at);
    text += (at == 0 ? "" : at + 1 == items.size() ? " and " : ", ") + items[at];
  }
  return text;
}

}  // namespace ambilint
