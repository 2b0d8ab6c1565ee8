#include "analyzer/readers/bnf/heads.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <map>

namespace ambilint::bnf {
namespace {

constexpr std::size_t kLongestAngledName = 120;
constexpr std::size_t kMostBlanksBeforeASign = 200;
/// A longer one stands before those that it begins with.
constexpr auto kDefiningSigns = std::to_array<std::string_view>(
    {"::=", ":=", "::", ":", "==>", "=>", "=", "-->", "->", "<-", "→", "⟶", "←", "⇒", "≔", "⩴"});

bool is_ascii_alphanumeric(char byte) { return std::isalnum(static_cast<unsigned char>(byte)) != 0; }

/// Arrows, dots, curly quotes and the no-break space are signs, and other characters beyond ASCII are letters.
bool begins_a_sign(char byte) { return byte == '\xE2' || byte == '\xC2'; }

std::size_t past_number(std::string_view text, std::size_t at) {
  const std::size_t first = at + (text.substr(at).starts_with('[') || text.substr(at).starts_with('(') ? 1 : 0);
  const std::size_t last = std::min(text.find_first_not_of("0123456789", first), text.size());
  if (last == first || last + 1 >= text.size() || std::string_view("]).").find(text[last]) == std::string_view::npos)
    return at;
  return std::min(text.find_first_not_of(" \t", last + 1), text.size());
}

}  // namespace

bool is_word_byte(char byte) {
  return is_ascii_alphanumeric(byte) || byte == '_' ||
         (static_cast<unsigned char>(byte) > 0x7F && !begins_a_sign(byte));
}

std::size_t end_of_word(std::string_view text, std::size_t at) {
  std::size_t end = at;
  const auto byte = [&](std::size_t place) { return place < text.size() ? text[place] : ' '; };
  while (is_word_byte(byte(end)) || (end > at && byte(end) == '-' && is_word_byte(byte(end + 1)))) ++end;
  std::size_t primed = end;
  while (end > at && byte(primed) == '\'') ++primed;
  const bool opens_a_string = std::string_view(" \t\n)]}|").find(byte(primed)) == std::string_view::npos;
  return opens_a_string ? end : primed;
}

std::size_t end_of_angled(std::string_view text, std::size_t at) {
  if (at + 2 >= text.size() || text[at] != '<' || !is_word_byte(text[at + 1])) return at;
  const std::string_view window = text.substr(at + 1, kLongestAngledName);
  const std::size_t close = window.find_first_of("<>|\"\n");
  return close == std::string_view::npos || window[close] != '>' ? at : at + close + 2;
}

std::optional<Head> head_at(std::string_view text, std::size_t at) {
  Head head{.begin = past_number(text, at)};
  head.name_end = end_of_angled(text, head.begin);
  head.angled = head.name_end > head.begin;
  if (!head.angled) head.name_end = end_of_word(text, head.begin);
  if (head.name_end == head.begin) return std::nullopt;
  const std::size_t bracket = head.angled ? 1 : 0;
  head.name = text.substr(head.begin + bracket, head.name_end - head.begin - (2 * bracket));
  // EbnfStudio marks how a rule shows in its trees.
  const std::string_view after = text.substr(head.name_end);
  if (after.starts_with("- ::=") || after.starts_with("* ::=") || after.starts_with("! ::=")) ++head.name_end;
  const std::size_t gap = text.substr(head.name_end, kMostBlanksBeforeASign).find_first_not_of(" \t\n");
  if (gap == std::string_view::npos) return std::nullopt;
  for (const std::string_view sign : kDefiningSigns) {
    if (!text.substr(head.name_end + gap).starts_with(sign)) continue;
    head.sign = sign;
    head.end = head.name_end + gap + sign.size();
    return head;
  }
  return std::nullopt;
}

Heads heads_of(std::string_view text) {
  std::map<std::string_view, Heads> by_sign;
  for (std::size_t at = text.find_first_not_of(" \t\n"); at != std::string_view::npos;
       at = text.find_first_not_of(" \t\n", text.find('\n', at))) {
    const std::optional<Head> head = head_at(text, at);
    if (!head) continue;
    Heads& heads = by_sign[head->sign];
    heads.sign = head->sign;
    heads.names.insert(head->name);
    ++heads.count;
    heads.angled += head->angled ? 1 : 0;
  }
  // Prose and labels have colons too, but nothing else has `::=`.
  const auto weight = [](const auto& entry) { return entry.second.count * (entry.first == "::=" ? 4 : 1); };
  return by_sign.empty() ? Heads() : std::move(std::ranges::max_element(by_sign, {}, weight)->second);
}

bool opens_an_option(std::string_view text, std::size_t at, const Heads& heads) {
  const std::string_view inside = text.substr(at + 1, kLongestAngledName);
  const std::size_t first = inside.find_first_not_of(" \t\n(");
  if (first == std::string_view::npos) return false;
  if (end_of_angled(inside, first) > first) return true;
  if (inside[first] == '"' || inside[first] == '\'') {
    const std::size_t close = inside.find(inside[first], first + 2);
    return close != std::string_view::npos && (close < inside.find(']') || close == first + 2);
  }
  const std::string_view word = inside.substr(first, end_of_word(inside, first) - first);
  return heads.names.contains(word) && (word.size() > 1 || first > 0);
}

}  // namespace ambilint::bnf
