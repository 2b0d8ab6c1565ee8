#include "analyzer/context_free/generated/lexer/gluings.h"

#include <algorithm>
#include <set>

namespace ambilint::longest_match {
namespace {

using lexing::PatternId;

constexpr std::string_view kSigns = "-+><=!&|*/%^~.:?@#$;,()[]{}\\";
constexpr std::size_t kMostSigns = 3;

}  // namespace

bool applies_to(const Grammar& grammar) {
  return grammar.lexical && !grammar.lexical->contextual && !grammar.lexical->rules.empty();
}

Patterns::Patterns(const Grammar& grammar)
    : lexical_(*grammar.lexical),
      names_(lexing::rules_for_names(grammar, lexical_)),
      matcher_(all_rules(), lexical_.fragments) {
  for (const LexicalRule& rule : lexical_.rules) modes_ = std::max(modes_, rule.mode + 1);
}

std::vector<const LexicalRule*> Patterns::all_rules() const {
  std::vector<const LexicalRule*> rules;
  rules.reserve(names_.size() + lexical_.rules.size());
  for (const LexicalRule& rule : names_) rules.push_back(&rule);
  for (const LexicalRule& rule : lexical_.rules) rules.push_back(&rule);
  return rules;
}

lexing::StateId Patterns::start_of(ModeId mode) {
  std::vector<PatternId> patterns;
  for (PatternId pattern = 0; pattern < matcher_.size(); ++pattern) {
    if (pattern < names_.size() || matcher_.rule(pattern).mode == mode) patterns.push_back(pattern);
  }
  return matcher_.start(patterns);
}

std::vector<Patterns::ShortToken> Patterns::short_tokens(lexing::StateId start) {
  std::vector<ShortToken> visits{{"", kNone, matcher_.assume_assertions(start)}};
  std::set<lexing::StateId> seen;
  for (std::size_t at = 0; at < visits.size(); ++at) {
    if (visits[at].text.size() == kMostSigns || visits[at].text == "1") continue;
    for (const char sign : std::string(kSigns) + (at == 0 ? "1" : "")) {
      const lexing::StateId state = matcher_.assume_assertions(matcher_.step(visits[at].state, sign));
      if (!seen.insert(state).second) continue;
      const auto& accepted = matcher_.accepted(state);
      const TokenId token = accepted.empty() ? kNone : matcher_.rule(accepted.front().pattern).token;
      visits.push_back({visits[at].text + sign, token, state});
    }
  }
  std::erase_if(visits, [](const ShortToken& visit) { return visit.token == kNone; });
  return visits;
}

void Patterns::add_gluings(const ShortToken& left, PatternId pattern, lexing::StateId start,
                           std::span<const ShortToken> all, std::vector<Gluing>& found) {
  const LexicalRule* rule = &matcher_.rule(pattern);
  for (const std::string& rest : lexing::find_lexemes(matcher_, left.state, pattern)) {
    if (rest.empty() || (left.text == "1" && kSigns.find(rest.front()) == std::string_view::npos)) continue;
    const lexing::Match match = matcher_.longest_match(start, rest, 0);
    if (match.state != kNone && match.end == rest.size()) {
      const TokenId right = matcher_.rule(matcher_.accepted(match.state).front().pattern).token;
      if (right != kNone) found.push_back({rule, left.token, right, left.text, rest});
    }
    for (const ShortToken& right : all) {
      if (right.text.size() > rest.size() && right.text.starts_with(rest)) {
        found.push_back({rule, left.token, right.token, left.text, right.text});
      }
    }
  }
}

std::vector<Gluing> Patterns::gluings(automata::Budget& budget) {
  std::vector<Gluing> found;
  for (ModeId mode = 0; mode < modes_ && budget.spend(matcher_.size()); ++mode) {
    const lexing::StateId start = start_of(mode);
    const std::vector<ShortToken> all = short_tokens(start);
    budget.spend(all.size() * kSigns.size() / 4);
    std::uint64_t charged = matcher_.steps_spent();
    std::vector<PatternId> patterns;
    for (PatternId pattern = 0; pattern < matcher_.size(); ++pattern) {
      const LexicalRule& rule = matcher_.rule(pattern);
      const bool is_word = rule.pattern.literal && !rule.pattern.children.empty() &&
                           !(rule.pattern.children.front().chars & *automata::CharSet::posix_class("alpha")).empty();
      if (!is_word && (pattern < names_.size() || rule.mode == mode)) patterns.push_back(pattern);
    }
    for (const ShortToken& left : all) {
      const PatternId own = matcher_.accepted(left.state).front().pattern;
      for (const PatternId pattern : patterns) {
        // A token that runs on, as text or an operator of any length does, is meant to.
        if (pattern == own && left.text != "1") continue;
        if (!matcher_.classes_read(left.state, pattern).empty()) add_gluings(left, pattern, start, all, found);
      }
      budget.spend(patterns.size() / 4 + matcher_.steps_spent() - charged);
      charged = matcher_.steps_spent();
      if (budget.exhausted()) break;
    }
  }
  return found;
}

std::vector<const LexicalRule*> Patterns::matching(std::string_view text, TokenId token) {
  std::vector<const LexicalRule*> rules;
  for (ModeId mode = 0; mode < modes_ && rules.empty(); ++mode) {
    const lexing::Match match = matcher_.longest_match(start_of(mode), text, 0);
    if (match.state == kNone || match.end != text.size()) continue;
    for (const auto& accepted : matcher_.accepted(match.state)) rules.push_back(&matcher_.rule(accepted.pattern));
    if (rules.front()->token != token) rules.clear();
  }
  return rules;
}

}  // namespace ambilint::longest_match
