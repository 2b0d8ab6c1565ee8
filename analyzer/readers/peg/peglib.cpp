// cpp-peglib: Ford's notation with macros, dictionaries, and blanks that are skipped after each literal and each `< >`.
// As read, a macro call is a `Rule` with its arguments as children, and a parameter is an `Opaque` without an id.
#include "analyzer/readers/peg/peglib.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "analyzer/readers/peg/ford_reader.h"
#include "analyzer/readers/peg/rule_variants.h"

namespace ambilint {
namespace {

using automata::CharSet;

struct Declarations {
  PegTraits traits{.left_recursion_allowed = true, .token_brackets = true};
  std::set<SourceRange> tokens;  ///< each `< >`
  std::set<RuleId> token_rules;  ///< `{ no_whitespace }`
  std::map<RuleId, std::size_t> parameter_counts;
};

class PeglibReader : public FordReader {
 public:
  PeglibReader(GrammarBuilder& builder, FileId file, CharacterEvidence& evidence, Declarations& declarations)
      : FordReader(builder, file, {.syntax = {.comments = {{"#"}}}, .arrows = {"<-", "←"}, .fold_suffix = true},
                   evidence),
        declarations_(declarations) {}

 private:
  std::string_view accept_rule_name() override {
    const std::uint32_t begin = scanner_.skip();
    scanner_.take("%");
    if (!scanner_.accept_name().empty()) return scanner_.text().substr(begin, scanner_.offset() - begin);
    scanner_.seek(begin);
    return {};
  }

  bool accept_parameters(std::vector<std::string_view>& names) {
    if (!scanner_.take("(")) return true;
    do {
      names.push_back(scanner_.accept_name());
    } while (!names.back().empty() && scanner_.accept(","));
    return !names.back().empty() && scanner_.accept(")");
  }

  bool starts_statement() override {
    std::vector<std::string_view> parameters;
    scanner_.accept("~");
    return !accept_rule_name().empty() && accept_parameters(parameters) && accept_arrow();
  }

  void read_statement() override {
    scanner_.accept("~");
    const std::uint32_t begin = scanner_.skip();
    const Mention name{std::string(accept_rule_name()), scanner_.range_from(begin)};
    if (name.text.empty()) scanner_.fail_expected("the name of a rule");
    parameters_.clear();
    if (!accept_parameters(parameters_)) scanner_.fail_expected("the names of the macro's parameters, and `)`");
    if (!accept_arrow()) scanner_.fail_expected("`<-`");
    begin_rule(name);
    builder_.grammar().rules[rule_].lexical = name.text.starts_with('%');
    declarations_.parameter_counts[rule_] = parameters_.size();
    add_alternatives(read_alternatives());
    if (scanner_.looking_at("{")) {
      const std::uint32_t brace = scanner_.offset();
      scanner_.skip_code();
      const std::string_view instruction = builder_.sources().text(scanner_.range_from(brace));
      if (instruction.find("no_whitespace") != std::string_view::npos) declarations_.token_rules.insert(rule_);
    }
    expect_statement_end("an expression, `/` or the next rule");
  }

  bool skip_silent_item() override { return !at_statement() && scanner_.take("~"); }

  std::optional<Expr> accept_primary() override {
    const std::uint32_t begin = scanner_.skip();
    if (scanner_.take("↑")) return read_cut(begin);
    if (scanner_.take("<")) {
      Expr inner = read_enclosed(">");
      declarations_.tokens.insert(scanner_.range_from(begin));
      return spanning(std::move(inner), scanner_.range_from(begin));
    }
    if (scanner_.take("$")) {
      if (scanner_.accept("(")) return read_group(")", begin);
      scanner_.expect_name("the name of a capture");
      return scanner_.take("<") ? read_group(">", begin) : unknown_text("a back-reference", begin);
    }
    if (std::optional<Expr> word = accept_text()) return read_dictionary(std::move(*word), begin);
    const std::string_view name = accept_rule_name();
    return name.empty() ? FordReader::accept_primary() : read_use(name, begin);
  }

  Expr read_use(std::string_view name, std::uint32_t begin) {
    if (const auto parameter = std::ranges::find(parameters_, name); parameter != parameters_.end()) {
      return {.kind = ExprKind::Opaque,
              .range = scanner_.range_from(begin),
              .min = static_cast<std::uint32_t>(parameter - parameters_.begin())};
    }
    std::vector<Expr> arguments;
    if (scanner_.take("(")) {
      do {
        arguments.push_back(read_choice());
      } while (scanner_.accept(","));
      scanner_.expect(")");
    }
    if (name == "%recover") return recovery(Expr::sequence(std::move(arguments), scanner_.range_from(begin)), begin);
    Expr use = builder_.reference(name, scanner_.range_from(begin));
    use.children = std::move(arguments);
    return use;
  }

  Expr recovery(Expr handler, std::uint32_t begin) {
    return pair_of(ExprKind::Sequence, mention_only(std::move(handler)), unknown_text("error recovery", begin),
                   scanner_.range_from(begin));
  }

  /// If what follows a cut fails, no later alternative is tried.
  Expr read_cut(std::uint32_t begin) {
    Expr committed = unknown_text("a cut", begin);
    Expr rest = read_sequence().body;
    return pair_of(ExprKind::Choice, std::move(rest), std::move(committed), scanner_.range_from(begin));
  }

  Expr read_dictionary(Expr first, std::uint32_t begin) {
    if (!scanner_.looking_at("|")) return first;
    std::vector<Expr> words{std::move(first)};
    while (scanner_.accept("|")) {
      std::optional<Expr> word = accept_text();
      if (!word) scanner_.fail_expected("a string, since `|` joins only strings; a choice is written with `/`");
      words.push_back(std::move(*word));
    }
    std::ranges::stable_sort(words, std::greater(), [](const Expr& word) { return word.children.size(); });
    declarations_.traits.dictionaries.insert(scanner_.range_from(begin));
    return Expr::choice(std::move(words), scanner_.range_from(begin));
  }

  bool accept_suffix(Expr& term, std::uint32_t begin) override {
    const std::uint32_t mark = scanner_.skip();
    if (!scanner_.take("^") && !scanner_.take("⇑")) return accept_braced_count(term, begin);
    const Mention label = expect_mention("the name of a recovery rule");
    term = pair_of(ExprKind::Choice, std::move(term), recovery(builder_.reference(label.text, label.range), mark),
                   scanner_.range_from(begin));
    return true;
  }

  std::u32string read_escape() override {
    const std::uint32_t letter = scanner_.offset();
    if (scanner_.take("u")) {
      const bool six = scanner_.peek() == '0' || scanner_.rest().starts_with("10");
      if (const auto character = take_hex(4, six ? 6 : 5)) return {*character};
      scanner_.seek(letter);
    }
    return Scanner::common_escape(scanner_);
  }

  std::optional<CharSet> accept_named_class() override {
    for (const auto& [lower, upper, name] :
         {std::tuple("\\d", "\\D", "digit"), std::tuple("\\w", "\\W", "word"), std::tuple("\\s", "\\S", "space")}) {
      if (scanner_.take(lower)) return CharSet::posix_class(name);
      if (scanner_.take(upper)) return ~*CharSet::posix_class(name);
    }
    const std::uint32_t begin = scanner_.offset();
    if (scanner_.take("[:")) {
      const bool negated = scanner_.take("^");
      const std::string_view name = scanner_.rest().substr(0, scanner_.rest().find_first_of(":]\n"));
      const std::optional<CharSet> set = CharSet::posix_class(name);
      if (set && scanner_.take(name) && scanner_.take(":]")) return negated ? ~*set : *set;
      scanner_.seek(begin);
    }
    return FordReader::accept_named_class();
  }

  Declarations& declarations_;
  std::vector<std::string_view> parameters_;
};

/// `Rule(a)` is a sequence if `Rule` is no macro.
void check_macro_calls(GrammarBuilder& builder, const Declarations& declarations) {
  for (Production& production : builder.grammar().productions) {
    for_each_expr(production.body, [&](Expr& expr) {
      if (expr.kind == ExprKind::Token) expr.children.clear();
      if (expr.kind != ExprKind::Rule) return;
      const std::size_t wanted = declarations.parameter_counts.at(expr.id);
      if (expr.children.size() == wanted) return;
      const std::string& name = builder.grammar().rules[expr.id].name;
      if (wanted == 0 && expr.children.size() == 1) {
        const auto name_end = static_cast<std::uint32_t>(expr.range.begin + name.size());
        expr = pair_of(ExprKind::Sequence, Expr::rule(expr.id, {expr.range.file, expr.range.begin, name_end}),
                       spanning(std::move(expr.children.front()), {expr.range.file, name_end, expr.range.end}),
                       expr.range);
        return;
      }
      builder.invalid_declaration(
          expr.range,
          fmt::format("`{}` takes {} argument{}, not {}", name, wanted, wanted == 1 ? "" : "s", expr.children.size()),
          name);
      expr.children.clear();
    });
  }
}

/// The characters with which `expr` may begin, following `calls` rules at most.
CharSet leading_characters(const Expr& expr, const Grammar& grammar, int& calls) {
  CharSet set = expr.chars;
  if (expr.kind == ExprKind::Rule && --calls >= 0) {
    for (const ProductionId production : grammar.rules[expr.id].productions) {
      set |= leading_characters(grammar.productions[production].body, grammar, calls);
    }
  }
  for (const Expr& child : expr.children) {
    if (child.kind == ExprKind::Not || child.kind == ExprKind::And) continue;
    set |= leading_characters(child, grammar, calls);
    if (expr.kind == ExprKind::Sequence && (child.kind != ExprKind::Repeat || child.min > 0)) break;
  }
  return set;
}

class Lowering {
 public:
  Lowering(GrammarBuilder& builder, Declarations& declarations)
      : declarations_(declarations),
        space_(builder.find_rule("%whitespace")),
        word_(builder.find_rule("%word")),
        word_starts_(word_starts(builder.grammar())),
        variants_(builder) {}

  void run() {
    PegTraits& traits = declarations_.traits;
    traits.implicit_space = space_;
    traits.space_before_start = space_ != kNone;
    variants_.lower_all([&](const Expr& written, const RuleVariants::Use& use, RuleId variant) {
      const bool atomic = use.atomic || use.rule == space_ || use.rule == word_;
      const bool token = declarations_.token_rules.contains(use.rule);
      if (!atomic && !token && space_ != kNone) traits.spaced_rules.insert(variant);
      Expr body = written;
      substitute(body, use.arguments);
      lower(body, atomic || token);
      if (token && !atomic) append_space(body);
      return body;
    });
  }

 private:
  [[nodiscard]] CharSet word_starts(const Grammar& grammar) const {
    int calls = 20;
    return word_ == kNone ? CharSet() : leading_characters(Expr::rule(word_, {}), grammar, calls);
  }

  static void substitute(Expr& expr, const std::vector<Expr>& arguments) {
    if (expr.kind == ExprKind::Opaque && expr.id == kNone && expr.min < arguments.size()) {
      expr = arguments[expr.min];
    } else {
      for (Expr& child : expr.children) substitute(child, arguments);
    }
  }

  void lower(Expr& expr, bool atomic) {
    if (expr.kind == ExprKind::Rule) {
      expr.id = variants_.variant({expr.id, atomic && space_ != kNone, std::exchange(expr.children, {})});
      return;
    }
    const bool wraps_token = expr.children.size() == 1 && expr.children.front().range == expr.range;
    const bool token = expr.literal || (declarations_.tokens.contains(expr.range) && !wraps_token);
    for (Expr& child : expr.children) lower(child, atomic || token);
    if (expr.literal && !expr.children.empty() && !(expr.children.front().chars & word_starts_).empty()) {
      const SourceRange range = expr.range;
      const SourceRange end{range.file, range.end, range.end};
      expr = pair_of(ExprKind::Sequence, std::move(expr), Expr::predicate(ExprKind::Not, Expr::rule(word_, end), end),
                     range);
    }
    if (token && !atomic) append_space(expr);
  }

  void append_space(Expr& expr) const {
    if (space_ == kNone) return;
    const SourceRange range = expr.range;
    expr = pair_of(ExprKind::Sequence, std::move(expr), Expr::rule(space_, {range.file, range.end, range.end}), range);
  }

  Declarations& declarations_;
  RuleId space_;
  RuleId word_;
  CharSet word_starts_;
  RuleVariants variants_;
};

}  // namespace

ReadResult read_peglib(std::span<const FileId> files, Sources& sources) {
  GrammarBuilder builder(sources);
  CharacterEvidence evidence;
  Declarations declarations;
  for (const FileId file : files) PeglibReader(builder, file, evidence, declarations).read_all();
  resolve_from_first_rule(builder);
  check_macro_calls(builder, declarations);
  Lowering(builder, declarations).run();
  return finish_peg(std::move(builder), std::move(declarations.traits));
}

}  // namespace ambilint
