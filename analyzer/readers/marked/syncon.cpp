// Syncon, the notation of the papers on resolvable ambiguity: a type is a rule, and a syncon one of its productions.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analyzer/readers/common/regex_pattern.h"
#include "analyzer/readers/common/token_table.h"
#include "analyzer/readers/marked/syncon_declarations.h"
#include "analyzer/readers/notation_readers.h"

namespace ambilint {
namespace {

constexpr std::string_view kStartType = "Top";
constexpr std::array<std::string_view, 11> kKeywords = {"syncon",   "infix",      "prefix",   "postfix",
                                                        "type",     "token",      "comment",  "forbid",
                                                        "grouping", "precedence", "ambiguity"};

/// What all the files of one language add to.
struct SynconLanguage {
  GrammarBuilder builder;
  TokenTable tokens{builder};
  Disambiguation disambiguation{builder};
  SynconDeclarations declarations;
  std::set<std::string> declared_types{std::string(kStartType)};
};

/// Any other backslash stays, for the regular expression that the string may hold.
std::u32string read_escape(Scanner& scanner) {
  const bool escapes = std::string_view("\\\"nt").find(scanner.peek()) != std::string_view::npos;
  return escapes ? Scanner::common_escape(scanner) : U"\\";
}

class SynconFile : public StatementReader {
 public:
  SynconFile(SynconLanguage& language, FileId file)
      : StatementReader(language.builder, file, {.comments = {{"//"}}}),
        language_(language),
        declarations_(language.declarations) {}

 private:
  bool starts_statement() override {
    return std::ranges::find(kKeywords, scanner_.accept_name()) != kKeywords.end() && !scanner_.looking_at(":");
  }

  void read_statement() override {
    if (!at_statement()) scanner_.fail_expected("a declaration such as `syncon`, `infix`, `type` or `token`");
    const Mention keyword = expect_mention("a declaration");
    if (keyword.text == "type") {
      const Mention name = expect_mention("the name of a type");
      language_.declared_types.insert(name.text);
      builder_.grammar().rules[builder_.define_rule(name.text, name.range)].range = name.range;
    } else if (keyword.text == "token") {
      const Mention name = expect_mention("the name of a token");
      builder_.define_token(name.text, name.range);  // even if its pattern is faulty
      scanner_.expect("=");
      language_.tokens.declare(name, read_pattern());
    } else if (keyword.text == "comment") {
      read_comment();
    } else if (keyword.text == "forbid") {
      read_forbid();
    } else if (keyword.text == "grouping") {
      SynconDeclarations::Grouping grouping{read_bracket(), expect_mention("a type"), read_bracket()};
      grouping.range = scanner_.range_from(keyword.range.begin);
      declarations_.groupings.push_back(std::move(grouping));
    } else if (keyword.text == "precedence") {
      SynconDeclarations::Table table{.rows = read_rows()};
      if (scanner_.accept_word("except")) table.exceptions = read_rows();
      declarations_.tables.push_back(std::move(table));
    } else if (keyword.text == "ambiguity") {
      if (!skip_body()) scanner_.fail_expected("`{`");
      builder_.grammar().unsupported.push_back({.range = keyword.range,
                                                .what = "a list of accepted ambiguities",
                                                .effect = "they are reported like any other"});
    } else {
      read_syncon(keyword);
    }
  }

  void read_syncon(const Mention& keyword) {
    operands_ = {};
    const bool infix = keyword.text == "infix";
    if (infix && scanner_.accept_word("left")) {
      operands_.associativity = Associativity::Left;
    } else if (infix && scanner_.accept_word("right")) {
      operands_.associativity = Associativity::Right;
    }
    const Mention name = expect_mention("the name of the syncon");
    scanner_.expect(":");
    const Mention type = expect_mention("its type");
    scanner_.expect("=");
    rule_ = builder_.define_rule(type.text, type.range);

    // Nothing is written for the operands, so the keyword stands for the left one and the type for the right.
    std::vector<Expr> parts;
    if (infix || keyword.text == "postfix") parts.push_back(operand("left", operands_.left.emplace(keyword.range)));
    Alternative description = read_sequence();
    if (description.range.begin < description.range.end) {
      parts.push_back(std::move(description.body));
    } else if (!infix) {
      scanner_.fail_expected("a syntax description");
    }
    if (infix || keyword.text == "prefix") parts.push_back(operand("right", operands_.right.emplace(type.range)));

    const SourceRange range = scanner_.range_from(keyword.range.begin);
    skip_body();
    expect_statement_end("a string, a type, `(` or the next declaration");
    if (language_.disambiguation.has_label(name.text)) return report_duplicate(name);
    const ProductionId production = builder_.add_production(rule_, Expr::sequence(std::move(parts), range), range);
    language_.disambiguation.set_label(production, name);
    declarations_.operands.push_back(std::move(operands_));
  }

  /// Two files may each hold a version of one syncon. The language is whole without the second.
  void report_duplicate(const Mention& name) {
    const Production& first = builder_.grammar().productions[language_.disambiguation.find(name)];
    builder_
        .report("invalid-declaration", reports::Level::Error, name.range,
                fmt::format("`{}` is defined twice; only the first is analysed", name.text), name.text)
        .related.push_back({"it is first defined here", builder_.sources().locate(first.label_range)});
  }

  Expr operand(std::string field, SourceRange range) {
    declarations_.field_names[range] = std::move(field);
    return Expr::rule(rule_, range);
  }

  bool skip_body() {
    if (!scanner_.looking_at("{")) return false;
    scanner_.skip_code();
    return true;
  }

  std::optional<Expr> accept_term() override {
    const std::uint32_t begin = scanner_.skip();
    Scanner::Nested nested(scanner_);
    std::string_view field = scanner_.accept_name();
    if (field.empty() || !scanner_.accept(":")) {
      field = {};
      scanner_.seek(begin);
    }
    std::optional<Expr> atom = accept_atom();
    if (!atom && !field.empty()) scanner_.fail_expected("a string, a type, `rec` or `(`");
    if (!atom) return std::nullopt;
    if (!field.empty() && atom->kind == ExprKind::Rule) declarations_.field_names[atom->range] = field;
    return with_suffixes(std::move(*atom), begin, nested);
  }

  std::optional<Expr> accept_atom() {
    if (scanner_.accept("(")) return read_enclosed(")");
    if (const std::optional<Mention> literal = accept_string()) return language_.tokens.literal(*literal);
    if (at_statement()) return std::nullopt;
    const std::uint32_t begin = scanner_.offset();
    const std::string_view name = scanner_.accept_name();
    if (name.empty()) return std::nullopt;
    if (name != "rec") return builder_.reference(name, scanner_.range_from(begin));
    return Expr::rule(rule_, operands_.inner.emplace_back(scanner_.range_from(begin)));
  }

  std::optional<Mention> accept_string() { return accept_literal("\"", read_escape); }

  Expr read_pattern() {
    const std::optional<Mention> pattern = accept_string();
    if (!pattern) scanner_.fail_expected("a regular expression in quotes");
    return read_regex_pattern(pattern->text, "", pattern->range);
  }

  /// A comment with an end nests.
  void read_comment() {
    Expr open = read_pattern();
    if (scanner_.done() || at_statement()) return language_.tokens.skip(std::move(open));
    Expr close = read_pattern();
    const SourceRange range = scanner_.range_from(open.range.begin);
    std::vector<Expr>& fragments = language_.tokens.rules().fragments;
    const Expr comment = Expr::rule(fragments.size(), range);
    Expr inside = Expr::repeat(Expr::choice({comment, Expr::one_of(automata::CharSet::any(), range)}, range), 0,
                               kUnbounded, range);
    inside.lazy = true;
    fragments.push_back(Expr::sequence({std::move(open), std::move(inside), std::move(close)}, range));
    language_.tokens.skip(comment);
  }

  void read_forbid() {
    Mention parent = expect_mention("the name of a syncon");
    scanner_.expect(".");
    Mention field = expect_mention("the name of a field");
    scanner_.expect("=");
    declarations_.forbids.push_back({std::move(parent), std::move(field), expect_mention("the name of a syncon")});
  }

  Bracket read_bracket() {
    const std::optional<Mention> literal = accept_string();
    return literal ? language_.tokens.bracket(*literal) : Bracket{expect_mention("a token")};
  }

  SynconDeclarations::Rows read_rows() {
    SynconDeclarations::Rows rows;
    scanner_.expect("{");
    while (!scanner_.accept("}")) {
      std::vector<Mention>& row = rows.emplace_back();
      do {
        scanner_.accept("!");
        row.push_back(expect_mention(row.empty() ? "the name of a syncon or `}`" : "the name of a syncon or `;`"));
      } while (!scanner_.accept(";"));
    }
    return rows;
  }

  SynconLanguage& language_;
  SynconDeclarations& declarations_;
  RuleId rule_ = kNone;  ///< both of the syncon being read
  SynconDeclarations::Operands operands_;
};

void report_undeclared_types(SynconLanguage& language) {
  const std::vector<std::string_view> declared(language.declared_types.begin(), language.declared_types.end());
  for (const Rule& rule : language.builder.grammar().rules) {
    if (language.declared_types.contains(rule.name)) continue;
    language.builder.undefined_symbol(rule.name, rule.range, reports::Level::Error, declared)
        .help.push_back(fmt::format("declare it with `type {}`, or add the file that does with --compose", rule.name));
  }
}

}  // namespace

ReadResult read_syncon(std::span<const FileId> files, Sources& sources) {
  SynconLanguage language{GrammarBuilder(sources)};
  GrammarBuilder& builder = language.builder;
  for (const FileId file : files) SynconFile(language, file).read_all();
  report_undeclared_types(language);
  language.tokens.finish();
  builder.resolve(reports::Level::Error);
  apply_declarations(language.declarations, builder, language.disambiguation);
  if (const RuleId top = builder.find_rule(kStartType); top != kNone) builder.grammar().entry_points = {top};
  builder.grammar().conventions.marks = Conventions::Marks::ForbidField;
  return std::move(builder).finish();
}

}  // namespace ambilint
