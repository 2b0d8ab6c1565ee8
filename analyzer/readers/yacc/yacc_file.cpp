// An action in the middle of a rule stays as the empty rule that Yacc makes of it, since it can cause conflicts.
#include "analyzer/readers/yacc/yacc_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "analyzer/readers/common/semantic_predicate.h"

namespace ambilint::yacc {
namespace {

using reports::Level;

class ModelBuilder {
 public:
  ModelBuilder(YaccFile file, GrammarBuilder builder) : file_(std::move(file)), builder_(std::move(builder)) {}

  ReadResult finish() && {
    Conventions& conventions = builder_.grammar().conventions;
    conventions.generator = file_.generator;
    if (conventions.expected_conflicts && file_.generator.method != Generator::Method::Glr)
      conventions.expected_conflicts->reduce_reduce = 0;
    conventions.ambiguity = Level::Warning;
    add_tokens();
    for (const Symbol& name : file_.rule_names) {
      if (builder_.find_token(name.key) == kNone) {
        builder_.define_rule(name.key, name.range);
      } else {
        builder_.invalid_declaration(name.range, fmt::format("`{}` is a token, so it cannot have a rule", name.key),
                                     name.key);
      }
    }
    for (const Alternative& alternative : file_.alternatives) add_alternative(alternative);
    builder_.resolve(builder_.lost_text() ? std::nullopt : std::optional(Level::Error));
    add_entry_points();
    return std::move(builder_).finish();
  }

 private:
  [[nodiscard]] const std::string& token_key(const std::string& key) const {
    const auto alias = file_.aliases.find(key);
    return alias == file_.aliases.end() ? key : alias->second;
  }

  void add_tokens() {
    // Bison has one end of input, whatever it is called.
    for (const std::string& key : file_.ends) {
      if (key != "YYEOF") file_.aliases.try_emplace("YYEOF", key);
    }
    std::map<std::string, const Symbol*> first_uses;
    std::set<std::string_view> rules;
    for (const Symbol& name : file_.rule_names) rules.insert(name.key);
    for (const Alternative& alternative : file_.alternatives) {
      for (const Symbol& symbol : alternative.symbols) {
        first_uses.try_emplace(token_key(symbol.key), &symbol);
        const bool built_in = symbol.key == "error" || symbol.key == "YYEOF" || symbol.key == "YYUNDEF";
        const bool is_left_to_lexer =
            file_.undefined_names_are_tokens && !symbol.key.empty() && !rules.contains(symbol.key);
        if (symbol.quoted() || built_in || is_left_to_lexer) file_.declared.push_back(symbol);
      }
    }
    std::vector<Token>& tokens = builder_.grammar().tokens;
    LexicalRules lexical;
    std::map<std::string_view, TokenId> spellings;
    for (const Symbol& symbol : file_.declared) {
      const std::string& key = token_key(symbol.key);
      const std::size_t known = tokens.size();
      const TokenId id = builder_.define_token(key, symbol.range);
      builder_.alias_token(symbol.key, id);
      if (id == known) {
        const auto use = first_uses.find(key);
        tokens[id].name = use == first_uses.end() ? symbol.spelling : use->second->spelling;
        tokens[id].in_no_input = key == "error";
        tokens[id].end_of_input = key == "YYEOF" || std::ranges::count(file_.ends, key) > 0;
      }
      if (spellings.try_emplace(symbol.spelling, id).second) {
        lexical.aliases.push_back({std::string(symbol.spelling), id});
      }
    }
    builder_.grammar().lexical = std::make_shared<LexicalRules>(std::move(lexical));
    for (const auto& [symbol, precedence] : file_.precedences) {
      Token& token = tokens[builder_.find_token(symbol.key)];
      if (token.precedence) {
        builder_.invalid_declaration(symbol.range, fmt::format("`{}` already has a precedence", symbol.spelling),
                                     token.name);
      }
      token.precedence = precedence;
      builder_.grammar().declarations.push_back(
          {Declaration::Kind::TokenPrecedence, symbol.range, builder_.find_token(symbol.key)});
    }
  }

  void add_alternative(const Alternative& alternative) {
    const RuleId rule = builder_.find_rule(alternative.rule.key);
    if (rule == kNone) return;
    Grammar& grammar = builder_.grammar();
    std::vector<Expr> body;
    TokenId deciding = kNone;
    for (const Symbol& symbol : alternative.symbols) {
      if (symbol.key.empty()) {
        const RuleId action = builder_.add_helper_rule(fmt::format("$@{}", ++mid_rule_actions_), symbol.range);
        declare(symbol.counts, builder_.add_production(action, Expr::sequence({}, symbol.range), symbol.range), kNone);
        body.push_back(Expr::rule(action, symbol.range));
      } else if (const TokenId token = builder_.find_token(symbol.key); token != kNone) {
        body.push_back(Expr::token(token, symbol.range));
        const bool is_first_ranked = deciding == kNone && grammar.tokens[token].precedence;
        if (file_.deciding == DecidingToken::Last || (file_.deciding == DecidingToken::FirstRanked && is_first_ranked))
          deciding = token;
      } else {
        body.push_back(builder_.reference(symbol.key, symbol.range));
      }
    }
    if (alternative.precedence) deciding = builder_.find_token(alternative.precedence->key);
    const ProductionId id =
        builder_.add_production(rule, Expr::sequence(std::move(body), alternative.range), alternative.range);
    Production& production = grammar.productions[id];
    declare(alternative.declarations, id, deciding);
    if (deciding != kNone) production.precedence = grammar.tokens[deciding].precedence;
    if (alternative.yields_to_shifts) production.precedence = LrPrecedence{0, Associativity::Right, alternative.range};
    for (const SourceRange predicate : alternative.predicates) add_semantic_predicate(grammar, id, predicate);
  }

  void declare(const std::vector<Declaration>& declarations, ProductionId id, TokenId deciding) {
    Production& production = builder_.grammar().productions[id];
    const bool forks = file_.generator.method == Generator::Method::Glr;
    for (Declaration declaration : declarations) {
      declaration.subject = id;
      if (declaration.kind == Declaration::Kind::ProductionPrecedence) declaration.value = deciding;
      if (declaration.kind == Declaration::Kind::Priority && forks)
        production.priority = static_cast<int>(declaration.value);
      production.ambiguity_accepted = production.ambiguity_accepted || is_count(declaration) ||
                                      (forks && declaration.kind != Declaration::Kind::ProductionPrecedence);
      builder_.grammar().declarations.push_back(declaration);
    }
  }

  void add_entry_points() {
    std::vector<RuleId>& entry_points = builder_.grammar().entry_points;
    for (const Symbol& start : file_.starts) {
      const RuleId rule = builder_.find_rule(start.key);
      if (rule == kNone && builder_.lost_text()) continue;
      if (rule == kNone) {
        builder_.invalid_declaration(start.range, fmt::format("`%start` names `{}`, which has no rule", start.spelling),
                                     start.key);
      } else if (std::ranges::count(entry_points, rule) == 0) {
        entry_points.push_back(rule);
      }
    }
    if (entry_points.empty() && !builder_.grammar().rules.empty()) entry_points.push_back(0);
  }

  YaccFile file_;
  GrammarBuilder builder_;
  std::uint32_t mid_rule_actions_ = 0;
};

}  // namespace

bool is_count(const Declaration& declaration) {
  return declaration.kind == Declaration::Kind::ExpectShiftReduce ||
         declaration.kind == Declaration::Kind::ExpectReduceReduce;
}

ReadResult model_of(YaccFile file, GrammarBuilder builder) {
  return ModelBuilder(std::move(file), std::move(builder)).finish();
}

}  // namespace ambilint::yacc
