#include "analyzer/readers/lark/terminals.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "analyzer/source/source.h"

namespace ambilint::lark {
namespace {

constexpr std::uint64_t kEndless = UINT32_MAX;
/// Terminals that each use the last one twice would otherwise be copied without end.
constexpr std::uint64_t kLongestSplicedPattern = 10'000;

bool has_pattern(const Definitions::Entry* entry) {
  return entry != nullptr && !entry->alternatives.empty() && is_terminal_name(entry->head->name.text);
}

using LiteralsByDepth = std::multimap<int, const Expr*, std::greater<>>;

/// A repeat is one level of Lark's tree. Brackets are two more, and `in_brackets` says that those are counted.
void collect_literals(const Expr& expr, int depth, bool in_brackets, const Sources& sources, LiteralsByDepth& found) {
  if (expr.kind == ExprKind::Token) found.emplace(depth, &expr);
  const bool is_repeat = expr.kind == ExprKind::Repeat;
  const bool is_maybe = is_repeat && sources.text(expr.range).ends_with(']');
  depth += is_maybe ? 3 : is_repeat ? 1 : in_brackets && expr.kind != ExprKind::Opaque ? 0 : 2;
  for (const Expr& child : expr.children)
    collect_literals(child, depth, is_maybe || expr.kind == ExprKind::Choice, sources, found);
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
    add_rule({.name = global_name,
              .range = range,
              .pattern = lexical_.fragments[id],
              .token = token,
              .priority = entry->head->priority},
             fragment_spellings_[id], global_name);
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
  add_rule({.name = name, .range = use.range, .pattern = literal.pattern, .token = token}, literal.spelling,
           name_for(literal));
  return token;
}

void Terminals::add_rule(LexicalRule rule, const Spelling& spelling, std::string name_in_lark) {
  rule.first_match = true;
  rule.keyword = spelling.keyword;
  rule.flags = spelling.flags;
  lexical_.rules.push_back(std::move(rule));
  ranks_.push_back({spelling.length, std::move(name_in_lark)});
}

/// The deepest in its tree of the rule come first.
void Terminals::name_literals(const Definitions::Entry& rule) {
  LiteralsByDepth literals;
  for (std::size_t at = 0; at < rule.alternatives.size(); ++at) {
    const Alternative& alternative = *rule.alternatives[at].first;
    const bool extends = !rule.extensions.empty() && at >= rule.extensions.front();
    collect_literals(alternative.body, (alternative.alias ? 1 : 0) + (extends ? 1 : 0), true, builder_.sources(),
                     literals);
  }
  for (const auto& [depth, use] : literals) {
    if (!literal_names_.contains(definitions_.literal(*use).key)) name_for(definitions_.literal(*use));
  }
}

const std::string& Terminals::name_for(const Literal& literal) {
  const auto [known, is_new] = names_in_lark_.try_emplace(literal.key);
  if (is_new) made_names_.insert(known->second = new_name(literal));
  return known->second;
}

/// Lark calls a word by its capitals, and a single sign by a word, for which any that sorts before `_` will do here.
std::string Terminals::new_name(const Literal& literal) {
  const std::vector<const Expr*>& ignored = definitions_.ignored();
  for (std::size_t at = 0; at < ignored.size(); ++at) {
    if (ignored[at]->kind == ExprKind::Token && definitions_.literal(*ignored[at]).key == literal.key) {
      return fmt::format("__IGNORE_{}", at);
    }
  }
  std::string name = literal.spelling.keyword;
  const auto is_letter = [](char byte) { return std::isalnum(byte & 0xFF) != 0 || byte == '_'; };
  const bool is_word = !name.empty() && std::isdigit(name[0] & 0xFF) == 0 && std::ranges::all_of(name, is_letter);
  if (name.size() == 1 && !is_letter(name[0])) return "SIGN";
  for (char& byte : name) byte = static_cast<char>(std::toupper(byte & 0xFF));
  const bool taken = definitions_.find(name) != nullptr || made_names_.contains(name);
  return is_word && !taken ? name : fmt::format("__ANON_{}", anonymous_++);
}

std::uint32_t Terminals::fragment(const std::string& global_name, std::size_t depth) {
  const auto [known, is_new] = fragment_ids_.try_emplace(global_name, kNone);
  if (!is_new) return known->second;
  const Definitions::Entry& entry = *definitions_.find(global_name);
  std::vector<Pattern> options;
  options.reserve(entry.alternatives.size());
  for (const auto& [alternative, scope] : entry.alternatives)
    options.push_back(pattern(alternative->body, scope, depth));
  auto [expr, spelling] = widest_first(std::move(options), entry.head->name.range);
  if (builder_.sources().is_built_in(entry.head->name.range.file)) {
    if (const std::uint64_t length = length_in_library(entry.head->name.text); length != 0)
      spelling = {.length = length};
  }
  fragment_widths_.push_back(width(expr));
  fragment_spellings_.push_back(std::move(spelling));
  lexical_.fragments.push_back(std::move(expr));
  return known->second = lexical_.fragments.size() - 1;
}

Terminals::Pattern Terminals::pattern(const Expr& written, ScopeId scope, std::size_t depth) {
  if (depth > kMaxNesting) throw JobError("a terminal is past the limit of 1,000 levels of nesting");
  if (written.kind == ExprKind::Token) {
    const Literal& literal = definitions_.literal(written);
    return {literal.pattern, literal.spelling};
  }
  const auto refuse = [&](std::string_view fault) {
    const std::string text(builder_.sources().text(written.range));
    builder_.invalid_declaration(written.range, fmt::format("`{}` {}", text, fault), text);
    return Pattern{{.kind = ExprKind::Opaque, .range = written.range}};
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
    if (!has_pattern(entry)) return {{.kind = ExprKind::Opaque, .range = written.range}};
    const std::uint32_t id = fragment(name, depth + 1);
    if (id == kNone) return refuse("uses itself, which only a rule may do");
    return {Expr::rule(id, written.range), fragment_spellings_[id]};
  }
  std::vector<Pattern> parts;
  parts.reserve(written.children.size());
  for (const Expr& child : written.children) parts.push_back(pattern(child, scope, depth + 1));
  if (written.kind == ExprKind::Choice) return widest_first(std::move(parts), written.range);
  if (written.kind == ExprKind::Sequence) return joined(std::move(parts), written.range);
  const bool counted =
      written.max != kUnbounded && std::isdigit(builder_.sources().text(written.range).back() & 0xFF) != 0;
  const std::string count = written.min == written.max ? fmt::format("(?:){{{}}}", written.min)
                                                       : fmt::format("(?:){{{},{}}}", written.min, written.max);
  const Spelling spelling{.flags = parts[0].spelling.flags,
                          .length = parts[0].spelling.full_length() + (counted ? count : "(?:)+").size()};
  return {Expr::repeat(std::move(parts[0].expr), written.min, written.max, written.range), spelling};
}

/// Lark sorts them so, since a regular expression takes the first alternative that matches.
Terminals::Pattern Terminals::widest_first(std::vector<Pattern> options, SourceRange range) const {
  if (options.size() == 1) return std::move(options[0]);
  std::multimap<std::pair<Width, std::uint64_t>, Expr, std::greater<>> sorted;
  std::uint64_t length = std::string_view("(?:").size();
  for (auto& [expr, spelling] : options) {
    const std::pair key(width(expr), spelling.length);
    sorted.emplace(key, std::move(expr));
    length += spelling.full_length() + 1;
  }
  std::vector<Expr> children;
  children.reserve(sorted.size());
  for (auto& [key, option] : sorted) children.push_back(std::move(option));
  return {Expr::choice(std::move(children), range), {.length = std::min(length, kEndless)}};
}

/// Lark joins the texts without brackets, so `/a|b/ "c"` is `/a|bc/`.
Terminals::Pattern Terminals::joined(std::vector<Pattern> parts, SourceRange range) const {
  std::vector<std::vector<Expr>> runs(1);
  std::uint64_t length = 0;
  for (auto& [expr, spelling] : parts) {
    length += spelling.full_length();
    const Expr* inner = &expr;
    while (spelling.bare_choice && inner->kind == ExprKind::Rule) inner = &lexical_.fragments[inner->id];
    if (!spelling.bare_choice || inner->kind != ExprKind::Choice || length > kLongestSplicedPattern) {
      runs.back().push_back(std::move(expr));
      continue;
    }
    for (const Expr& option : inner->children) {
      if (&option != inner->children.data()) runs.emplace_back();
      runs.back().push_back(option);
    }
  }
  std::vector<Expr> options;
  options.reserve(runs.size());
  for (std::vector<Expr>& run : runs) options.push_back(Expr::sequence(std::move(run), range));
  return {Expr::choice(std::move(options), range),
          {.length = std::min(length, kEndless), .bare_choice = runs.size() > 1}};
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

void Terminals::add_ignored(const Expr& written, std::size_t number) {
  LexicalRule rule{.name = "ignored text", .range = written.range};
  std::string name = fmt::format("__IGNORE_{}", number);
  if (written.kind == ExprKind::Rule) {
    name = definitions_.global_name(builder_.referenced_name(written), 0);
    if (const Definitions::Entry* entry = definitions_.find(name); has_pattern(entry))
      rule.priority = entry->head->priority;
  }
  auto [expr, spelling] = pattern(written, 0, 0);
  rule.pattern = std::move(expr);
  add_rule(std::move(rule), spelling, std::move(name));
}

/// A terminal that is also ignored is only ignored.
void Terminals::rank_rules() {
  std::vector<LexicalRule>& rules = lexical_.rules;
  std::vector<std::tuple<int, std::uint64_t, std::uint64_t, std::string_view, bool, std::size_t>> keys;
  keys.reserve(rules.size());
  for (std::size_t at = 0; at < rules.size(); ++at) {
    keys.emplace_back(-rules[at].priority, ~width(rules[at].pattern).most, ~ranks_[at].length, ranks_[at].name,
                      rules[at].token != kNone, at);
  }
  std::ranges::sort(keys);
  for (std::uint32_t rank = 0; rank < keys.size(); ++rank) rules[std::get<5>(keys[rank])].rank = rank;
}

LexicalRules Terminals::finish() && {
  for (const std::string& name : definitions_.main_names()) {
    if (has_pattern(definitions_.find(name))) fragment(name, 0);
  }
  const auto tokens = static_cast<std::ptrdiff_t>(lexical_.rules.size());
  for (std::size_t at = 0; at < definitions_.ignored().size(); ++at) add_ignored(*definitions_.ignored()[at], at);
  rank_rules();
  // An example spells a pattern so that no earlier one matches it.
  std::ranges::stable_sort(lexical_.rules.begin(), lexical_.rules.begin() + tokens, std::greater<>(),
                           [](const LexicalRule& rule) { return std::pair(rule.pattern.literal, rule.priority); });
  return std::move(lexical_);
}

}  // namespace ambilint::lark
