#include "analyzer/commands/compare/translation.h"

#include <fmt/core.h>

#include "analyzer/commands/compare/budgets.h"

namespace ambilint::comparison {
namespace {

/// The characters of each terminal, if the grammar reads one at a time and skips none.
std::optional<std::vector<automata::CharSet>> characters_of(const Language& language) {
  const Grammar& grammar = language.grammar;
  std::vector<automata::CharSet> characters;
  characters.reserve(language.network.terminals.size());
  for (const Terminal& terminal : language.network.terminals) characters.push_back(terminal.chars);
  if (grammar.over_characters) return characters;
  if (!grammar.lexical || grammar.lexical->skips_white_space || grammar.lexical->contextual) return std::nullopt;
  const Word terminals = terminals_of_tokens(language);
  automata::CharSet taken;
  for (const LexicalRule& rule : grammar.lexical->rules) {
    const bool is_wrapped = rule.pattern.kind == ExprKind::Sequence && rule.pattern.children.size() == 1;
    const Expr& pattern = is_wrapped ? rule.pattern.children.front() : rule.pattern;
    if (pattern.kind != ExprKind::Chars || rule.token == kNone || rule.mode != 0 || !rule.mode_changes.empty() ||
        rule.continued)
      return std::nullopt;
    characters[terminals[rule.token]] |= pattern.chars - taken;
    taken |= pattern.chars;
  }
  return characters;
}

Word images_of_characters(automata::CharSet chars, std::span<const automata::CharSet> theirs) {
  Word images;
  for (Symbol terminal = 1; terminal < theirs.size() && !chars.empty(); ++terminal) {
    if ((chars & theirs[terminal]).empty()) continue;
    images.push_back(terminal);
    chars = chars - theirs[terminal];
  }
  // No text has half of a surrogate pair.
  if (chars.example()) images.push_back(kNone);
  return images;
}

bool may_be_neighbours(const lexing::CutComparison::Overrun& overrun, const Language& language, const Word& terminals) {
  const Network& network = language.network;
  const auto may_come = [&](StateId state) {
    return std::ranges::any_of(overrun.next, [&](TokenId next) {
      return next == kNone || language.lookahead.can_be_next(state, terminals[next]);
    });
  };
  return std::ranges::any_of(network.all_edges, [&](const Edge& edge) {
    if (overrun.own != kNone) return edge.symbol == terminals[overrun.own] && may_come(edge.target);
    return std::ranges::any_of(overrun.next,
                               [&](TokenId next) { return next == kNone || terminals[next] == edge.symbol; });
  });
}

bool is_contextual(const Grammar& grammar) { return grammar.lexical && grammar.lexical->contextual; }

std::string obstacle_of(const lexing::CutComparison& cuts, const Side& own, const Side& other, const Word& terminals) {
  if (!cuts.complete) return "the two lexers differ in a way that could not be followed to the end";
  if (is_contextual(own.grammar()) != is_contextual(other.grammar()))
    return "one lexer asks the parser what it wants, and the other does not";
  for (const lexing::CutComparison::Lexeme& lexeme : cuts.lexemes) {
    if (lexeme.own == kNone && !lexeme.alike) return "the two lexers skip different text";
  }
  for (const lexing::CutComparison::Overrun& overrun : cuts.overruns) {
    if (may_be_neighbours(overrun, own.language(), terminals))
      return fmt::format("one lexer reads `{}` as one token, and the other as several", overrun.text);
  }
  return "";
}

}  // namespace

Word terminals_of_tokens(const Language& language) {
  Word terminals(language.grammar.tokens.size());
  for (Symbol terminal = 1; terminal < language.network.terminals.size(); ++terminal) {
    const TokenId token = language.network.terminals[terminal].token;
    if (token != kNone) terminals[token] = terminal;
  }
  return terminals;
}

Translation::Translation(const Side& own, const Side& other, int side, const TokenPairs& tokens) {
  const Network& network = own.language().network;
  const Word ours = terminals_of_tokens(own.language());
  const Word theirs = terminals_of_tokens(other.language());
  images.resize(network.terminals.size());
  images[kEndOfInput] = {kEndOfInput};
  const bool by_character = own.grammar().over_characters || other.grammar().over_characters;
  const auto own_characters = by_character ? characters_of(own.language()) : std::nullopt;
  const auto other_characters = by_character ? characters_of(other.language()) : std::nullopt;
  if (by_character && (!own_characters || !other_characters)) {
    obstacle = "one grammar is over characters, and the other over tokens";
    return;
  }
  std::vector<bool> spelled(ours.size());
  if (!tokens.by_token && !by_character) {
    Budget budget = own.context().budget(kStepsForCuts);
    cuts = lexing::compare_cuts(own.context(), other.context(), budget);
    steps = budget.used();
    obstacle = obstacle_of(cuts, own, other, ours);
    for (const lexing::CutComparison::Lexeme& lexeme : cuts.lexemes) {
      if (lexeme.own == kNone) continue;
      spelled[lexeme.own] = true;
      images[ours[lexeme.own]].push_back(lexeme.alike ? theirs[lexeme.other] : kNone);
    }
  }
  if (!tokens.respelled.empty()) obstacle = fmt::format("the pattern of `{}` changed", tokens.respelled);
  for (Symbol terminal = 1; terminal < network.terminals.size(); ++terminal) {
    const TokenId token = network.terminals[terminal].token;
    Word& own_images = images[terminal];
    if (by_character && !(*own_characters)[terminal].empty()) {
      own_images = images_of_characters((*own_characters)[terminal], *other_characters);
    } else if (!spelled[token]) {
      own_images = {tokens.partner[side][token] == kNone ? kNone : theirs[tokens.partner[side][token]]};
    }
    std::ranges::sort(own_images);
    own_images.erase(std::ranges::unique(own_images).begin(), own_images.end());
  }
}

}  // namespace ambilint::comparison
