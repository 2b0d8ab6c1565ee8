#include "analyzer/readers/lark/terminals.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "analyzer/source/source.h"

namespace ambilint::lark {
namespace {

constexpr std::uint64_t kEndless = UINT32_MAX;

bool has_pattern(const Definitions::Entry* entry) {
  return entry != nullptr && !entry->alternatives.empty() && is_terminal_name(entry->head->name.text);
}

}  // namespace

Terminals::Terminals(Definitions& definitions, GrammarBuilder& builder) : definitions_(definitions), builder_(builder) {
  for (const std::string& name : definitions.main_names()) {
    const Definitions::Entry* entry = definitions.find(name);
    if (!has_pattern(entry) || entry->alternatives.size() != 1) continue;
    const Expr& body = entry->alternatives[0].first->body;
    // The built-in library may spell a terminal differently from Lark's own.
    if (body.kind != ExprKind::Token || builder.sources().is_built_in(body.range.file)) continue;
    literal_names_[definitions.literal(body).key] = name;
  }
}

TokenId Terminals::named(const std::string& global_name, SourceRange use) {
  if (const TokenId known = builder_.find_token(global_name); known != kNone) return known;
  const Definitions::Entry* entry = definitions_.find(global_name);
  const bool in_users_file =
      entry != nullptr && entry->head != nullptr && !builder_.sources().is_built_in(entry->head->name.range.file);
  const SourceRange range = in_users_file ? entry->head->name.range : use;
  const TokenId token = builder_.define_token(global_name, range);
  if (has_pattern(entry)) {
    const std::uint32_t id = fragment(global_name, 0);
    lexical_.rules.push_back({.name = global_name, .range = range, .pattern = lexical_.fragments[id], .token = token});
    priorities_.push_back(entry->head->priority);
  }
  return token;
}

TokenId Terminals::literal(const Expr& use) {
  const Literal& literal = definitions_.literal(use);
  if (const auto name = literal_names_.find(literal.key); name != literal_names_.end()) {
    return named(name->second, use.range);
  }
  if (const TokenId known = builder_.find_token(literal.key); known != kNone) return known;
  const TokenId token = builder_.define_token(literal.key, use.range);
  const std::string& name = builder_.grammar().tokens[token].name = builder_.sources().text(use.range);
  lexical_.rules.push_back({.name = name, .range = use.range, .pattern = literal.pattern, .token = token});
  priorities_.push_back(0);
  return token;
}

std::uint32_t Terminals::fragment(const std::string& global_name, std::size_t depth) {
  const auto [known, is_new] = fragment_ids_.try_emplace(global_name, kNone);
  if (!is_new) return known->second;
  const Definitions::Entry& entry = *definitions_.find(global_name);
  std::vector<Expr> options;
  options.reserve(entry.alternatives.size());
  for (const auto& [alternative, scope] : entry.alternatives)
    options.push_back(pattern(alternative->body, scope, depth));
  lexical_.fragments.push_back(widest_first(std::move(options), entry.head->name.range));
  fragment_widths_.push_back(width(lexical_.fragments.back()));
  return known->second = lexical_.fragments.size() - 1;
}

Expr Terminals::pattern(const Expr& written, ScopeId scope, std::size_t depth) {
  if (depth > kMaxNesting) throw JobError("a terminal is past the limit of 1,000 levels of nesting");
  if (written.kind == ExprKind::Token) return definitions_.literal(written).pattern;
  const auto refuse = [&](std::string_view fault) {
    const std::string text(builder_.sources().text(written.range));
    builder_.invalid_declaration(written.range, fmt::format("`{}` {}", text, fault), text);
    return Expr{.kind = ExprKind::Opaque, .range = written.range};
  };
  if (written.kind == ExprKind::Opaque) return refuse("is a rule, so a terminal cannot use it");
  if (written.kind == ExprKind::Rule) {
    const std::string name = definitions_.global_name(builder_.referenced_name(written), scope);
    const Definitions::Entry* entry = definitions_.find(name);
    if (entry == nullptr) {
      definitions_.report_undefined(name, written);
    } else if (!is_terminal_name(builder_.referenced_name(written))) {
      return refuse("is a rule, so a terminal cannot use it");
    }
    if (!has_pattern(entry)) return {.kind = ExprKind::Opaque, .range = written.range};
    const std::uint32_t id = fragment(name, depth + 1);
    return id == kNone ? refuse("uses itself, which only a rule may do") : Expr::rule(id, written.range);
  }
  Expr result{.kind = written.kind, .range = written.range, .min = written.min, .max = written.max};
  for (const Expr& child : written.children) result.children.push_back(pattern(child, scope, depth + 1));
  return written.kind == ExprKind::Choice ? widest_first(std::move(result.children), written.range) : result;
}

/// Lark sorts them so, since a regular expression takes the first alternative that matches.
Expr Terminals::widest_first(std::vector<Expr> options, SourceRange range) const {
  std::multimap<Width, Expr, std::greater<>> sorted;
  for (Expr& option : options) {
    const Width key = width(option);
    sorted.emplace(key, std::move(option));
  }
  options.clear();
  for (auto& [key, option] : sorted) options.push_back(std::move(option));
  return Expr::choice(std::move(options), range);
}

Terminals::Width Terminals::width(const Expr& pattern) const {
  if (pattern.kind == ExprKind::Chars) return {1, 1};
  if (pattern.kind == ExprKind::Rule) return fragment_widths_[pattern.id];
  Width whole{.least = pattern.kind == ExprKind::Choice ? kEndless : 0};
  for (const Expr& child : pattern.children) {
    const auto [most, least] = width(child);
    if (pattern.kind == ExprKind::Choice) whole = {std::max(whole.most, most), std::min(whole.least, least)};
    if (pattern.kind == ExprKind::Sequence) whole = {whole.most + most, whole.least + least};
    if (pattern.kind == ExprKind::Repeat) whole = {most * pattern.max, least * pattern.min};
  }
  return {std::min(whole.most, kEndless), std::min(whole.least, kEndless)};
}

LexicalRules Terminals::finish() && {
  for (const std::string& name : definitions_.main_names()) {
    if (has_pattern(definitions_.find(name))) fragment(name, 0);
  }
  std::vector<std::uint32_t> order(lexical_.rules.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater<>(), [&](std::uint32_t rule) {
    return std::pair(lexical_.rules[rule].pattern.literal, priorities_[rule]);
  });
  std::vector<LexicalRule> rules;
  rules.reserve(order.size() + definitions_.ignored().size());
  for (const std::uint32_t rule : order) rules.push_back(std::move(lexical_.rules[rule]));
  for (const Expr* ignored : definitions_.ignored()) {
    rules.push_back({.name = "ignored text", .range = ignored->range, .pattern = pattern(*ignored, 0, 0)});
  }
  for (LexicalRule& rule : rules) rule.first_match = true;
  lexical_.rules = std::move(rules);
  return std::move(lexical_);
}

}  // namespace ambilint::lark
