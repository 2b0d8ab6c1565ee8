#include "analyzer/lexing/token_names.h"

#include <algorithm>
#include <set>

#include "automata/utf8.h"

namespace ambilint::lexing {
namespace {

bool is_quoted(std::string_view name) {
  return name.size() >= 2 && (name[0] == '"' || name[0] == '\'') && name.back() == name[0];
}

bool needs_opaque_part(const Expr& pattern) {
  if (pattern.kind == ExprKind::Opaque) return pattern.children.empty();
  if (pattern.kind == ExprKind::Choice) return std::ranges::all_of(pattern.children, needs_opaque_part);
  const bool required = pattern.kind == ExprKind::Sequence || (pattern.kind == ExprKind::Repeat && pattern.min > 0);
  return required && std::ranges::any_of(pattern.children, needs_opaque_part);
}

}  // namespace

std::string unquoted(std::string_view name) {
  std::string text;
  for (std::size_t at = 1; at + 1 < name.size(); ++at) {
    if (name[at] == '\\' && std::string_view("\\'\"").find(name[at + 1]) != std::string_view::npos) ++at;
    text += name[at];
  }
  const auto blank = [](char byte) { return static_cast<unsigned char>(byte) <= ' '; };
  return text.empty() || blank(text.front()) || blank(text.back()) ? "" : text;
}

std::string keyword_of(const Expr& pattern) {
  std::string text;
  if (!pattern.literal) return text;
  for (const Expr& part : pattern.children) automata::append_utf8(text, part.chars.example().value_or(0));
  return text;
}

std::vector<LexicalRule> rules_for_names(const Grammar& grammar, const LexicalRules& lexical) {
  std::vector<bool> spelled(grammar.tokens.size());
  std::set<std::string> taken{""};
  for (const LexicalRule& rule : lexical.rules) {
    if (rule.token != kNone && !needs_opaque_part(rule.pattern)) spelled[rule.token] = true;
    taken.insert(keyword_of(rule.pattern));
  }
  std::vector<LexicalRule> rules;
  const auto add = [&](TokenId id, const std::string& text) {
    const Token& token = grammar.tokens[id];
    if (token.in_no_input || token.end_of_input || !taken.insert(text).second) return false;
    rules.push_back({.name = text, .range = token.range, .pattern = Expr::text(text, token.range), .token = id});
    return true;
  };
  // Plain names choose first, since a literal can fall back on its quotes.
  for (const bool quoted : {false, true}) {
    for (TokenId id = 0; id < grammar.tokens.size(); ++id) {
      const std::string& name = grammar.tokens[id].name;
      if (spelled[id] || is_quoted(name) != quoted) continue;
      if (!(quoted && add(id, unquoted(name))) && !add(id, name)) add(id, "<" + name + ">");
    }
  }
  for (const auto& [text, token] : lexical.aliases) add(token, text);
  for (const auto& [text, token] : lexical.aliases) {
    if (is_quoted(text)) add(token, unquoted(text));
  }
  return rules;
}

}  // namespace ambilint::lexing
