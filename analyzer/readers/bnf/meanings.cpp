#include "analyzer/readers/bnf/meanings.h"

#include <algorithm>

namespace ambilint::bnf {
namespace {

constexpr std::string_view kOpeners = "([{";
constexpr std::string_view kClosers = ")]}";
constexpr std::string_view kSuffixes = "*+?";

/// The opening bracket of its pair, the suffix that it is, or 0.
char key_of(std::string_view text) {
  if (text.size() != 1) return 0;
  if (const std::size_t pair = kClosers.find(text[0]); pair != std::string_view::npos) return kOpeners[pair];
  return kOpeners.find(text[0]) != std::string_view::npos || kSuffixes.find(text[0]) != std::string_view::npos ? text[0]
                                                                                                               : '\0';
}

bool is_suffix(const Mark& mark) {
  return mark.kind == Mark::Kind::Sign && mark.text.size() == 1 &&
         kSuffixes.find(mark.text[0]) != std::string_view::npos;
}

}  // namespace

std::vector<std::span<const Mark>> rules_of(const MarkedFile& file) {
  std::vector<std::span<const Mark>> rules;
  for (auto head = file.marks.begin(); head != file.marks.end();) {
    const auto next = std::ranges::find(head + 1, file.marks.end(), Mark::Kind::Head, &Mark::kind);
    rules.emplace_back(head, next);
    head = next;
  }
  return rules;
}

bool is_one_bare_terminal(std::span<const Mark> body) {
  const auto goes_on = [](const Mark& mark) { return mark.kind == Mark::Kind::Sign && mark.adjoins; };
  const auto bars = std::ranges::count_if(body, [](const Mark& mark) { return mark.is("|"); });
  return !body.empty() && body[0].kind == Mark::Kind::Sign && std::ranges::all_of(body.subspan(1), goes_on) &&
         (bars == 0 || bars == std::ssize(body)) && !body[0].is("...");
}

Meanings::Meanings(const MarkedFile& file) : bare_terminals_(file.bare_terminals) {
  for (const std::span<const Mark> rule : rules_of(file)) {
    const std::span<const Mark> body = rule.subspan(1);
    for (std::size_t at = 0; at < body.size(); ++at) {
      has_recursion_ |= body[at].kind == Mark::Kind::Angled && body[at].text == rule[0].text;
      braces_only_group |= at > 0 && body[at].is("...") && body[at - 1].is("}") && body[at].adjoins;
      // Who quotes a sign, or gives it a rule, does not also write it bare.
      if (body[at].kind == Mark::Kind::String || (body.size() == 1 && body[at].kind == Mark::Kind::Sign))
        evidence_[key_of(body[at].text)].for_operator = true;
    }
    if (!is_one_bare_terminal(body)) weigh(body);
  }
  if (braces_only_group) evidence_['{'].for_operator = evidence_['['].for_operator = true;
}

void Meanings::weigh(std::span<const Mark> body) {
  struct Open {
    char bracket;
    std::size_t at;
    bool has_bar = false;
  };
  std::vector<Open> open;
  for (std::size_t at = 0; at < body.size(); ++at) {
    if (body[at].is("|") && !open.empty()) open.back().has_bar = true;
    const char key = body[at].kind == Mark::Kind::Sign ? key_of(body[at].text) : '\0';
    if (key == 0) continue;
    const bool is_last = at + 1 == body.size();
    if (is_suffix(body[at])) {
      evidence_[key].for_terminal |= body[at].adjoins && !is_last && body[at + 1].adjoins && !body[at + 1].is("|") &&
                                     body[at + 1].kind != Mark::Kind::Sign;
    } else if (key == body[at].text[0]) {
      open.push_back({key, at});
    } else if (open.empty() || open.back().bracket != key) {
      evidence_[key].for_terminal = true;
    } else {
      const Open closed = open.back();
      open.pop_back();
      const bool lists_signs = body[closed.at + 1].is("|") || body[at - 1].is("|");
      const bool is_repeated = !is_last && body[at + 1].adjoins && (is_suffix(body[at + 1]) || body[at + 1].is("..."));
      evidence_[key].for_terminal |= closed.at + 1 == at || lists_signs;
      evidence_[key].for_operator |= !lists_signs && (closed.has_bar || (is_repeated && key == '('));
    }
  }
  for (const Open& left : open) evidence_[left.bracket].for_terminal = true;
}

bool Meanings::is_operator(const Mark& sign) const {
  const char key = sign.kind == Mark::Kind::Sign ? key_of(sign.text) : '\0';
  if (key == 0 || !bare_terminals_) return key != 0;
  const auto found = evidence_.find(key);
  const Evidence evidence = found == evidence_.end() ? Evidence() : found->second;
  if (is_suffix(sign)) return sign.adjoins && !evidence.for_terminal;
  if (evidence.for_operator || evidence.for_terminal) return !evidence.for_terminal;
  // Parentheses that hold no choice and take no suffix would group nothing. Who writes lists as recursion has no
  // braces.
  return key != '(' && !has_recursion_;
}

bool Meanings::is_in_doubt(const Mark& sign) const {
  const char key = sign.kind == Mark::Kind::Sign ? key_of(sign.text) : '\0';
  if (key == 0 || !bare_terminals_) return false;
  const auto found = evidence_.find(key);
  const Evidence evidence = found == evidence_.end() ? Evidence() : found->second;
  if (is_suffix(sign)) return is_operator(sign) && !evidence.for_operator;
  return evidence.for_operator == evidence.for_terminal && (key != '(' || evidence.for_operator);
}

}  // namespace ambilint::bnf
