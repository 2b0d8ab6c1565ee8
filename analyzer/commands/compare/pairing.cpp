#include "analyzer/commands/compare/pairing.h"

#include <numeric>

namespace ambilint::comparison {
namespace {

std::vector<std::vector<std::uint32_t>> counterparts_of(const Side& own, const Side& other, int side,
                                                        const Names& names) {
  std::vector<std::uint32_t> all(other.grammar().entry_points.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<std::vector<std::uint32_t>> counterparts;
  for (const RuleId rule : own.grammar().entry_points) {
    const auto namesake = std::ranges::find(all, names.of_rule(side, rule), [&](std::uint32_t entry) {
      return names.of_rule(1 - side, other.grammar().entry_points[entry]);
    });
    counterparts.push_back(namesake == all.end() ? all : std::vector{*namesake});
  }
  return counterparts;
}

Direction direction_of(int side, Side& old, Side& now, const TokenPairs& tokens, const Names& names) {
  Side& own = side == 0 ? old : now;
  Side& other = side == 0 ? now : old;
  return {side,
          own,
          other,
          tokens,
          names,
          Edits({&old, &now}, side, names, tokens),
          Translation(own, other, side, tokens),
          counterparts_of(own, other, side, names)};
}

}  // namespace

Pairing::Pairing(Side& old, Side& now)
    : old(old),
      now(now),
      tokens(old, now),
      names(old, now, tokens),
      from{direction_of(0, old, now, tokens, names), direction_of(1, old, now, tokens, names)} {}

Run Direction::run_other(const Run& accepted, std::uint32_t entry, bool careful, Budget& budget) const {
  std::vector<TokenId> translated;
  std::vector<std::uint32_t> offsets;
  if (!own.grammar().over_characters) {
    for (const Lexeme& lexeme : own.workbench().lexer().tokenize(accepted.text).lexemes) {
      if (tokens.doubtful[side][lexeme.tokens.front()]) return {};
      translated.push_back(tokens.partner[side][lexeme.tokens.front()]);
      offsets.push_back(lexeme.begin);
      if (tokens.by_token && lexeme.tokens.size() > 1) return {};
    }
  }
  std::string text = accepted.text;
  std::vector<Stretch> places;
  if (tokens.by_token) {
    const auto is_absent = [&](TokenId token) { return token == kNone || other.grammar().tokens[token].in_no_input; };
    if (const auto absent = std::ranges::find_if(translated, is_absent); absent != translated.end())
      return {.outcome = Outcome::Rejects, .text = text, .error_offset = offsets[absent - translated.begin()]};
    std::optional<WrittenText> written = other.workbench().lexer().write(translated);
    if (!written) return {};
    places = places_of(written->lexemes, text = written->text);
  }
  Run run;
  for (const std::uint32_t theirs : counterparts[entry]) {
    Run next = other.run(text, theirs, careful, budget);
    if (!next.rejects()) return next;
    if (!run.rejects() || next.error_offset > run.error_offset) run = std::move(next);
  }
  if (tokens.by_token) {
    const std::size_t position =
        std::ranges::lower_bound(places, run.error_offset, {}, &Stretch::begin) - places.begin();
    run.error_offset = position < offsets.size() ? offsets[position] : accepted.text.size();
  }
  return run;
}

}  // namespace ambilint::comparison
