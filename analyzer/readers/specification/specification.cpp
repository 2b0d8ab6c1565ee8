#include "analyzer/readers/specification/specification.h"

#include <algorithm>
#include <array>

#include "automata/utf8.h"

namespace ambilint {
namespace {

constexpr std::size_t kLongestSplitName = 200;

/// `text` with each run of blanks as one space.
std::string on_one_line(std::string_view text) {
  std::string line;
  for (const char byte : text) {
    const bool blank = byte == ' ' || byte == '\t' || byte == '\n';
    if (!blank || !line.ends_with(' ')) line += blank ? ' ' : byte;
  }
  return line;
}

}  // namespace

RuleId Specification::define(const Mention& name) {
  const auto [known, added] = rules_.try_emplace(key_(name.text), kNone);
  if (added) known->second = builder.define_rule(name.text, name.range);
  return known->second;
}

RuleId Specification::find(std::string_view name) const {
  const auto known = rules_.find(key_(name));
  return known == rules_.end() ? kNone : known->second;
}

bool Specification::add_alternatives(RuleId rule, std::vector<StatementReader::Alternative> alternatives) {
  SourceRange whole = alternatives.front().range;
  whole.end = alternatives.back().range.end;
  if (!definitions_.emplace(rule, builder.sources().text(whole)).second) return false;
  for (auto& [body, range] : alternatives) builder.add_production(rule, std::move(body), range);
  return true;
}

void Specification::for_each_part(const std::function<void(Expr&, RuleId)>& visit) {
  for (Production& production : builder.grammar().productions) {
    for_each_expr(production.body, [&](Expr& part) { visit(part, production.rule); });
  }
}

void Specification::split_hyphenated_names() {
  for_each_part([&](Expr& part, RuleId) {
    const std::string_view name = builder.referenced_name(part);
    if (name.size() > kLongestSplitName || find(name) != kNone) return;
    for (std::size_t hyphen = name.find('-'); hyphen != std::string_view::npos; hyphen = name.find('-', hyphen + 1)) {
      const RuleId kept = find(name.substr(0, hyphen));
      const RuleId removed = find(name.substr(hyphen + 1));
      if (kept == kNone || removed == kNone) continue;
      part = Expr::difference(Expr::rule(kept, part.range), Expr::rule(removed, part.range), part.range);
      return;
    }
  });
}

ReadResult Specification::resolve(reports::Level undefined_symbol) && {
  std::map<std::string, std::string> first_spelling;
  for_each_part([&](Expr& part, RuleId) {
    const std::string_view name = builder.referenced_name(part);
    if (name.empty()) return;
    if (const RuleId rule = find(name); rule != kNone) {
      part.id = rule;
    } else if (means_empty(name) && name != "EMPTY") {
      part = Expr::sequence({}, part.range);
    } else {
      part = builder.reference(first_spelling.try_emplace(key_(name), name).first->second, part.range);
    }
  });
  builder.resolve(undefined_symbol);
  builder.grammar().over_characters = true;
  builder.grammar().conventions.unused_rule = reports::Level::Note;
  return std::move(builder).finish();
}

bool means_empty(std::string_view word) {
  constexpr auto kWords = std::to_array<std::string_view>(
      {"epsilon", "Epsilon", "EPSILON", "eps", "empty", "Empty", "EMPTY", "%empty", "#blank#", "ε", "ϵ", "λ", "∅"});
  return std::ranges::count(kWords, word) > 0;
}

std::string literal_text(const Expr& literal) {
  std::string text;
  for (const Expr& character : literal.children) automata::append_utf8(text, character.chars.ranges().front().first);
  return text;
}

automata::CharSet union_of(std::span<const automata::CharSet> sets) {
  if (sets.size() <= 1) return sets.empty() ? automata::CharSet() : sets.front();
  return union_of(sets.first(sets.size() / 2)) | union_of(sets.subspan(sets.size() / 2));
}

void over_approximate(Expr& expr, ProductionId production, Grammar& grammar) {
  const bool difference = expr.kind == ExprKind::Difference;
  grammar.productions[production].conditional = true;
  grammar.unsupported.push_back(
      {.range = expr.range,
       .rule = grammar.productions[production].rule,
       .what = difference ? "a difference that cannot be worked out" : "a look-ahead",
       .effect = "it is taken to remove nothing; proofs hold, but no example goes through it"});
  Expr replacement = difference ? std::move(expr.children.front()) : Expr::sequence({}, expr.range);
  expr = std::move(replacement);
}

Expr token_for_prose(const Expr& text, RuleId rule, Grammar& grammar, std::map<std::string, TokenId>& known,
                     const Sources& sources) {
  std::string name = on_one_line(sources.text(text.range));
  if (name.empty()) name = grammar.rules[rule].name;
  const auto [token, added] = known.try_emplace(name, grammar.tokens.size());
  if (added) grammar.tokens.push_back({.name = name, .range = text.range});
  grammar.unsupported.push_back(
      {.range = text.range,
       .rule = rule,
       .what = "a description in prose",
       .effect = "it is taken as a token of its own, but may overlap with anything, so nothing that uses it is proved",
       .weakens_proofs = true});
  return Expr::token(token->second, text.range);
}

}  // namespace ambilint
