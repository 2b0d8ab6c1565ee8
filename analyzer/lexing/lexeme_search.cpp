#include "analyzer/lexing/lexeme_search.h"

#include <algorithm>
#include <cctype>
#include <functional>
#include <set>
#include <utility>

#include "analyzer/lexing/budgets.h"
#include "analyzer/source/source.h"
#include "automata/utf8.h"

namespace ambilint::lexing {
namespace {

using automata::CharSet;

constexpr std::size_t kLexemesKept = 4;
constexpr std::size_t kLexemesCompared = 64;
/// How much longer than the shortest lexeme another may be.
constexpr std::size_t kSpareLength = 2;

/// The first pattern that is sure to match in `state`, or `pattern` itself if that comes earlier. It also wins if it
/// passed an assertion, since ANTLR counts the end of the input as one more character matched.
PatternId winner(const PatternMatcher& matcher, StateId state, PatternId pattern) {
  PatternId first = pattern;
  for (const auto [accepted, assumed, tested] : matcher.accepted(state)) {
    if (accepted == pattern) return assumed ? pattern : first;
    if (!assumed) first = std::min(first, accepted);
  }
  return kNone;
}

/// Tells `wins` the text of each move into a state where `pattern` wins, shortest first, for as long as it returns
/// true, the text is no longer than `longest` and `budget` lasts. True if every state was seen.
bool explore(PatternMatcher& matcher, StateId start, PatternId pattern, const std::size_t& longest,
             automata::Budget& budget, const std::function<bool(const std::u32string&)>& wins) {
  struct Visit {
    StateId state;
    std::uint32_t parent;
    char32_t character;
    std::uint32_t length;
  };
  std::vector<Visit> visits;
  automata::TupleInterner<1> seen;
  const auto arrive = [&](Visit visit) {
    visit.state = matcher.assume_assertions(visit.state);
    if (seen.intern({visit.state}).second) visits.push_back(visit);
    if (winner(matcher, visit.state, pattern) != pattern) return true;
    if (visit.length == 0 && matcher.rule(pattern).mode_changes.empty()) return true;
    std::u32string text(visit.length, 0);
    for (; visit.length > 0; visit = visits[visit.parent]) text[visit.length - 1] = visit.character;
    return wins(text);
  };
  if (!arrive({start, kNone, 0, 0})) return false;
  std::uint64_t charged = matcher.steps_spent();
  for (std::uint32_t next = 0; next < visits.size(); ++next) {
    const Visit from = visits[next];
    if (from.length >= longest) return false;
    std::vector<char32_t> characters;
    for (const CharSet& set : matcher.classes_read(from.state, pattern)) characters.push_back(plainest(set));
    std::ranges::stable_sort(characters, {}, oddness);
    for (const char32_t character : characters) {
      if (!arrive({matcher.step(from.state, character), next, character, from.length + 1})) return false;
      const std::uint64_t spent = matcher.steps_spent();
      if (!budget.spend(1 + spent - std::exchange(charged, spent))) return false;
    }
  }
  return true;
}

/// Length, with a penalty for what is hard to read. A line end alone is as natural as a letter.
std::size_t awkwardness(const std::string& text) {
  if (text == "\n") return 3;
  std::size_t sum = 0;
  for (const char32_t character : automata::from_utf8(text)) {
    sum += oddness(character) < 100 ? 2 : oddness(character) == 100 ? 4 : oddness(character) < 202 ? 7 : 12;
  }
  return sum;
}

/// What a person would write in place of `""` or `1.`.
std::vector<std::string> fuller_forms(const std::string& text) {
  const bool bare = std::ranges::all_of(text, [](char byte) { return std::ispunct(byte & 0xFF) != 0; });
  if (text.size() < 2) return {};
  if (bare) return {std::string(text).insert(text.size() / 2, "x"), std::string(text).insert(text.size() / 2, "1")};
  if (text.ends_with('.')) return {text + "1"};
  if (text.starts_with('.')) return {"1" + text};
  return {};
}

/// Searches among as few rivals as it can: each text that beats them all is tried against the whole lexer, and what
/// wins there joins them. So a name is compared with another name, and not with every keyword.
std::vector<PatternId> shadows_of(PatternMatcher& matcher, StateId start, PatternId pattern) {
  std::vector<PatternId> tried{pattern};
  for (automata::Budget budget(kStepsOfAProof); budget.spend(tried.size());) {
    PatternId rival = pattern;
    const auto try_on_all = [&](const std::u32string& text) {
      StateId state = matcher.assume_assertions(start);
      for (const char32_t character : text) state = matcher.assume_assertions(matcher.step(state, character));
      rival = winner(matcher, state, pattern);
      return false;
    };
    if (explore(matcher, matcher.start(tried), pattern, SIZE_MAX, budget, try_on_all)) {
      tried.pop_back();
      return tried;
    }
    if (rival >= pattern) break;
    tried.insert(std::ranges::lower_bound(tried, rival), rival);
  }
  return {};
}

PatternMatcher matcher_for(const LexicalRules& lexical) {
  std::vector<const LexicalRule*> rules;
  rules.reserve(lexical.rules.size());
  for (const LexicalRule& rule : lexical.rules) rules.push_back(&rule);
  return {std::move(rules), lexical.fragments};
}

}  // namespace

std::size_t oddness(char32_t character) {
  constexpr std::u32string_view kPlainest = U"xyzabcdefghijklmnopqrstuvw1234567890XYZABCDEFGHIJKLMNOPQRSTUVW_\"";
  const std::size_t place = kPlainest.find(character);
  if (place != std::u32string_view::npos) return place;
  if (character > ' ' && character <= '~') return 100;
  return character == ' ' ? 200 : character == '\n' ? 201 : character > 0xA0 ? 202 : 203;
}

char32_t plainest(const CharSet& set) {
  for (const char32_t favourite : std::u32string_view(U"xyz")) {
    if (set.contains(favourite)) return favourite;
  }
  const char32_t example = set.example().value_or(set.ranges().front().first);
  return example == 'A' && set.contains('X') ? 'X' : example;
}

std::vector<std::string> find_lexemes(PatternMatcher& matcher, StateId start, PatternId pattern) {
  const auto wins_alone = [&](const std::string& text) {
    const Match match = matcher.longest_match(start, text, 0);
    return match.state != kNone && match.end == text.size() && matcher.accepted(match.state)[0].pattern == pattern;
  };
  std::vector<std::string> sure;
  std::vector<std::string> unsure;
  std::size_t longest = SIZE_MAX;
  automata::Budget budget(kStepsOfALexemeSearch);
  explore(matcher, start, pattern, longest, budget, [&](const std::u32string& characters) {
    if (std::ranges::any_of(characters, [](char32_t each) { return each >= 0xD800 && each <= 0xDFFF; })) return true;
    std::string text = automata::to_utf8(characters);
    (wins_alone(text) ? sure : unsure).push_back(std::move(text));
    if (!sure.empty()) longest = std::min(longest, characters.size() + (sure.size() < kLexemesKept ? kSpareLength : 0));
    return sure.size() + unsure.size() < kLexemesCompared;
  });
  std::ranges::stable_sort(sure, {}, awkwardness);
  std::ranges::stable_sort(unsure, {}, awkwardness);
  for (const std::string& fuller : fuller_forms(sure.empty() ? "" : sure.front())) {
    if (!wins_alone(fuller)) continue;
    std::erase(sure, fuller);
    sure.insert(sure.begin(), fuller);
    break;
  }
  // Lexemes that begin alike tend to clash with the same neighbours.
  std::set<char> beginnings;
  std::vector<std::string> lexemes;
  std::vector<std::string> alike;
  for (std::string& text : sure) {
    const char kind = std::isalpha(text[0] & 0xFF) != 0 ? 'x' : std::isdigit(text[0] & 0xFF) != 0 ? '1' : text[0];
    (lexemes.size() < 2 || beginnings.count(kind) == 0 ? lexemes : alike).push_back(std::move(text));
    beginnings.insert(kind);
  }
  lexemes.insert(lexemes.end(), alike.begin(), alike.end());
  lexemes.insert(lexemes.end(), unsure.begin(), unsure.end());
  lexemes.resize(std::min(lexemes.size(), kLexemesKept));
  return lexemes;
}

std::vector<std::vector<PatternId>> shadowing_rules(const LexicalRules& lexical) {
  PatternMatcher matcher = matcher_for(lexical);
  std::map<ModeId, std::vector<PatternId>> modes;
  for (PatternId pattern = 0; pattern < matcher.size(); ++pattern) modes[matcher.rule(pattern).mode].push_back(pattern);
  std::vector<std::vector<PatternId>> shadows(matcher.size());
  try {
    for (const auto& [mode, patterns] : modes) {
      const StateId start = matcher.start(patterns);
      for (const PatternId pattern : patterns) shadows[pattern] = shadows_of(matcher, start, pattern);
    }
  } catch (const JobError&) {
    return shadows;  // what was proved before the budget ran out still holds
  }
  return shadows;
}

}  // namespace ambilint::lexing
