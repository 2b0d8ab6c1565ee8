// `--grouping`: a grouping for a notation that has no way to declare one.
//
// In a grammar in layers the parentheses are a production of the lowest rule, below a chain of unit steps. That chain
// must leave no nodes either, or `(a)` would be another tree than `a`, so each layer takes in the productions below it.
#include <fmt/core.h>

#include <functional>
#include <map>
#include <sstream>

#include "analyzer/context_free/context_free.h"
#include "analyzer/grammar/grammar.h"
#include "analyzer/lexing/lexing.h"
#include "analyzer/source/source.h"
#include "automata/utf8.h"

namespace ambilint {
namespace {

[[noreturn]] void refuse(std::string_view declaration, std::string_view why) {
  throw JobError(fmt::format("--grouping {}: {}", declaration, why));
}

bool is_quoted(std::string_view word) {
  return word.size() > 2 && word.front() == word.back() && (word.front() == '"' || word.front() == '\'');
}

Expr bracket(Grammar& grammar, const std::string& word, std::string_view declaration, SourceRange range) {
  const std::string text = is_quoted(word) ? word.substr(1, word.size() - 2) : word;
  if (grammar.over_characters) {
    const std::u32string characters = automata::from_utf8(text);
    if (characters.size() != 1) refuse(declaration, "in a grammar over characters each bracket must be one character");
    return Expr::one_of(automata::CharSet::of(characters.front()), range);
  }
  for (const std::string& name : {word, '"' + text + '"', '\'' + text + '\''}) {
    const auto found = std::ranges::find(grammar.tokens, name, &Token::name);
    if (found != grammar.tokens.end()) return Expr::token(found - grammar.tokens.begin(), range);
  }
  const Tokenized read = Lexer(grammar).tokenize(text);
  if (!read.error_offset && read.lexemes.size() == 1) return Expr::token(read.lexemes.front().tokens.front(), range);
  if (!is_quoted(word)) refuse(declaration, "the grammar has no token `" + word + "`");

  const auto token = static_cast<TokenId>(grammar.tokens.size());
  grammar.tokens.push_back({.name = word, .range = range});
  if (grammar.lexical) {
    auto lexical = std::make_shared<LexicalRules>(*grammar.lexical);
    lexical->rules.push_back({.name = word, .range = range, .pattern = Expr::text(text, range), .token = token});
    grammar.lexical = std::move(lexical);
  }
  return Expr::token(token, range);
}

/// The symbols of a plain sequence; of any other expression, something that is no symbol.
void flatten(const Expr& expr, std::vector<const Expr*>& symbols) {
  if (expr.kind != ExprKind::Sequence) return symbols.push_back(&expr);
  for (const Expr& child : expr.children) flatten(child, symbols);
}

bool can_be_absent(const Expr& expr) {
  if (expr.kind == ExprKind::Sequence) return std::ranges::all_of(expr.children, can_be_absent);
  if (expr.kind == ExprKind::Choice) return std::ranges::any_of(expr.children, can_be_absent);
  return expr.kind == ExprKind::Repeat && (expr.min == 0 || can_be_absent(expr.children.front()));
}

/// The uses of rules that can be all there is to `expr`.
void find_lone_rules(const Expr& expr, std::vector<const Expr*>& lone) {
  if (expr.kind == ExprKind::Rule) lone.push_back(&expr);
  if (expr.kind == ExprKind::Difference || (expr.kind == ExprKind::Repeat && (expr.min > 1 || expr.max == 0))) return;
  const auto required =
      expr.kind == ExprKind::Sequence ? std::ranges::count_if(expr.children, std::not_fn(can_be_absent)) : 0;
  for (const Expr& child : expr.children) {
    if (required == 0 || (required == 1 && !can_be_absent(child))) find_lone_rules(child, lone);
  }
}

class GroupingDeclaration {
 public:
  GroupingDeclaration(Grammar& grammar, RuleId content, Expr body)
      : grammar_(grammar), content_(content), body_(std::move(body)) {}

  void apply() {
    std::vector<RuleId> layers{content_};
    std::map<RuleId, std::pair<RuleId, ProductionId>> reached_from{{content_, {kNone, kNone}}};
    for (std::size_t at = 0; at < layers.size(); ++at) {
      if (flag_matches(layers[at])) {
        for (RuleId lower = layers[at]; lower != content_; lower = reached_from[lower].first) {
          take_in(reached_from[lower].second, lower);
        }
        return;
      }
      for (const ProductionId id : grammar_.rules[layers[at]].productions) {
        std::vector<const Expr*> lone;
        find_lone_rules(grammar_.productions[id].body, lone);
        for (const Expr* use : lone) {
          if (reached_from.try_emplace(use->id, layers[at], grammar_.origin_of(id)).second) layers.push_back(use->id);
        }
      }
    }
    add_new();
  }

 private:
  [[nodiscard]] bool has_the_shape(const Expr& body) const {
    std::vector<const Expr*> symbols;
    flatten(body, symbols);
    return std::ranges::equal(symbols, body_.children, [](const Expr* own, const Expr& wanted) {
      return own->kind == wanted.kind && own->id == wanted.id && own->chars == wanted.chars && own->barred.empty();
    });
  }

  /// In the rule and its variants.
  bool flag_matches(RuleId rule) {
    bool found = false;
    for (Production& production : grammar_.productions) {
      if (grammar_.origin_of_rule(production.rule) != grammar_.origin_of_rule(rule) || !has_the_shape(production.body))
        continue;
      production.body = body_;
      production.grouping = found = true;
    }
    // No mark bars a grouping.
    for (Production& production : grammar_.productions) {
      for_each_expr(production.body, [&](Expr& expr) {
        std::erase_if(expr.barred, [&](ProductionId barred) { return grammar_.productions[barred].grouping; });
      });
    }
    return found;
  }

  ProductionId add(Production production, RuleId rule) {
    if (grammar_.productions.size() >= kMaxProductions) {
      throw JobError(fmt::format("--grouping: more than {} productions, which is the limit", kMaxProductions));
    }
    production.rule = rule;
    grammar_.rules[rule].productions.push_back(grammar_.productions.size());
    grammar_.productions.push_back(std::move(production));
    return grammar_.productions.size() - 1;
  }

  void add_new() {
    const Rule& content = grammar_.rules[content_];
    Production grouping{
        .label = "()", .body = body_, .range = content.range, .label_range = content.range, .grouping = true};
    const ProductionId origin = add(grouping, content_);
    grouping.origin = origin;
    for (RuleId rule = 0; rule < grammar_.rules.size(); ++rule) {
      if (grammar_.rules[rule].origin == content_) add(grouping, rule);
    }
  }

  /// Replaces the unit step from each variant of `unit` to `lower` by copies of the productions of `lower`.
  void take_in(ProductionId unit, RuleId lower) {
    std::map<ProductionId, std::vector<ProductionId>> copies_of;
    for (ProductionId id = 0, known = grammar_.productions.size(); id < known; ++id) {
      std::vector<const Expr*> lone;
      if (grammar_.origin_of(id) == unit) find_lone_rules(grammar_.productions[id].body, lone);
      const auto use = std::ranges::find(lone, lower, &Expr::id);
      if (use == lone.end()) continue;
      const Expr step = **use;
      grammar_.productions[id].body = Expr::difference(grammar_.productions[id].body, step, step.range);
      for (const ProductionId below : std::vector(grammar_.rules[lower].productions)) {
        if (std::ranges::count(step.barred, below) > 0) continue;
        Production copy = grammar_.productions[below];
        copy.origin = grammar_.origin_of(below);
        copy.conditional = copy.conditional || grammar_.productions[id].conditional;
        const ProductionId added = add(std::move(copy), grammar_.productions[id].rule);
        if (!grammar_.productions[added].grouping) copies_of[id].push_back(added);
      }
    }
    for (Production& production : grammar_.productions) {
      for_each_expr(production.body, [&](Expr& expr) {
        for (const ProductionId barred : std::vector(expr.barred)) {
          std::ranges::copy(copies_of[barred], std::back_inserter(expr.barred));
        }
      });
    }
  }

  Grammar& grammar_;
  RuleId content_;
  Expr body_;
};

}  // namespace

void declare_grouping(Grammar& grammar, std::string_view declaration) {
  if (grammar.kind != GrammarKind::ContextFree) refuse(declaration, "only a context-free grammar can have one");
  std::vector<std::string> words;
  std::istringstream stream{std::string(declaration)};
  for (std::string word; stream >> word;) words.push_back(word);
  if (words.size() < 3)
    refuse(declaration, R"-(expected a token, one or more rules and a token, as in '"(" expr ")"')-");
  for (const std::string& name : std::span(words).subspan(1, words.size() - 2)) {
    const auto rule =
        std::ranges::find_if(grammar.rules, [&](const Rule& r) { return r.name == name && r.origin == kNone; });
    if (rule == grammar.rules.end()) refuse(declaration, "the grammar has no rule `" + name + "`");
    const auto content = static_cast<RuleId>(rule - grammar.rules.begin());
    const SourceRange range = rule->range;
    Expr body = Expr::sequence({bracket(grammar, words.front(), declaration, range), Expr::rule(content, range),
                                bracket(grammar, words.back(), declaration, range)},
                               range);
    GroupingDeclaration(grammar, content, std::move(body)).apply();
  }
}

}  // namespace ambilint
