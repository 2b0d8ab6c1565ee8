#include "analyzer/lexing/token_reader.h"

#include <algorithm>

#include "analyzer/lexing/token_names.h"

namespace ambilint::lexing {
namespace {

/// An empty match only counts if it changes the mode, and a lexer that makes this many in a row is in a loop.
constexpr std::uint32_t kMostEmptyMatches = 16;

const LexicalRules& lexical_rules_of(const Grammar& grammar) {
  static const LexicalRules names_only;
  return grammar.lexical ? *grammar.lexical : names_only;
}

}  // namespace

TokenReader::TokenReader(const Grammar& grammar)
    : lexical_(lexical_rules_of(grammar)),
      names_(rules_for_names(grammar, lexical_)),
      white_space_{.pattern = Expr::one_of(*automata::CharSet::posix_class("space"), {})},
      matcher_(all_rules(), lexical_.fragments) {
  if (lexical_.contextual) contexts_.emplace(grammar);
  stacks_.intern({0, kNone});
}

std::vector<const LexicalRule*> TokenReader::all_rules() const {
  std::vector<const LexicalRule*> rules;
  rules.reserve(names_.size() + lexical_.rules.size() + 1);
  for (const LexicalRule& rule : names_) rules.push_back(&rule);
  for (const LexicalRule& rule : lexical_.rules) rules.push_back(&rule);
  if (lexical_.skips_white_space) rules.push_back(&white_space_);
  return rules;
}

StateId TokenReader::start_state(ModeId mode, ContextId context) {
  if (const auto known = start_states_.find({mode, context}); known != start_states_.end()) return known->second;
  const std::vector<TokenId> expected = context == kNone ? std::vector<TokenId>() : contexts_->expected(context);
  std::vector<PatternId> patterns;
  for (PatternId pattern = 0; pattern < matcher_.size(); ++pattern) {
    const TokenId token = matcher_.rule(pattern).token;
    const bool wanted = context == kNone || token == kNone || std::ranges::binary_search(expected, token);
    if (wanted && is_tried_in(pattern, mode)) patterns.push_back(pattern);
  }
  const StateId state = matcher_.start(patterns);
  return start_states_[{mode, context}] = state;
}

ModeStack TokenReader::modes_after(ModeStack modes, PatternId pattern) {
  for (const auto& [kind, mode] : matcher_.rule(pattern).mode_changes) {
    const ModeStack below = stacks_[modes][1];
    modes = kind == ModeChange::Kind::Pop
                ? below
                : stacks_.intern({mode, kind == ModeChange::Kind::Push ? modes : below}).first;
    if (modes == kNone) break;
  }
  return modes;
}

/// Text that no expected token matches is still read, so that the parser can say what it found.
Match TokenReader::match_at(std::string_view text, Cursor& at, DeadEnds* dead_ends) {
  const Match expected = matcher_.longest_match(start_state(mode_of(at.modes), at.context), text, at.offset, dead_ends);
  if (expected.end > at.offset || at.context == kNone) return expected;
  at.context = kNone;
  Match any = matcher_.longest_match(start_state(mode_of(at.modes)), text, at.offset, dead_ends);
  any.open = any.open || expected.open;
  return any;
}

std::span<const PatternMatcher::Acceptance> TokenReader::winners(StateId state) const {
  const std::span accepted = matcher_.accepted(state);
  if (lexical_.contextual) return accepted;
  const auto at_end = std::ranges::find_if(accepted, &PatternMatcher::Acceptance::tested);
  return {lexical_.end_is_a_character && at_end != accepted.end() ? at_end : accepted.begin(), 1};
}

TokenRead TokenReader::read(std::string_view text, Cursor at, DeadEnds* dead_ends) {
  TokenRead result{.begin = at.offset};
  for (std::uint32_t empty_matches = 0; at.offset < text.size();) {
    const Match match = match_at(text, at, dead_ends);
    result.open = result.open || match.open;
    result.doubtful = result.doubtful || match.doubtful;
    if (match.state == kNone) return result;
    const std::span<const PatternMatcher::Acceptance> accepted = winners(match.state);
    const LexicalRule& rule = matcher_.rule(accepted[0].pattern);
    const ModeStack modes = modes_after(at.modes, accepted[0].pattern);
    empty_matches = match.end == at.offset ? empty_matches + 1 : 0;
    if (modes == kNone || (empty_matches > 0 && modes == at.modes) || empty_matches > kMostEmptyMatches) return result;
    at.offset = match.end;
    at.modes = modes;
    if (rule.continued) continue;
    for (const PatternMatcher::Acceptance& winner : accepted) {
      const TokenId token = matcher_.rule(winner.pattern).token;
      if (token != kNone && std::ranges::count(result.tokens, token) == 0) result.tokens.push_back(token);
    }
    if (!result.tokens.empty()) {
      result.outcome = TokenRead::Outcome::Token;
      result.next = {at.offset, at.modes, context_after(at.context, result.tokens)};
      return result;
    }
    result.begin = at.offset;
  }
  result.outcome = result.begin == at.offset ? TokenRead::Outcome::EndOfText : TokenRead::Outcome::Unfinished;
  return result;
}

}  // namespace ambilint::lexing
