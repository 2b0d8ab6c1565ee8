#include "analyzer/lexing/text_writer.h"

#include <algorithm>
#include <cctype>
#include <set>

#include "analyzer/lexing/budgets.h"
#include "analyzer/lexing/lexeme_search.h"

namespace ambilint::lexing {
namespace {

constexpr std::size_t kMostSpellings = 16;
constexpr std::size_t kMostSeparators = 6;
constexpr std::size_t kMostModeStacks = 64;

bool is_blank(char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }

bool is_token(const TokenRead& read, TokenId token) { return std::ranges::count(read.tokens, token) > 0; }

/// The value under `key`, which `make` gives on first use.
template <class Map, class Make>
const typename Map::mapped_type& cached(Map& map, const typename Map::key_type& key, const Make& make) {
  const auto known = map.find(key);
  return known != map.end() ? known->second : map.emplace(key, make()).first->second;
}

}  // namespace

struct TextWriter::Choice {
  TokenId token;
  Cursor from;
  std::uint32_t tried = 0;
  std::uint32_t spelling = 0;
  Cursor next;
  std::vector<std::uint32_t> open;  ///< of the choices up to this one, those that more text might still spoil
};

TextWriter::TextWriter(TokenReader& reader) : reader_(reader) {
  for (const bool names : {false, true}) {
    for (PatternId pattern = 0; pattern < reader.matcher().size(); ++pattern) {
      const LexicalRule& rule = reader.matcher().rule(pattern);
      if (reader.is_name(pattern) == names) producers_[rule.continued ? kNone : rule.token].push_back(pattern);
    }
  }
}

const std::vector<std::string>& TextWriter::lexemes_of(PatternId pattern) {
  return cached(lexemes_, pattern, [&]() -> std::vector<std::string> {
    PatternMatcher& matcher = reader_.matcher();
    if (reader_.is_name(pattern)) return {matcher.rule(pattern).name};
    auto found = find_lexemes(matcher, reader_.start_state(matcher.rule(pattern).mode), pattern);
    if (found.empty() && reader_.is_contextual()) return find_lexemes(matcher, matcher.start({&pattern, 1}), pattern);
    return found;
  });
}

const std::vector<std::string>& TextWriter::separators(ModeId mode) {
  return cached(separators_, mode, [&] {
    PatternMatcher& matcher = reader_.matcher();
    const auto only_skips = [&](PatternId pattern) {
      const LexicalRule& rule = matcher.rule(pattern);
      return rule.mode == mode && rule.token == kNone && !rule.continued && rule.mode_changes.empty();
    };
    std::vector<std::string> found;
    for (const std::string blank : {" ", "\n"}) {
      const Match match = matcher.longest_match(reader_.start_state(mode), blank, 0);
      if (match.end == 1 &&
          std::ranges::any_of(matcher.accepted(match.state), only_skips, &PatternMatcher::Acceptance::pattern)) {
        found.push_back(blank);
      }
      if (blank == " ") found.emplace_back();
    }
    if (found.size() == 3) return found;
    for (const PatternId pattern : producers_[kNone]) {
      if (found.size() == kMostSeparators || !only_skips(pattern) || lexemes_of(pattern).empty()) continue;
      if (std::ranges::count(found, lexemes_of(pattern)[0]) == 0) found.push_back(lexemes_of(pattern)[0]);
    }
    return found;
  });
}

void TextWriter::add_spellings(std::span<const PatternId> route, ModeStack modes_after,
                               std::vector<Spelling>& spellings) {
  std::size_t variants = 0;
  for (const PatternId pattern : route) {
    if (lexemes_of(pattern).empty()) return;
    variants = std::max(variants, lexemes_of(pattern).size());
  }
  for (std::size_t variant = 0; variant < variants; ++variant) {
    std::string text;
    for (const PatternId pattern : route) text += lexemes_of(pattern)[variant % lexemes_of(pattern).size()];
    spellings.push_back({std::move(text), modes_after});
  }
}

const std::vector<TextWriter::Spelling>& TextWriter::spellings(ModeStack modes, TokenId token) {
  return cached(spellings_, {modes, token}, [&] {
    std::vector<Spelling> found;
    std::vector<std::pair<ModeStack, std::vector<PatternId>>> routes{{modes, {}}};
    std::set<ModeStack> seen{modes, kNone};
    for (std::size_t at = 0; at < routes.size() && found.size() < kMostSpellings; ++at) {
      const ModeStack from = routes[at].first;
      const std::vector<PatternId> route = routes[at].second;
      const auto extend = [&](TokenId made, const auto& use) {
        for (const PatternId pattern : producers_[made]) {
          if (!reader_.is_tried_in(pattern, reader_.mode_of(from))) continue;
          std::vector<PatternId> longer = route;
          longer.push_back(pattern);
          use(reader_.modes_after(from, pattern), std::move(longer));
        }
      };
      extend(token, [&](ModeStack after, const std::vector<PatternId>& whole) {
        if (after != kNone && (at == 0 || !reader_.is_name(whole.back()))) add_spellings(whole, after, found);
      });
      extend(kNone, [&](ModeStack after, std::vector<PatternId> longer) {
        if (routes.size() == kMostModeStacks || seen.contains(after) || lexemes_of(longer.back()).empty()) return;
        seen.insert(after);
        routes.emplace_back(after, std::move(longer));
      });
    }
    return found;
  });
}

/// Writes the next way that `choice` has not tried; false if none is left.
bool TextWriter::advance(Choice& choice, std::string& text) {
  text.resize(choice.from.offset);
  const std::vector<Spelling>& ways = spellings(choice.from.modes, choice.token);
  const std::vector<std::string>& gaps = separators(reader_.mode_of(choice.from.modes));
  if (choice.tried == ways.size() * gaps.size()) return false;
  choice.spelling = choice.tried / gaps.size();
  std::size_t gap = choice.tried++ % gaps.size();
  const Spelling& way = ways[choice.spelling];
  const bool apart = text.empty() || is_blank(text.back()) || is_blank(way.text[0]);
  if (apart && gaps[0] == " " && gap < 2) gap = 1 - gap;
  text += gaps[gap];
  text += way.text;
  choice.next = {static_cast<std::uint32_t>(text.size()), way.modes_after, kNone};
  return true;
}

/// Reads back the last choice, and the earlier ones that were still open.
bool TextWriter::confirm(std::vector<Choice>& choices, std::string_view text, automata::Budget& budget) {
  Choice& last = choices.back();
  last.open.clear();
  const auto holds = [&](std::uint32_t index) {
    const Choice& choice = choices[index];
    budget.spend(text.size() - choice.from.offset + 1);
    const TokenRead read = reader_.read(text, choice.from);
    const bool right = is_token(read, choice.token) && read.next.offset == choice.next.offset;
    // An empty token is only read once some text follows it.
    const bool waiting = read.outcome == TokenRead::Outcome::EndOfText && choice.next.offset == text.size();
    if (read.open || waiting) last.open.push_back(index);
    if (&choice == &last && right) last.next = read.next;
    if (&choice == &last && !right) last.next.context = reader_.context_after(last.from.context, {&last.token, 1});
    return right || read.doubtful || waiting;
  };
  return (choices.size() == 1 || std::ranges::all_of(choices[choices.size() - 2].open, holds)) &&
         holds(choices.size() - 1);
}

bool TextWriter::reads_back(std::string_view text, std::span<const TokenId> tokens, std::vector<std::string>& lexemes) {
  lexemes.clear();
  Cursor at = reader_.beginning();
  for (const TokenId token : tokens) {
    const TokenRead read = reader_.read(text, at);
    if (!is_token(read, token)) return false;
    at = read.next;
    lexemes.emplace_back(text.substr(read.begin, at.offset - read.begin));
  }
  return reader_.read(text, at).outcome == TokenRead::Outcome::EndOfText;
}

/// `lexeme`, and others that differ from it in its last digit or its only letter and that the same patterns match.
const std::vector<std::string>& TextWriter::namesakes(TokenId token, const std::string& lexeme) {
  return cached(namesakes_, {token, lexeme}, [&] {
    std::vector<std::string> found{lexeme};
    const auto is_letter = [](char byte) { return std::isalpha(byte & 0xFF) != 0; };
    const std::size_t at = std::ranges::count_if(lexeme, is_letter) == 1 && lexeme.find('\\') == std::string::npos
                               ? std::ranges::find_if(lexeme, is_letter) - lexeme.begin()
                               : lexeme.find_last_of("0123456789");
    if (at == std::string::npos || producers_[token].empty()) return found;
    PatternMatcher& matcher = reader_.matcher();
    const StateId start = reader_.start_state(matcher.rule(producers_[token].front()).mode);
    const auto patterns_of = [&](const std::string& text) {
      std::vector<PatternId> patterns;
      const Match match = matcher.longest_match(start, text, 0);
      if (match.state == kNone || match.end != text.size()) return patterns;
      for (const PatternMatcher::Acceptance& acceptance : matcher.accepted(match.state))
        patterns.push_back(acceptance.pattern);
      if (!reader_.is_contextual() && !patterns.empty()) patterns.resize(1);
      return patterns;
    };
    const std::vector<PatternId> own = patterns_of(lexeme);
    const std::string_view others = !is_letter(lexeme[at]) ? "123456789"
                                    : lexeme[at] >= 'a'    ? "xyzabcuvw"
                                                           : "XYZABCUVW";
    for (const char other : own.empty() ? std::string_view() : others) {
      std::string text = lexeme;
      text[at] = other;
      if (text != lexeme && patterns_of(text) == own) found.push_back(std::move(text));
    }
    return found;
  });
}

std::optional<std::string> TextWriter::write(std::span<const TokenId> tokens, std::vector<std::string>& lexemes) {
  std::optional<std::string> plain = write_plainly(tokens, lexemes);
  if (!plain) return plain;
  std::string text = *plain;
  std::map<std::string, std::size_t> uses;
  Cursor at = reader_.beginning();
  for (std::size_t index = 0; index < tokens.size(); ++index) {
    const TokenRead read = reader_.read(*plain, at);
    at = read.next;
    const std::size_t use = uses[lexemes[index]]++;
    if (use == 0) continue;
    const std::vector<std::string>& ways = namesakes(tokens[index], lexemes[index]);
    text.replace(read.begin, lexemes[index].size(), ways[use % ways.size()]);
  }
  std::vector<std::string> varied;
  if (text == *plain || !reads_back(text, tokens, varied)) return plain;
  lexemes = std::move(varied);
  return text;
}

std::optional<std::string> TextWriter::write_plainly(std::span<const TokenId> tokens,
                                                     std::vector<std::string>& lexemes) {
  std::string text;
  if (tokens.empty()) return text;
  automata::Budget budget(kStepsOfAText + (kStepsOfAToken * tokens.size()));
  std::vector<Choice> choices{{.token = tokens[0], .from = reader_.beginning()}};
  // What can follow a choice hangs on little more than this, so a failure after it need not be found twice.
  automata::TupleInterner<5> continued;
  while (!choices.empty() && !budget.exhausted()) {
    if (!advance(choices.back(), text)) {
      choices.pop_back();
      continue;
    }
    if (!confirm(choices, text, budget)) continue;
    const Choice& last = choices.back();
    const std::uint32_t count = choices.size();
    if (count < tokens.size()) {
      const std::uint32_t first_open = last.open.empty() ? count : last.open[0];
      if (continued.intern({count, last.from.modes, last.spelling, first_open, last.next.context}).second) {
        choices.push_back({.token = tokens[count], .from = last.next});
      }
      continue;
    }
    if (reads_back(text, tokens, lexemes)) return text;
    for (const std::string& tail : separators(reader_.mode_of(last.next.modes))) {
      budget.spend(text.size());
      if (reads_back(text + tail, tokens, lexemes)) return text + tail;
    }
  }
  return std::nullopt;
}

}  // namespace ambilint::lexing
