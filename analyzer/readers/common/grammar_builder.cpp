#include "analyzer/readers/common/grammar_builder.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "analyzer/source/source.h"

namespace ambilint {
namespace {

/// Set in the id of a reference, whose other bits index the referenced names.
constexpr std::uint32_t kUnresolved = 1U << 31;
constexpr std::uint32_t kMaxSyntaxErrors = 10;
constexpr std::size_t kMaxLettersCompared = 100'000'000;
constexpr std::size_t kLongestQuotedLine = 120;

bool is_reference(const Expr& expr) {
  return expr.kind == ExprKind::Rule && expr.id != kNone && (expr.id & kUnresolved) != 0;
}

template <class Ids>
std::uint32_t find_id(const Ids& ids, std::string_view name) {
  const auto found = ids.find(name);
  return found == ids.end() ? kNone : found->second;
}

}  // namespace

RuleId GrammarBuilder::define_rule(std::string_view name, SourceRange range) {
  if (const RuleId known = find_rule(name); known != kNone) return known;
  grammar().rules.push_back({.name = std::string(name), .range = range});
  return rules_[std::string(name)] = grammar().rules.size() - 1;
}

RuleId GrammarBuilder::add_helper_rule(std::string name, SourceRange range) {
  grammar().rules.push_back({.name = std::move(name), .range = range, .helper = true});
  return grammar().rules.size() - 1;
}

TokenId GrammarBuilder::define_token(std::string_view name, SourceRange range) {
  if (const TokenId known = find_token(name); known != kNone) return known;
  grammar().tokens.push_back({.name = std::string(name), .range = range});
  return tokens_[std::string(name)] = grammar().tokens.size() - 1;
}

void GrammarBuilder::alias_token(std::string_view name, TokenId token) { tokens_[std::string(name)] = token; }

RuleId GrammarBuilder::find_rule(std::string_view name) const { return find_id(rules_, name); }

TokenId GrammarBuilder::find_token(std::string_view name) const { return find_id(tokens_, name); }

ProductionId GrammarBuilder::add_production(RuleId rule, Expr body, SourceRange range) {
  const ProductionId id = grammar().productions.size();
  if (id >= kMaxProductions) {
    throw JobError(fmt::format("{} is past the limit of 100,000 productions", sources_.file(range.file).path));
  }
  Rule& owner = grammar().rules[rule];
  owner.productions.push_back(id);
  grammar().productions.push_back({.rule = rule,
                                   .label = fmt::format("{}.{}", owner.name, owner.productions.size()),
                                   .body = std::move(body),
                                   .range = range,
                                   .label_range = range});
  return id;
}

Expr GrammarBuilder::reference(std::string_view name, SourceRange range) {
  referenced_names_.emplace_back(name);
  return Expr::rule((referenced_names_.size() - 1) | kUnresolved, range);
}

std::string_view GrammarBuilder::referenced_name(const Expr& expr) const {
  return is_reference(expr) ? referenced_names_[expr.id & ~kUnresolved] : std::string_view();
}

void GrammarBuilder::resolve(std::optional<reports::Level> level) {
  std::vector<std::string_view> defined;
  defined.reserve(rules_.size() + tokens_.size());
  for (const auto& [name, id] : rules_) defined.push_back(name);
  for (const auto& [name, id] : tokens_) {
    if (!name.starts_with('"') && !name.starts_with('\'')) defined.push_back(name);
  }
  for (Production& production : grammar().productions) {
    for_each_expr(production.body, [&](Expr& expr) {
      if (!is_reference(expr)) return;
      const std::string_view name = referenced_name(expr);
      expr.id = find_rule(name);
      if (expr.id != kNone) return;
      expr.kind = ExprKind::Token;
      expr.id = find_token(name);
      if (expr.id != kNone) return;
      if (level) undefined_symbol(name, expr.range, *level, defined);
      expr.id = define_token(name, expr.range);
    });
  }
}

reports::Finding& GrammarBuilder::undefined_symbol(std::string_view name, SourceRange range, reports::Level level,
                                                   std::span<const std::string_view> defined) {
  const std::string message = fmt::format("`{}` is not defined{}", name, suggestion(name, defined));
  reports::Finding& finding = report("undefined-symbol", level, range, message, std::string(name));
  finding.causes = {fmt::format("undefined-symbol {}", name)};
  return finding;
}

std::string GrammarBuilder::suggestion(std::string_view name, std::span<const std::string_view> candidates) {
  if (letters_compared_ > kMaxLettersCompared) return {};
  letters_compared_ += candidates.size() * name.size() * std::max<std::size_t>(name.size(), 16);
  const std::string_view closest = closest_name(name, candidates);
  return closest.empty() ? "" : fmt::format("; did you mean `{}`?", closest);
}

reports::Finding& GrammarBuilder::report(std::string rule, reports::Level level, SourceRange range, std::string message,
                                         std::string symbol) {
  std::string cause = fmt::format("{} {}: {}", rule, symbol, message);
  return result_.findings.emplace_back(reports::Finding{.rule = std::move(rule),
                                                        .level = level,
                                                        .message = std::move(message),
                                                        .symbol = std::move(symbol),
                                                        .location = sources_.locate(range),
                                                        .causes = {std::move(cause)}});
}

void GrammarBuilder::syntax_error(const SyntaxError& error) {
  give_up(0);
  if (++syntax_errors_ > kMaxSyntaxErrors) return;
  reports::Finding& finding = report("syntax-error", reports::Level::Error, error.range, error.message);
  if (!error.help.empty()) finding.help.push_back(error.help);
  // The line's text tells apart two mistakes with one message.
  const SourceFile& file = sources_.file(error.range.file);
  const std::string_view line =
      std::string_view(file.text).substr(file.line_starts[finding.location.line - 1], kLongestQuotedLine);
  for (const char byte : line.substr(0, line.find('\n'))) {
    if (byte > ' ' && byte <= '~') finding.causes.front() += byte;
  }
  if (syntax_errors_ == kMaxSyntaxErrors) finding.notes.emplace_back("any later syntax errors are not shown");
}

reports::Finding& GrammarBuilder::invalid_declaration(SourceRange range, std::string message, std::string symbol) {
  result_.incomplete = true;
  return report("invalid-declaration", reports::Level::Error, range, std::move(message), std::move(symbol));
}

void GrammarBuilder::give_up(std::uint32_t bytes) {
  result_.incomplete = lost_text_ = true;
  result_.unread_bytes += bytes;
}

void GrammarBuilder::add_comments(const Scanner& scanner) {
  const std::vector<SourceRange> comments = scanner.comments();
  grammar().comments.insert(grammar().comments.end(), comments.begin(), comments.end());
  result_.unread_bytes += scanner.unread_bytes();
}

ReadResult GrammarBuilder::finish() && { return std::move(result_); }

}  // namespace ambilint
