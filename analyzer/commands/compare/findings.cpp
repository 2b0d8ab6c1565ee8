#include "analyzer/commands/compare/findings.h"

#include <fmt/format.h>

namespace ambilint::comparison {
namespace {

constexpr std::size_t kMostTokensNamed = 12;
constexpr std::array<std::string_view, kChanges> kRules{"removed-input", "added-input", "changed-tree"};
constexpr std::array<std::string_view, kChanges> kEffects{"rejects input that was accepted", "accepts new input",
                                                          "reads an input differently"};

reports::Witness witness_of(const Difference& difference, const Pairing& pairing) {
  // A reviewer runs the new parser, so the text is as that one spells it wherever it accepts.
  const int side = difference.change == kRemovedInput ? 0 : 1;
  const Direction& made_by = pairing.from[difference.side];
  Side& speller = pairing.from[side].own;
  reports::Witness witness{.text = difference.runs[side].text};
  if (!speller.grammar().over_characters) {
    witness.tokens.emplace();
    for (const Lexeme& lexeme : speller.workbench().lexer().tokenize(witness.text).lexemes)
      witness.tokens->push_back(speller.grammar().tokens[lexeme.tokens.front()].name);
  }
  if (pairing.old.grammar().entry_points.size() + pairing.now.grammar().entry_points.size() > 2) {
    witness.start =
        speller.entry_name(side == difference.side ? difference.entry : made_by.counterparts[difference.entry][0]);
  }
  for (const int each : {0, 1}) {
    const Run& run = difference.runs[each];
    if (!run.trees.empty())
      witness.readings.push_back({.tree = run.trees.front().shown, .title = each == 0 ? "old" : "new"});
  }
  return witness;
}

}  // namespace

std::string clash_note(const Difference& difference, const Pairing& pairing) {
  std::array<std::string, 2> rules;
  std::array<std::string_view, 2> texts;
  std::array<Stretch, 2> stretches;
  for (const int side : {0, 1}) {
    const Outline::Node& node = difference.runs[side].trees.front()[difference.clash->nodes[side]];
    rules[side] = pairing.from[side].own.rule_name(node.production);
    stretches[side] = node.bytes;
    texts[side] = node.bytes.in(difference.runs[side].text);
  }
  switch (difference.clash->kind) {
    case Clash::Kind::Overlap:
      if (texts[0] == texts[1] && difference.runs[0].text == difference.runs[1].text) {
        const bool was_first = stretches[0] < stretches[1];
        return fmt::format("the {} `{}` was one `{}`; now the {} is", was_first ? "first" : "second", texts[0],
                           rules[0], was_first ? "second" : "first");
      }
      return fmt::format("`{}` was one `{}`; now `{}` is one `{}`", texts[0], rules[0], texts[1], rules[1]);
    case Clash::Kind::Rule:
      return fmt::format("`{}` was read as `{}`, and is now read as `{}`", texts[0], rules[0], rules[1]);
    case Clash::Kind::Alternative:
      break;
  }
  return fmt::format("`{}` now takes another way through `{}`", texts[1], rules[1]);
}

reports::Finding finding_for(const Search::Found& found, const Pairing& pairing) {
  const auto& [difference, blame] = found;
  reports::Finding finding{.rule = std::string(kRules[difference.change]),
                           .level = difference.change == kAddedInput ? reports::Level::Note : reports::Level::Warning,
                           .message = fmt::format("the change to `{}` {}", blame.symbol, kEffects[difference.change]),
                           .symbol = blame.symbol,
                           .location = blame.location,
                           .witness = witness_of(difference, pairing),
                           .causes = {blame.cause}};
  if (difference.clash) finding.notes.push_back(clash_note(difference, pairing));
  if (difference.is_conditional()) {
    finding.kind = "conditional";
    finding.notes.emplace_back(pairing.old.is_peg() || pairing.now.is_peg()
                                   ? "this takes each code predicate on the way to hold; their code is not run"
                                   : "this depends on a part that is not modelled, such as prose or a lexer's code");
  }
  if (!blame.note.empty()) finding.notes.push_back(blame.note);
  if (const std::optional<reports::Related>& cause = difference.runs[1].cause; cause && !difference.clash) {
    if (cause->location == finding.location) {
      finding.notes.push_back(cause->message);
    } else {
      finding.related.push_back(*cause);
    }
  }
  return finding;
}

std::string unpaired_tokens(const Pairing& pairing) {
  std::array<std::vector<std::string>, 2> names;
  for (const int side : {0, 1}) {
    const std::vector<Token>& tokens = pairing.from[side].own.grammar().tokens;
    std::size_t count = 0;
    for (TokenId id = 0; id < tokens.size(); ++id) {
      if (pairing.tokens.doubtful[side][id] && ++count <= kMostTokensNamed)
        names[side].push_back('`' + tokens[id].name + '`');
    }
    if (count > kMostTokensNamed) names[side].push_back(fmt::format("and {} more", count - kMostTokensNamed));
  }
  if (names[0].empty() || names[1].empty()) return "";
  return fmt::format("some tokens cannot be paired: only the old grammar has {}, and only the new one {}",
                     fmt::join(names[0], ", "), fmt::join(names[1], ", "));
}

}  // namespace ambilint::comparison
