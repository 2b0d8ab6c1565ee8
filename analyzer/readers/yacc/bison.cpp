// Bison and Yacc files. Code is skipped, but an action in the middle of a rule stays as the empty rule that Bison makes
// of it, since it can cause conflicts.
//
// The file is read whole before the model is built: a later declaration may say that two spellings are one token.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <utility>

#include "analyzer/grammar/grammar.h"
#include "analyzer/readers/common/grammar_builder.h"
#include "analyzer/readers/common/semantic_predicate.h"
#include "analyzer/readers/notation_readers.h"

namespace ambilint {
namespace {

using reports::Level;

/// They shape the generated code, not the language.
constexpr std::string_view kIgnoredDirectives =
    " code debug define defines destructor error-verbose file-prefix fixed-output-files header ident "
    "initial-action language lex-param locations name-prefix no-lines nterm output param "
    "parse-param printer pure-parser require semantic-parser skeleton token-table type union verbose yacc ";

struct Symbol {
  std::string key;  ///< the same for every spelling of one character, but not of one string
  std::string_view spelling;
  SourceRange range;
  std::vector<Declaration> counts;  ///< of an action in the middle: each `%expect` that stands before it

  [[nodiscard]] bool quoted() const { return key.starts_with('\'') || key.starts_with('"'); }
};

struct Alternative {
  Symbol rule;
  std::vector<Symbol> symbols;  ///< one without a key is an action in the middle
  std::optional<Symbol> precedence;
  SourceRange range;
  std::vector<SourceRange> predicates;
  std::vector<Declaration> declarations;  ///< without their subject
};

bool is_count(const Declaration& declaration) {
  return declaration.kind == Declaration::Kind::ExpectShiftReduce ||
         declaration.kind == Declaration::Kind::ExpectReduceReduce;
}

class BisonReader {
 public:
  explicit BisonReader(const Sources& sources) : sources_(sources), builder_(sources) {}

  void read_file(FileId file) {
    Scanner& in = scanner_.emplace(
        sources_, file,
        Scanner::Syntax{.comments = {{"/*", "*/"}, {"//", ""}, {"#line ", ""}}, .name_punctuation = "_.-"});
    bool in_rules = false;
    for (bool more = true; more;) {
      std::uint32_t begin = in.offset();
      try {
        begin = in.skip();
        if (in.at_end()) {
          more = false;
          if (!in_rules) in.fail_expected("`%%` and then the rules");
        } else if (in.accept("%%")) {
          more = !std::exchange(in_rules, true);
        } else if (in.looking_at("%")) {
          declaration();
        } else if (!in.accept(";")) {
          if (!in_rules) in.fail_expected("a declaration such as `%token`, or the `%%` that stands before the rules");
          rule();
        }
      } catch (const SyntaxError& error) {
        builder_.syntax_error(error);
        in.recover(std::max(begin, error.range.begin),
                   [&] { return in.looking_at("%%") || (in_rules ? starts_rule() : in.looking_at("%")); });
        more = more && !in.at_end();
      }
    }
    builder_.add_comments(in);
  }

  ReadResult finish() && {
    Conventions& conventions = builder_.grammar().conventions;
    conventions.generator = generator_;
    if (conventions.expected_conflicts && generator_.method != Generator::Method::Glr)
      conventions.expected_conflicts->reduce_reduce = 0;
    conventions.ambiguity = Level::Warning;
    add_tokens();
    for (const Symbol& name : rule_names_) {
      if (builder_.find_token(name.key) == kNone) {
        builder_.define_rule(name.key, name.range);
      } else {
        builder_.invalid_declaration(name.range, fmt::format("`{}` is a token, so it cannot have a rule", name.key),
                                     name.key);
      }
    }
    for (const Alternative& alternative : alternatives_) add_alternative(alternative);
    builder_.resolve(builder_.lost_text() ? std::nullopt : std::optional(Level::Error));
    add_entry_points();
    return std::move(builder_).finish();
  }

 private:
  Scanner& in() { return *scanner_; }

  std::optional<Symbol> accept_symbol() {
    const std::uint32_t begin = in().skip();
    std::string key;
    if (const auto character = in().accept_quoted("'", Scanner::common_escape)) {
      key = fmt::format("'{}'", *character);
    } else if (in().accept_quoted("\"", Scanner::common_escape)) {
      key = sources_.text(in().range_from(begin));
    } else {
      while (in().take(".")) key += '.';
      if (key.empty() || in().skip() == begin + key.size()) key += in().accept_name();
      if (key.empty()) return std::nullopt;
    }
    const SourceRange range = in().range_from(begin);
    return Symbol{key == "YYerror" ? "error" : std::move(key), sources_.text(range), range};
  }

  Symbol expect_symbol(std::string_view what) {
    auto symbol = accept_symbol();
    if (!symbol) in().fail_expected(what);
    return std::move(*symbol);
  }

  /// Decimal or hexadecimal; a larger one than any count reads as the largest.
  std::optional<std::uint32_t> accept_number() {
    in().skip();
    if (std::isdigit(in().peek() & 0xFF) == 0) return std::nullopt;
    std::string digits;
    while (std::isalnum(in().peek() & 0xFF) != 0) digits += static_cast<char>(in().next());
    return std::min<std::uint64_t>(std::strtoull(digits.c_str(), nullptr, digits.starts_with("0x") ? 16 : 10), kNone);
  }

  std::uint32_t expect_number() {
    const auto number = accept_number();
    if (!number) in().fail_expected("a number");
    return *number;
  }

  bool accept_type_tag() {
    const std::uint32_t begin = in().skip();
    if (!in().take("<")) return false;
    for (std::uint32_t depth = 1; depth > 0;) {
      if (in().at_end()) throw SyntaxError{in().range_from(begin), "expected `>` to close this type"};
      if (in().take("->")) continue;
      const char32_t character = in().next();
      if (character == '<') ++depth;
      if (character == '>') --depth;
    }
    return true;
  }

  void accept_value_name() {
    if (!in().accept("[")) return;
    in().expect_name("a name for the value");
    in().expect("]");
  }

  bool starts_rule() {
    const std::uint32_t begin = in().offset();
    const auto name = accept_symbol();
    if (name) accept_value_name();
    const bool found = name && !name->quoted() && in().looking_at(":");
    in().seek(begin);
    return found;
  }

  void skip_prologue(std::uint32_t begin) {
    while (!in().accept("%}")) {
      if (in().at_end()) {
        throw SyntaxError{{in().range_from(begin).file, begin, begin + 2}, "expected `%}` to close this `%{`"};
      }
      if (in().next() != '"') continue;
      while (!in().at_end() && in().peek() != '\n' && !in().take("\"")) {
        if (in().next() == '\\' && !in().at_end()) in().next();
      }
    }
  }

  void declaration() {
    const std::uint32_t begin = in().skip();
    if (in().take("%{")) return skip_prologue(begin);
    in().take("%");
    std::string name(in().expect_name("the name of a declaration"));
    std::ranges::replace(name, '_', '-');
    if (name == "token" || name == "term") return token_list(std::nullopt);
    if (name == "left") return token_list(LrPrecedence{++levels_, Associativity::Left});
    if (name == "right") return token_list(LrPrecedence{++levels_, Associativity::Right});
    if (name == "nonassoc" || name == "binary") {
      return token_list(LrPrecedence{++levels_, Associativity::NonAssociative});
    }
    if (name == "precedence") return token_list(LrPrecedence{++levels_, Associativity::Unspecified});
    if (name == "start") {
      do {
        starts_.push_back(expect_symbol("the name of the start rule"));
      } while (std::isalpha(in().done() ? 0 : in().peek() & 0xFF) != 0 && !starts_rule());
    } else if (name == "expect" || name == "expect-rr") {
      auto& expected = builder_.grammar().conventions.expected_conflicts;
      if (!expected) expected.emplace();
      const Declaration count = count_from(begin, name == "expect");
      (name == "expect" ? expected->shift_reduce : expected->reduce_reduce) = count.value;
      add_once(builder_.grammar().declarations, count);
    } else if (name == "glr-parser" || name == "nondeterministic-parser") {
      generator_.method = Generator::Method::Glr;
    } else if (name == "default-prec" || name == "no-default-prec") {
      default_precedence_ = name == "default-prec";
    } else if (kIgnoredDirectives.find(" " + name + " ") != std::string_view::npos) {
      if (name == "define" && in().accept_word("lr.type")) table_type();
      skip_arguments();
    } else {
      in().fail(begin, fmt::format("Bison has no declaration `%{}`", name));
    }
  }

  void table_type() {
    const std::uint32_t begin = in().skip();
    const bool enclosed = in().accept("\"") || in().accept("{");
    const std::string_view type = in().expect_name("`lalr`, `ielr` or `canonical-lr`");
    if (enclosed && !in().accept("\"")) in().expect("}");
    if (type == "ielr") {
      generator_.tables = Generator::Tables::Ielr;
    } else if (type == "canonical-lr" || type == "canonical_lr") {
      generator_.tables = Generator::Tables::Canonical;
    } else if (type != "lalr") {
      builder_.invalid_declaration(in().range_from(begin),
                                   fmt::format("`lr.type` is `lalr`, `ielr` or `canonical-lr`, not `{}`", type));
    }
  }

  Declaration count_from(std::uint32_t begin, bool of_shifts) {
    const std::uint32_t count = expect_number();
    return {of_shifts ? Declaration::Kind::ExpectShiftReduce : Declaration::Kind::ExpectReduceReduce,
            in().range_from(begin), kNone, count};
  }

  /// A later one takes the place of an earlier one of its kind.
  static void add_once(std::vector<Declaration>& declarations, const Declaration& added) {
    std::erase_if(declarations, [&](const Declaration& earlier) { return earlier.kind == added.kind; });
    declarations.push_back(added);
  }

  void skip_arguments() {
    while (!starts_rule()) {
      if (in().looking_at("{")) {
        in().skip_code();
      } else if (!accept_type_tag() && !accept_symbol() && !accept_number() && !in().accept("=") && !in().accept(",")) {
        return;
      }
    }
  }

  void token_list(std::optional<LrPrecedence> precedence) {
    while (!starts_rule()) {
      if (accept_type_tag() || in().accept(",")) continue;
      const auto token = accept_symbol();
      if (!token) return;
      declared_.push_back(*token);
      if (precedence)
        precedences_.emplace_back(*token, LrPrecedence{precedence->level, precedence->associativity, token->range});
      if (accept_number() == 0U) ends_.push_back(token->key);
      if (precedence || token->key.starts_with('"')) continue;
      const bool translated = in().accept("_(");
      if (translated || in().looking_at("\"")) {
        declared_.push_back(expect_symbol("the token's alias"));
        aliases_.try_emplace(declared_.back().key, token->key);
      }
      if (translated) in().expect(")");
    }
  }

  void rule() {
    const std::uint32_t begin = in().skip();
    const Symbol name = expect_symbol("a rule");
    if (name.quoted()) in().fail(begin, "expected the name of a rule, found a quoted token");
    accept_value_name();
    in().expect(":");
    rule_names_.push_back(name);
    do {
      alternative(name);
      while (in().accept(";")) continue;
    } while (in().accept("|"));
  }

  void alternative(const Symbol& rule) {
    Alternative result{.rule = rule, .range = in().range_from(in().offset() - 1)};
    const std::uint32_t begin = in().skip();
    std::optional<SourceRange> action;
    const auto keep_action = [&] {
      if (!action) return;
      Symbol& kept = result.symbols.emplace_back(Symbol{.range = *std::exchange(action, std::nullopt)});
      std::ranges::copy_if(result.declarations, std::back_inserter(kept.counts), is_count);
      std::erase_if(result.declarations, is_count);
    };
    while (true) {
      const std::uint32_t part = in().skip();
      if (auto symbol = accept_symbol()) {
        accept_value_name();
        if (!symbol->quoted() && in().looking_at(":")) {  // the next rule, after one without a `;`
          in().seek(part);
          return alternatives_.push_back(std::move(result));
        }
        keep_action();
        result.symbols.push_back(std::move(*symbol));
        result.range = in().range_from(begin);
        continue;
      }
      const bool predicate = in().accept("%?");
      if (predicate || accept_type_tag() || in().accept("=") || in().looking_at("{")) {
        if (!in().looking_at("{")) in().fail_expected("`{`");
        in().skip_code();
        keep_action();
        action = in().range_from(part);
        if (predicate) result.predicates.push_back(*action);
        accept_value_name();
        continue;
      }
      if (in().accept_word("%prec")) {
        result.precedence = expect_symbol("a token after `%prec`");
        declared_.push_back(*result.precedence);
        add_once(result.declarations, {Declaration::Kind::ProductionPrecedence, in().range_from(part)});
      } else if (in().accept_word("%dprec")) {
        const std::uint32_t priority = std::min<std::uint32_t>(expect_number(), INT32_MAX);
        add_once(result.declarations, {Declaration::Kind::Priority, in().range_from(part), kNone, priority});
      } else if (const bool of_shifts = !in().accept_word("%expect-rr"); !of_shifts || in().accept_word("%expect")) {
        add_once(result.declarations, count_from(part, of_shifts));
      } else if (in().accept_word("%merge")) {
        const std::uint32_t tag = in().skip();
        if (!accept_type_tag()) in().fail_expected("`<` and the name of a function");
        const std::uint32_t merger =
            mergers_.try_emplace(sources_.text(in().range_from(tag)), mergers_.size()).first->second;
        add_once(result.declarations, {Declaration::Kind::Merge, in().range_from(part), kNone, merger});
      } else if (!in().accept_word("%empty")) {
        break;
      }
      result.range = in().range_from(begin);
    }
    if (!in().done() && std::string_view("|;%").find(in().peek()) == std::string_view::npos) {
      in().fail_expected("a symbol, an action, `|` or `;`");
    }
    alternatives_.push_back(std::move(result));
  }

  [[nodiscard]] const std::string& token_key(const std::string& key) const {
    const auto alias = aliases_.find(key);
    return alias == aliases_.end() ? key : alias->second;
  }

  void add_tokens() {
    // Bison has one end of input, whatever it is called.
    for (const std::string& key : ends_) {
      if (key != "YYEOF") aliases_.try_emplace("YYEOF", key);
    }
    std::map<std::string, const Symbol*> first_uses;
    for (const Alternative& alternative : alternatives_) {
      for (const Symbol& symbol : alternative.symbols) {
        first_uses.try_emplace(token_key(symbol.key), &symbol);
        const bool built_in = symbol.key == "error" || symbol.key == "YYEOF" || symbol.key == "YYUNDEF";
        if (symbol.quoted() || built_in) declared_.push_back(symbol);
      }
    }
    std::vector<Token>& tokens = builder_.grammar().tokens;
    LexicalRules lexical;
    std::map<std::string_view, TokenId> spellings;
    for (const Symbol& symbol : declared_) {
      const std::string& key = token_key(symbol.key);
      const std::size_t known = tokens.size();
      const TokenId id = builder_.define_token(key, symbol.range);
      builder_.alias_token(symbol.key, id);
      if (id == known) {
        const auto use = first_uses.find(key);
        tokens[id].name = use == first_uses.end() ? symbol.spelling : use->second->spelling;
        tokens[id].in_no_input = key == "error";
        tokens[id].end_of_input = key == "YYEOF" || std::ranges::count(ends_, key) > 0;
      }
      if (spellings.try_emplace(symbol.spelling, id).second) {
        lexical.aliases.push_back({std::string(symbol.spelling), id});
      }
    }
    builder_.grammar().lexical = std::make_shared<LexicalRules>(std::move(lexical));
    for (const auto& [symbol, precedence] : precedences_) {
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
        if (default_precedence_) deciding = token;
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
    for (const SourceRange predicate : alternative.predicates) add_semantic_predicate(grammar, id, predicate);
  }

  void declare(const std::vector<Declaration>& declarations, ProductionId id, TokenId deciding) {
    Production& production = builder_.grammar().productions[id];
    const bool forks = generator_.method == Generator::Method::Glr;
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
    for (const Symbol& start : starts_) {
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

  const Sources& sources_;
  GrammarBuilder builder_;
  std::optional<Scanner> scanner_;
  std::vector<Symbol> declared_;                ///< every mention that makes a symbol a token
  std::map<std::string, std::string> aliases_;  ///< to the key of the token
  std::vector<std::pair<Symbol, LrPrecedence>> precedences_;
  std::vector<std::string> ends_;
  std::vector<Symbol> starts_;
  std::vector<Symbol> rule_names_;
  std::vector<Alternative> alternatives_;
  Generator generator_{.name = "Bison", .method = Generator::Method::Lr};
  std::map<std::string_view, std::uint32_t> mergers_;
  std::uint32_t levels_ = 0;
  std::uint32_t mid_rule_actions_ = 0;
  bool default_precedence_ = true;
};

}  // namespace

ReadResult read_bison(std::span<const FileId> files, Sources& sources) {
  BisonReader reader(sources);
  for (const FileId file : files) reader.read_file(file);
  return std::move(reader).finish();
}

}  // namespace ambilint
