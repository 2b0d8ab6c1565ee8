// Bison and Yacc files with Lrama's additions, and those of Jison and grmtools, which keep their shape. Code is
// skipped.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <utility>

#include "analyzer/grammar/grammar.h"
#include "analyzer/readers/notation_readers.h"
#include "analyzer/readers/yacc/templates.h"

namespace ambilint::yacc {
namespace {

enum class Flavour { Bison, Jison, Grmtools };

/// They shape the generated code, not the language.
constexpr std::string_view kIgnoredDirectives =
    " after-pop-stack after-reduce after-shift after-shift-error-token before-reduce error-token no-stdlib "
    "code debug define defines destructor error-verbose file-prefix fixed-output-files header ident "
    "initial-action language lex-param locations name-prefix no-lines nterm output param "
    "parse-param printer pure-parser require semantic-parser skeleton token-table type union verbose yacc ";

constexpr std::string_view kIgnoredByGrmtools = " actiontype avoid-insert epp expect-unused grmtools parse-generics ";

class BisonReader {
 public:
  BisonReader(const Sources& sources, Flavour flavour) : sources_(sources), builder_(sources), flavour_(flavour) {
    if (flavour != Flavour::Bison) file_.generator.name = flavour == Flavour::Jison ? "Jison" : "grmtools";
    file_.undefined_names_are_tokens = flavour == Flavour::Jison;
    if (flavour == Flavour::Jison) file_.deciding = DecidingToken::FirstRanked;
    // Its tables are Pager's, which do as canonical ones do.
    if (flavour == Flavour::Grmtools) file_.generator.tables = Generator::Tables::Ielr;
  }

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
    templates_.expand(file_, builder_);
    return model_of(std::move(file_), std::move(builder_));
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
    // To these two, a name in quotes is that name.
    if (flavour_ != Flavour::Bison && (key.starts_with('"') || key.starts_with('\''))) {
      const std::string text = key.substr(1, key.size() - 2);
      const bool is_name = !text.empty() && std::ranges::all_of(text, [](char byte) {
        return std::isalnum(byte & 0xFF) != 0 || byte == '_';
      });
      key = is_name ? text : fmt::format("'{}'", text);
      if (is_name && flavour_ == Flavour::Grmtools) file_.declared.push_back({key, sources_.text(range), range});
    }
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

  bool ends_head() { return in().looking_at(":") || (flavour_ == Flavour::Grmtools && in().looking_at("->")); }

  /// Up to the colon that is no half of Rust's `::`.
  void skip_result_type() {
    if (flavour_ != Flavour::Grmtools || !in().accept("->")) return;
    while (in().take("::") || (!in().at_end() && in().peek() != ':' && in().next() != 0)) continue;
  }

  void skip_line() { in().seek(std::min(in().text().find('\n', in().offset()), in().text().size())); }

  /// With what Lrama and Jison let follow it: arguments and suffixes.
  Symbol applied(Symbol symbol) {
    Scanner::Nested nested(in());
    if (flavour_ == Flavour::Bison && !symbol.quoted() && in().peek() == '(' && in().accept("(")) {
      do {
        symbol.arguments.push_back(applied(expect_symbol("a symbol as an argument")));
      } while (in().accept(","));
      in().expect(")");
      symbol.range = in().range_from(symbol.range.begin);
    }
    return with_suffixes(std::move(symbol), in(), nested);
  }

  /// Lrama's `%rule`.
  void rule_with_parameters(std::uint32_t begin) {
    if (in().accept_word("%inline")) {
      builder_.grammar().unsupported.push_back(
          {.range = in().range_from(begin),
           .what = "`%inline`",
           .effect = "the rule is not written out where it is used, so the tables may differ, and nothing is proved",
           .weakens_proofs = true});
    }
    const Symbol name = applied(expect_symbol("the name of the rule"));
    accept_type_tag();
    in().expect(":");
    const auto first = static_cast<std::ptrdiff_t>(file_.alternatives.size());
    do {
      alternative(name);
    } while (in().accept("|"));
    templates_.define(name, {file_.alternatives.begin() + first, file_.alternatives.end()});
    file_.alternatives.erase(file_.alternatives.begin() + first, file_.alternatives.end());
  }

  bool accept_own_declaration(const std::string& name, std::uint32_t begin) {
    if (flavour_ == Flavour::Bison && name == "rule") {
      rule_with_parameters(begin);
    } else if (flavour_ == Flavour::Jison && name == "lex") {
      in().skip_past(begin, "/lex");
    } else if ((flavour_ == Flavour::Jison && (name == "options" || name == "ebnf" || name == "parse-param")) ||
               (flavour_ == Flavour::Grmtools &&
                (name == "parse-param" || kIgnoredByGrmtools.find(' ' + name + ' ') != std::string_view::npos))) {
      if (name == "grmtools" && in().looking_at("{")) in().skip_code();
      skip_line();
    } else {
      return false;
    }
    return true;
  }

  /// `%{ … %}`, or `->` and the rest of the line.
  bool accept_jison_action() {
    const std::uint32_t begin = in().skip();
    if (flavour_ != Flavour::Jison || !(in().looking_at("%{") || in().looking_at("->"))) return false;
    if (in().take("%{")) {
      in().skip_past(begin, "%}");
    } else {
      skip_line();
    }
    return true;
  }

  bool starts_rule() {
    const std::uint32_t begin = in().offset();
    const auto name = accept_symbol();
    if (name) accept_value_name();
    const bool found = name && !name->quoted() && ends_head();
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
    if (accept_own_declaration(name, begin)) return;
    if (name == "token" || name == "term") return token_list(std::nullopt);
    if (name == "left") return token_list(LrPrecedence{++levels_, Associativity::Left});
    if (name == "right") return token_list(LrPrecedence{++levels_, Associativity::Right});
    if (name == "nonassoc" || name == "binary") {
      return token_list(LrPrecedence{++levels_, Associativity::NonAssociative});
    }
    if (name == "precedence") return token_list(LrPrecedence{++levels_, Associativity::Unspecified});
    if (name == "start") {
      do {
        file_.starts.push_back(expect_symbol("the name of the start rule"));
      } while (std::isalpha(in().done() ? 0 : in().peek() & 0xFF) != 0 && !starts_rule());
    } else if (name == "expect" || name == "expect-rr") {
      auto& expected = builder_.grammar().conventions.expected_conflicts;
      if (!expected) expected.emplace();
      const Declaration count = count_from(begin, name == "expect");
      (name == "expect" ? expected->shift_reduce : expected->reduce_reduce) = count.value;
      add_once(builder_.grammar().declarations, count);
    } else if (name == "glr-parser" || name == "nondeterministic-parser") {
      file_.generator.method = Generator::Method::Glr;
    } else if (name == "default-prec" || name == "no-default-prec") {
      file_.deciding = name == "default-prec" ? DecidingToken::Last : DecidingToken::None;
    } else if (kIgnoredDirectives.find(" " + name + " ") != std::string_view::npos) {
      if (name == "define" && in().accept_word("lr.type")) table_type();
      skip_arguments();
    } else {
      in().fail(begin, fmt::format("{} has no declaration `%{}`", file_.generator.name, name));
    }
  }

  void table_type() {
    const std::uint32_t begin = in().skip();
    const bool enclosed = in().accept("\"") || in().accept("{");
    const std::string_view type = in().expect_name("`lalr`, `ielr` or `canonical-lr`");
    if (enclosed && !in().accept("\"")) in().expect("}");
    if (type == "ielr") {
      file_.generator.tables = Generator::Tables::Ielr;
    } else if (type == "canonical-lr" || type == "canonical_lr") {
      file_.generator.tables = Generator::Tables::Canonical;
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
      if (precedence) {
        file_.rank(*token, *precedence);
      } else {
        file_.declared.push_back(*token);
      }
      if (accept_number() == 0U) file_.ends.push_back(token->key);
      if (precedence || token->key.starts_with('"') || flavour_ != Flavour::Bison) continue;
      const bool translated = in().accept("_(");
      if (translated || in().looking_at("\"")) {
        file_.declared.push_back(expect_symbol("the token's alias"));
        file_.aliases.try_emplace(file_.declared.back().key, token->key);
      }
      if (translated) in().expect(")");
    }
  }

  void rule() {
    const std::uint32_t begin = in().skip();
    const Symbol name = expect_symbol("a rule");
    if (name.quoted()) in().fail(begin, "expected the name of a rule, found a quoted token");
    accept_value_name();
    skip_result_type();
    in().expect(":");
    file_.rule_names.push_back(name);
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
      if (accept_jison_action()) continue;
      if (auto symbol = accept_symbol()) {
        symbol = applied(std::move(*symbol));
        accept_value_name();
        if (!symbol->arguments.empty()) accept_type_tag();
        if (!symbol->quoted() && ends_head()) {  // the next rule, after one without a `;`
          in().seek(part);
          return file_.alternatives.push_back(std::move(result));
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
        if (flavour_ == Flavour::Bison && in().peek() == '<') accept_type_tag();
        continue;
      }
      if (in().accept_word("%prec")) {
        result.precedence = expect_symbol("a token after `%prec`");
        file_.declared.push_back(*result.precedence);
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
    file_.alternatives.push_back(std::move(result));
  }

  const Sources& sources_;
  GrammarBuilder builder_;
  Flavour flavour_;
  std::optional<Scanner> scanner_;
  YaccFile file_;
  Templates templates_;
  std::map<std::string_view, std::uint32_t> mergers_;
  std::uint32_t levels_ = 0;
};

ReadResult read_flavour(std::span<const FileId> files, const Sources& sources, Flavour flavour) {
  BisonReader reader(sources, flavour);
  for (const FileId file : files) reader.read_file(file);
  return std::move(reader).finish();
}

}  // namespace
}  // namespace ambilint::yacc

namespace ambilint {

ReadResult read_bison(std::span<const FileId> files, Sources& sources) {
  return yacc::read_flavour(files, sources, yacc::Flavour::Bison);
}

ReadResult read_jison(std::span<const FileId> files, Sources& sources) {
  return yacc::read_flavour(files, sources, yacc::Flavour::Jison);
}

ReadResult read_grmtools(std::span<const FileId> files, Sources& sources) {
  return yacc::read_flavour(files, sources, yacc::Flavour::Grmtools);
}

}  // namespace ambilint
