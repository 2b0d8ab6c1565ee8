#include "analyzer/readers/common/token_table.h"

#include <fmt/core.h>

namespace ambilint {
namespace {

/// Curly quotes are named as the straight ones that they stand for.
std::string literal_name(const Mention& text, std::string_view written) {
  if (written.starts_with('"') || written.starts_with('\'') || written.starts_with('`')) return std::string(written);
  const bool single = written.starts_with("‘") || written.starts_with("’") || text.text.find('"') != std::string::npos;
  return fmt::format("{0}{1}{0}", single ? '\'' : '"', text.text);
}

}  // namespace

Expr TokenTable::literal(const Mention& text) {
  if (text.text.empty()) return Expr::sequence({}, text.range);
  std::vector<Token>& tokens = builder_.grammar().tokens;
  const auto [known, added] = literals_.try_emplace(text.text, tokens.size());
  if (added) {
    tokens.push_back({.name = literal_name(text, builder_.sources().text(text.range)), .range = text.range});
    lexical_.rules.push_back({.name = tokens.back().name,
                              .range = text.range,
                              .pattern = Expr::text(text.text, text.range),
                              .token = known->second});
  }
  return Expr::token(known->second, text.range);
}

Bracket TokenTable::bracket(const Mention& text) {
  if (text.text.empty()) throw SyntaxError{text.range, "expected a token, found an empty literal"};
  return {text, literal(text)};
}

void TokenTable::declare(const Mention& name, std::optional<Expr> pattern) {
  const TokenId token = builder_.define_token(name.text, name.range);
  declared_.push_back(name);
  if (!pattern) return;
  const auto [earlier, added] = pattern_of_.try_emplace(token, pattern->range);
  if (added) {
    add_pattern(name.text, name.range, std::move(*pattern), token);
  } else if (builder_.sources().text(earlier->second) != builder_.sources().text(pattern->range)) {
    builder_.invalid_declaration(name.range, fmt::format("the token `{}` already has another pattern", name.text),
                                 name.text);
  }
}

void TokenTable::skip(Expr pattern) {
  const SourceRange range = pattern.range;
  add_pattern("skipped text", range, std::move(pattern), kNone);
}

void TokenTable::add_pattern(std::string name, SourceRange range, Expr pattern, TokenId token) {
  std::vector<Unsupported>& unsupported = builder_.grammar().unsupported;
  for_each_expr(pattern, [&](Expr& part) {
    if (part.kind != ExprKind::Opaque || part.id != kNone) return;
    part.id = unsupported.size();
    unsupported.push_back({.range = part.range,
                           .what = "a look-behind or back-reference in a pattern",
                           .effect = "verdicts are about tokens and still hold, but an example may be misspelled"});
  });
  patterns_.push_back({.name = std::move(name), .range = range, .pattern = std::move(pattern), .token = token});
}

void TokenTable::finish() {
  for (const Mention& name : declared_) {
    if (builder_.find_rule(name.text) == kNone) continue;
    builder_.invalid_declaration(name.range, fmt::format("`{}` is both a token and a rule", name.text), name.text);
  }
  for (LexicalRule& rule : patterns_) lexical_.rules.push_back(std::move(rule));
  builder_.grammar().lexical = std::make_shared<const LexicalRules>(std::move(lexical_));
}

}  // namespace ambilint
