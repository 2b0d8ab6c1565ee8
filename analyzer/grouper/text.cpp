#include "analyzer/grouper/text.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <map>

namespace ambilint::grouper {
namespace {

using Texts = std::map<std::string_view, Label>;

bool is_word_byte(char byte) { return std::isalnum(static_cast<unsigned char>(byte)) != 0 || byte == '_'; }

/// The longest of `texts` that `rest` begins with, or `kNone`.
Label longest_match(const Texts& texts, std::string_view rest) {
  for (std::string_view wanted = rest; !wanted.empty();) {
    auto below = texts.upper_bound(wanted);
    if (below == texts.begin()) break;
    const auto& [text, token] = *--below;
    const std::size_t shared = std::ranges::mismatch(text, wanted).in1 - text.begin();
    const bool is_prefix = shared == text.size();
    if (is_prefix && (shared == rest.size() || !is_word_byte(text.back()) || !is_word_byte(rest[shared]))) return token;
    wanted = wanted.substr(0, is_prefix ? shared - 1 : shared);
  }
  return kNone;
}

}  // namespace

Scanned scan(const GrouperSpec& spec, std::string_view text) {
  constexpr std::string_view kBlanks = " \t\n\r\f\v";
  std::array<Texts, 2> by_left_operand = {Texts{{"(", kOpen}}, Texts{{")", kClose}}};
  for (Label label = 0; label < spec.group(); ++label) {
    by_left_operand[spec.operators[label].has_left ? 1 : 0].emplace(spec.operators[label].text, label);
  }
  Scanned scanned;
  bool after_operand = false;
  for (std::size_t at = text.find_first_not_of(kBlanks); at < text.size(); at = text.find_first_not_of(kBlanks, at)) {
    Label token = longest_match(by_left_operand[after_operand ? 1 : 0], text.substr(at));
    if (token == kNone) token = longest_match(by_left_operand[after_operand ? 0 : 1], text.substr(at));
    if (token == kNone) {
      scanned.error_offset = at;
      break;
    }
    scanned.sequence.push_back(token);
    at = scanned.spans.emplace_back(at, at + text_of(spec, token).size()).second;
    after_operand = token == kClose || (token != kOpen && !spec.operators[token].has_right);
  }
  return scanned;
}

std::string_view text_of(const GrouperSpec& spec, Label token) {
  if (token == kOpen) return "(";
  if (token == kClose) return ")";
  return spec.operators[token].text;
}

std::string text_of(const GrouperSpec& spec, const Sequence& sequence) {
  std::string text;
  for (const Label token : sequence) text.append(text.empty() ? "" : " ").append(text_of(spec, token));
  return text;
}

}  // namespace ambilint::grouper
