#include "analyzer/readers/lark/spelling.h"

#include <algorithm>
#include <charconv>
#include <map>

#include "automata/utf8.h"

namespace ambilint::lark {

std::uint64_t Spelling::full_length() const {
  constexpr std::string_view kEscapedByPython = "()[]{}?*+-|^$\\.&~# \t\n\r\v\f";
  const auto is_escaped = [&](char byte) { return kEscapedByPython.find(byte) != std::string_view::npos; };
  return length + std::ranges::count_if(keyword, is_escaped) + (flags.size() * std::string_view("(?i:)").size());
}

std::string unescaped_regex(std::string_view source) {
  std::string regex;
  for (std::size_t at = 0; at < source.size(); ++at) {
    if (source[at] != '\\' || at + 1 == source.size()) {
      regex += source[at];
      continue;
    }
    const char letter = source[++at];
    const std::size_t digits = letter == 'x' ? 2 : letter == 'u' ? 4 : letter == 'U' ? 8 : 0;
    const std::string_view number = source.substr(at + 1, digits);
    std::uint32_t code = 0;
    const char* end = std::from_chars(number.data(), number.data() + number.size(), code, 16).ptr;
    const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    if (digits > 0 && end - number.data() == static_cast<std::ptrdiff_t>(digits) && code <= 0x10FFFF && !is_surrogate) {
      automata::append_utf8(regex, code);
      at += digits;
    } else if (const std::size_t known = std::string_view("nftr\"").find(letter); known != std::string_view::npos) {
      regex += "\n\f\t\r\""[known];
    } else {
      regex += '\\';
      // Before a quote, one of two backslashes is lost.
      if (letter != '\\' || !source.substr(at + 1).starts_with('"')) regex += letter;
    }
  }
  return regex;
}

Spelling spelling_of_string(std::string_view text, bool ignores_case) {
  return {.keyword = std::string(text), .flags = ignores_case ? "i" : "", .length = automata::from_utf8(text).size()};
}

Spelling spelling_of_regex(std::string_view regex, std::string flags) {
  std::ranges::sort(flags);
  flags.erase(std::ranges::unique(flags).begin(), flags.end());
  Spelling spelling{.flags = std::move(flags), .length = automata::from_utf8(regex).size()};
  std::size_t depth = 0;
  std::size_t class_begin = 0;  // of its members; zero outside a class
  for (std::size_t at = 0; at < regex.size() && spelling.flags.empty(); ++at) {
    if (regex[at] == '\\') {
      ++at;
    } else if (class_begin != 0) {
      if (regex[at] == ']' && at > class_begin) class_begin = 0;
    } else if (regex[at] == '[') {
      class_begin = at + (regex.substr(at + 1).starts_with('^') ? 2 : 1);
    } else {
      if (regex[at] == '(') ++depth;
      if (regex[at] == ')') --depth;
      if (regex[at] == '|' && depth == 0) spelling.bare_choice = true;
    }
  }
  return spelling;
}

std::uint64_t length_in_library(std::string_view definition) {
  static const std::map<std::string_view, std::uint64_t> lengths{
      {"DIGIT", 5},          {"HEXDIGIT", 21},  {"INT", 10},           {"SIGNED_INT", 24}, {"DECIMAL", 44},
      {"_EXP", 31},          {"FLOAT", 126},    {"SIGNED_FLOAT", 140}, {"NUMBER", 141},    {"SIGNED_NUMBER", 155},
      {"LETTER", 15},        {"WORD", 20},      {"CNAME", 53},         {"WS_INLINE", 13},  {"WS", 12},
      {"NEWLINE", 12},       {"SH_COMMENT", 6}, {"CPP_COMMENT", 9},    {"C_COMMENT", 13},  {"SQL_COMMENT", 7},
      {"ESCAPED_STRING", 20}};
  const auto found = lengths.find(definition);
  return found == lengths.end() ? 0 : found->second;
}

}  // namespace ambilint::lark
