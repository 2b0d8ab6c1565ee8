#include "analyzer/lexing/lone_patterns.h"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>

#include "analyzer/lexing/lexeme_search.h"
#include "analyzer/lexing/token_names.h"
#include "automata/graph.h"
#include "automata/utf8.h"

namespace ambilint::lexing {
namespace {

/// For each rule, whether it or a fragment of it has a part for which `is_wanted` holds.
template <class Test>
std::vector<bool> rules_with(const LexicalRules& lexical, const Test& is_wanted) {
  const std::size_t rules = lexical.rules.size();
  automata::Graph users(rules + lexical.fragments.size());
  std::vector<std::uint32_t> direct;
  for (std::uint32_t at = 0; at < users.size(); ++at) {
    for_each_expr(at < rules ? lexical.rules[at].pattern : lexical.fragments[at - rules], [&](const Expr& part) {
      if (part.kind == ExprKind::Rule && part.id < lexical.fragments.size()) users[rules + part.id].push_back(at);
      if (is_wanted(part)) direct.push_back(at);
    });
  }
  return automata::reachable_from(users, direct);
}

/// Lower reads better in an example.
int rank_in_examples(char32_t character) {
  if (character > '~' || character < ' ') return character == '\n' ? 6 : 7;
  const int byte = static_cast<int>(character);
  if (std::islower(byte) != 0) return character >= 'x' ? 0 : 1;
  return std::isdigit(byte) != 0 ? 2 : std::isupper(byte) != 0 ? 3 : character == ' ' ? 5 : 4;
}

struct SetMove {
  StateId from;
  std::uint32_t set;
  StateId target;
};

void fill_moves(PatternAutomata& dfas, std::span<const automata::CharSet> sets, std::span<const SetMove> moves) {
  const automata::CharPartition parts = automata::partition(sets);
  std::vector<std::tuple<int, char32_t, std::uint32_t>> order;
  for (std::uint32_t part = 0; part < parts.classes.size(); ++part) {
    const std::optional<char32_t> example = parts.classes[part].contains('x') ? U'x' : parts.classes[part].example();
    if (example) order.emplace_back(rank_in_examples(*example), *example, part);
  }
  std::ranges::sort(order);
  std::vector<std::uint32_t> place(parts.classes.size(), kNone);
  for (const auto& [rank, example, part] : order) {
    place[part] = dfas.characters.size();
    dfas.characters.push_back(example);
  }
  dfas.moves.assign(dfas.accepts.size() * order.size(), kNone);
  for (const auto& [from, set, target] : moves) {
    for (const std::uint32_t part : parts.classes_of[set]) {
      if (place[part] != kNone) dfas.moves[(from * order.size()) + place[part]] = target;
    }
  }
}

}  // namespace

Rivalry rivalry_of(const PatternAutomata& dfas, PatternId first, PatternId second, automata::Budget& budget) {
  Rivalry found;
  automata::TupleInterner<4> seen;  // the two states, and whether each has accepted
  std::vector<std::pair<std::uint32_t, char32_t>> steps{{kNone, 0}};
  seen.intern({dfas.starts[first], dfas.starts[second], 0, 0});
  const auto keep = [&](std::string& text, std::uint32_t node) {
    if (!text.empty()) return;
    std::u32string characters;
    for (; node != 0; node = steps[node].first) characters += steps[node].second;
    std::ranges::reverse(characters);
    text = automata::to_utf8(characters);
  };
  for (std::uint32_t at = 0; at < seen.size() && budget.spend(1 + (dfas.characters.size() / 8)); ++at) {
    const auto [left, right, left_had, right_had] = seen[at];
    for (std::uint32_t character = 0; character < dfas.characters.size(); ++character) {
      const StateId one = dfas.next(left, character);
      const StateId other = dfas.next(right, character);
      if ((one == kNone && (left_had == 0 || other == kNone)) || (other == kNone && right_had == 0)) continue;
      const bool one_ends = dfas.accepting(one);
      const bool other_ends = dfas.accepting(other);
      const auto [node, is_new] = seen.intern({one, other, one_ends ? 1 : left_had, other_ends ? 1 : right_had});
      if (!is_new) continue;
      steps.emplace_back(at, dfas.characters[character]);
      if (one_ends && other_ends) keep(found.same, node);
      if (one_ends && !other_ends && right_had != 0) keep(found.first_longer, node);
      if (other_ends && !one_ends && left_had != 0) keep(found.second_longer, node);
    }
  }
  return found;
}

LonePatterns::LonePatterns(const Grammar& grammar)
    : lexical_(*grammar.lexical),
      names_(rules_for_names(grammar, lexical_)),
      matcher_(all_rules(), lexical_.fragments),
      starts_(matcher_.size(), kNone) {}

std::vector<const LexicalRule*> LonePatterns::all_rules() const {
  std::vector<const LexicalRule*> rules;
  rules.reserve(lexical_.rules.size() + names_.size());
  for (const LexicalRule& rule : lexical_.rules) rules.push_back(&rule);
  for (const LexicalRule& rule : names_) rules.push_back(&rule);
  return rules;
}

StateId LonePatterns::start(PatternId pattern) {
  if (starts_[pattern] == kNone) starts_[pattern] = matcher_.start({&pattern, 1});
  return starts_[pattern];
}

const std::vector<PatternId>& LonePatterns::beginning_with(char32_t character) {
  if (const auto known = beginnings_.find(character); known != beginnings_.end()) return known->second;
  const StateId dead = matcher_.start({});
  std::vector<PatternId> patterns;
  for (PatternId pattern = 0; pattern < size(); ++pattern) {
    const StateId settled = matcher_.assume_assertions(start(pattern));
    if (settled != start(pattern) || matcher_.step(settled, character) != dead) patterns.push_back(pattern);
  }
  return beginnings_[character] = std::move(patterns);
}

std::uint32_t LonePatterns::match(PatternId pattern, std::string_view text, std::uint32_t offset) {
  return matcher_.longest_match(start(pattern), text, offset).end;
}

std::vector<LonePatterns::Found> LonePatterns::matches(std::string_view text, std::uint32_t offset) {
  std::vector<Found> found;
  if (offset == text.size()) return found;
  std::size_t after = offset;
  Found name{kNone, offset};
  std::uint32_t furthest = offset;
  for (const PatternId pattern : beginning_with(automata::next_utf8(text, after))) {
    const std::uint32_t end = match(pattern, text, offset);
    furthest = std::max(furthest, end);
    if (is_name(pattern) && end > name.end) name = {pattern, end};
    if (!is_name(pattern) && end > offset) found.push_back({pattern, end});
  }
  const bool in_a_word = furthest > name.end && (std::isalnum(text[name.end] & 0xFF) != 0 || text[name.end] == '_');
  if (name.pattern != kNone && !in_a_word) found = {name};
  return found;
}

const std::string& LonePatterns::example(PatternId pattern) {
  if (is_name(pattern)) return rule(pattern).name;
  if (const auto known = examples_.find(pattern); known != examples_.end()) return known->second;
  if (start_of_all_ == kNone) {
    std::vector<PatternId> all(lexical_.rules.size());
    std::iota(all.begin(), all.end(), 0);
    start_of_all_ = matcher_.start(all);
  }
  std::vector<std::string> texts;
  if (!rule(pattern).pattern.literal) texts = find_lexemes(matcher_, start_of_all_, pattern);
  if (texts.empty()) texts = find_lexemes(matcher_, start(pattern), pattern);
  return examples_[pattern] = texts.empty() ? "" : texts[0];
}

std::optional<PatternAutomata> LonePatterns::build_automata(automata::Budget& budget) {
  const std::vector<bool> opaque =
      rules_with(lexical_, [](const Expr& part) { return part.kind == ExprKind::Opaque && part.children.empty(); });
  const std::vector<bool> asserts = rules_with(lexical_, [](const Expr& part) {
    return part.kind == ExprKind::And || part.kind == ExprKind::Not || part.kind == ExprKind::StartOfInput;
  });
  // State 0 accepts anything, which is all that is known of the rest of a pattern with a back-reference.
  PatternAutomata dfas{.accepts = {true}, .exact = {false}};
  std::vector<automata::CharSet> sets{automata::CharSet::any()};
  std::map<automata::CharSet, std::uint32_t> set_ids{{sets[0], 0}};
  std::vector<SetMove> moves{{0, 0, 0}};
  const StateId dead = matcher_.start({});
  std::uint64_t charged = matcher_.steps_spent();
  for (PatternId pattern = 0; pattern < size(); ++pattern) {
    const bool is_opaque = !is_name(pattern) && opaque[pattern];
    const StateId first = dfas.accepts.size();
    dfas.starts.push_back(first);
    automata::TupleInterner<1> states;
    states.intern({matcher_.assume_assertions(start(pattern))});
    for (std::uint32_t at = 0; at < states.size(); ++at) {
      const StateId state = states[at][0];
      dfas.accepts.push_back(!matcher_.accepted(state).empty());
      dfas.exact.push_back(is_name(pattern) || !(asserts[pattern] || is_opaque));
      if (is_opaque && dfas.accepts.back()) moves.push_back({first, 0, 0});
      for (const automata::CharSet& set : matcher_.classes_read(state, pattern)) {
        const StateId target = matcher_.assume_assertions(matcher_.step(state, set.ranges().front().first));
        if (target == dead) continue;
        const auto [id, is_new] = set_ids.try_emplace(set, sets.size());
        if (is_new) sets.push_back(set);
        moves.push_back({first + at, id->second, is_opaque ? 0 : first + states.intern({target}).first});
      }
      const std::uint64_t spent = matcher_.steps_spent();
      if (!budget.spend(set_ids.size() + spent - std::exchange(charged, spent))) return std::nullopt;
    }
  }
  fill_moves(dfas, sets, moves);
  return dfas;
}

}  // namespace ambilint::lexing
