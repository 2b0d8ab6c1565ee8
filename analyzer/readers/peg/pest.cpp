// pest. Rules are read as written, then lowered as pest's generator does: blanks are skipped at every `~` and between
// repeats, except within an atomic rule and all that it calls.
#include <algorithm>
#include <utility>

#include "analyzer/readers/notation_readers.h"
#include "analyzer/readers/peg/peg_reader.h"
#include "analyzer/readers/peg/pest_built_ins.h"
#include "analyzer/readers/peg/pest_optimiser.h"
#include "analyzer/readers/peg/rule_variants.h"
#include "automata/utf8.h"

namespace ambilint {
namespace {

class PestReader : public PegReader {
 public:
  PestReader(GrammarBuilder& builder, FileId file, PestMarks& marks, PegTraits& traits)
      : PegReader(builder, file, {.comments = {{"//"}, {"/*", "*/", true}}}), marks_(marks), traits_(traits) {}

 private:
  bool starts_statement() override { return !scanner_.accept_name().empty() && scanner_.accept("="); }

  void read_statement() override {
    const Mention name = expect_mention("the name of a rule");
    scanner_.expect("=");
    begin_rule(name);
    const std::uint32_t modifier = scanner_.skip();
    if (scanner_.take("@") || scanner_.take("$") || scanner_.take("!")) {
      marks_.modifiers[rule_] = scanner_.text()[modifier];
    } else if (!scanner_.take("_")) {
      traits_.atomic_marks[rule_] = {file_, modifier, modifier};
    }
    scanner_.expect("{");
    accept_bar();
    add_alternatives(read_alternatives());
    if (!scanner_.accept("}")) scanner_.fail_expected("`~`, `|` or `}`");
  }

  Alternative read_sequence() override {
    const std::uint32_t begin = scanner_.skip();
    std::vector<Expr> terms;
    do {
      terms.push_back(*accept_term());
    } while (scanner_.accept("~"));
    const SourceRange range = scanner_.range_from(begin);
    Expr body = Expr::sequence(std::move(terms), range);
    return {body.range == range ? std::move(body) : spanning(std::move(body), range), range};
  }

  std::optional<Expr> accept_term() override {
    Scanner::Nested nested(scanner_);
    if (scanner_.accept("#")) {
      scanner_.expect_name("the name of a tag");
      scanner_.expect("=");
    }
    const std::uint32_t begin = scanner_.skip();
    if (const bool negated = scanner_.take("!"); negated || scanner_.take("&")) {
      Expr tested = *accept_term();
      return Expr::predicate(negated ? ExprKind::Not : ExprKind::And, std::move(tested), scanner_.range_from(begin));
    }
    Expr term = with_suffixes(read_primary(), begin, nested);
    while (accept_braced_count(term, begin)) {
      nested.deepen();
      term = with_suffixes(std::move(term), begin, nested);
    }
    return term;
  }

  Expr read_primary() {
    const std::uint32_t begin = scanner_.skip();
    if (scanner_.take("(")) return read_parenthesised(begin);
    const bool folded = scanner_.take("^");
    if (const auto literal = accept_literal("\"", Scanner::common_escape)) {
      Expr text = Expr::text(literal->text, scanner_.range_from(begin));
      for (Expr& character : text.children) {
        if (folded) character.chars = character.chars.with_ascii_case_folded();
      }
      return text;
    }
    if (folded) scanner_.fail_expected("a string after `^`");
    if (const auto first = accept_character()) {
      if (!scanner_.accept("..")) scanner_.fail_expected("`..`, since only a range takes single quotes");
      const auto last = accept_character();
      if (!last) scanner_.fail_expected("the character that ends the range");
      return character_range(*first, *last, begin);
    }
    const std::string_view name = scanner_.expect_name("a string, a range, the name of a rule or `(`");
    if (name == "PUSH" || name == "PUSH_LITERAL") {
      scanner_.expect("(");
      Expr pushed = read_parenthesised(begin);
      marks_.pushes.insert(pushed.range);
      return name == "PUSH" ? std::move(pushed) : mention_only(std::move(pushed));
    }
    if (name == "PEEK" && scanner_.looking_at("[")) scanner_.skip_code('[', ']');
    // `DROP` matches no text, but it is no mere test either: a loop of it ends with the stack.
    if (name == "DROP" || name == "PEEK" || name == "PEEK_ALL" || name == "POP" || name == "POP_ALL")
      return unknown_text("the stack", begin);
    return builder_.reference(name, scanner_.range_from(begin));
  }

  Expr read_parenthesised(std::uint32_t begin) {
    accept_bar();
    return read_group(")", begin);
  }

  std::optional<char32_t> accept_character() {
    if (scanner_.accept("'''")) return U'\'';
    const auto literal = accept_literal("'", Scanner::common_escape);
    if (!literal) return std::nullopt;
    const std::u32string characters = automata::from_utf8(literal->text);
    if (characters.size() != 1) scanner_.fail(literal->range.begin, "expected one character in single quotes");
    return characters.front();
  }

  PestMarks& marks_;
  PegTraits& traits_;
};

/// The rules whose `@`, `$` or `!` settles whether they are atomic, whoever calls them.
using Atomicity = std::map<RuleId, bool>;

class SpaceLowering {
 public:
  SpaceLowering(GrammarBuilder& builder, const Atomicity& atomicity, PegTraits& traits)
      : builder_(builder), atomicity_(atomicity), traits_(traits), variants_(builder) {}

  void run(const std::vector<RuleId>& skipped) {
    const SourceRange range = builder_.grammar().rules[skipped.front()].range;
    std::vector<Expr> calls;
    calls.reserve(skipped.size());
    for (const RuleId rule : skipped) calls.push_back(Expr::rule(rule, builder_.grammar().rules[rule].range));
    const RuleId space = builder_.add_helper_rule(builder_.grammar().rules[skipped.front()].name, range);
    builder_.grammar().rules[space].lexical = true;
    builder_.add_production(space, Expr::repeat(Expr::choice(std::move(calls), range), 0, kUnbounded, range), range);
    traits_.implicit_space = space;

    variants_.lower_all([&](const Expr& body, const RuleVariants::Use& use, RuleId variant) {
      const auto fixed = atomicity_.find(use.rule);
      rule_ = variant;
      atomic_ = fixed == atomicity_.end() ? use.atomic : fixed->second;
      if (!atomic_) traits_.spaced_rules.insert(variant);
      return lower(body);
    });
  }

 private:
  Expr lower(const Expr& written) {
    if (written.literal) return written;
    Expr expr{.kind = written.kind,
              .range = written.range,
              .id = written.id,
              .min = written.min,
              .max = written.max,
              .chars = written.chars};
    if (expr.kind == ExprKind::Rule) expr.id = variants_.variant({expr.id, atomic_ && !atomicity_.contains(expr.id)});
    for (const Expr& child : written.children) {
      if (!atomic_ && expr.kind == ExprKind::Sequence && !expr.children.empty()) {
        expr.children.push_back(space_at(expr.children.back().range));
      }
      expr.children.push_back(lower(child));
    }
    return !atomic_ && expr.kind == ExprKind::Repeat && expr.max > 1 ? spaced_repeat(std::move(expr)) : expr;
  }

  /// pest unrolls `e+` to `e ~ e*` and `e{1,3}` to `e ~ e? ~ e?`, so they take the blanks after a last `e`.
  Expr spaced_repeat(Expr repeat) {
    const SourceRange range = repeat.range;
    const Expr item = cheap_to_copy(std::move(repeat.children.front()), rule_, builder_);
    const std::uint32_t min = repeat.min;
    const std::uint32_t max = repeat.max;
    if (min == max || (min == 0 && max == kUnbounded)) return listed(repeat, item, space_at(range));
    Expr head = min <= 1 ? item : listed({.range = range, .min = min, .max = min}, item, space_at(range));
    if (min == 0) head = Expr::repeat(std::move(head), 0, 1, range);
    repeat.min = 0;
    Expr tail =
        max == kUnbounded ? listed(repeat, item, space_at(range)) : options(item, max - std::max(min, 1U), range);
    return Expr::sequence({std::move(head), space_at(range), std::move(tail)}, range);
  }

  /// `item? ~ item? ~ …`, where no blanks come first. Nested, the options give each text one reading.
  [[nodiscard]] Expr options(const Expr& item, std::uint32_t count, SourceRange range) const {
    constexpr std::uint32_t kMostNested = 16;
    Expr rest = Expr::repeat(item, 0, 1, range);
    if (count > kMostNested) return listed({.range = range, .min = count, .max = count}, rest, space_at(range));
    while (--count > 0) {
      rest = Expr::repeat(Expr::sequence({item, space_at(range), std::move(rest)}, range), 0, 1, range);
    }
    return rest;
  }

  [[nodiscard]] Expr space_at(SourceRange after) const {
    return Expr::rule(traits_.implicit_space, {after.file, after.end, after.end});
  }

  GrammarBuilder& builder_;
  const Atomicity& atomicity_;
  PegTraits& traits_;
  RuleVariants variants_;
  RuleId rule_ = kNone;
  bool atomic_ = false;
};

}  // namespace

ReadResult read_pest(std::span<const FileId> files, Sources& sources) {
  GrammarBuilder builder(sources);
  PestMarks marks;
  PegTraits traits{.factors_last_alternatives = true, .sequence_operator = " ~ "};
  for (const FileId file : files) PestReader(builder, file, marks, traits).read_all();
  rewrite_pest_lists(builder, marks);

  Grammar& grammar = builder.grammar();
  for (Production& production : grammar.productions) {
    for_each_expr(production.body, [&](Expr& expr) {
      const std::string_view name = builder.referenced_name(expr);
      if (name.empty() || builder.find_rule(name) != kNone) return;
      if (std::optional<Expr> meaning = pest_built_in(name, expr.range, production.rule, grammar))
        expr = std::move(*meaning);
    });
  }
  builder.resolve(reports::Level::Error);

  Atomicity atomicity;
  for (const auto& [rule, modifier] : marks.modifiers) atomicity[rule] = modifier != '!';
  std::vector<RuleId> skipped;
  for (const std::string_view name : {"WHITESPACE", "COMMENT"}) {
    const RuleId rule = builder.find_rule(name);
    if (rule == kNone) continue;
    skipped.push_back(rule);
    atomicity[rule] = grammar.rules[rule].lexical = true;
  }
  if (!skipped.empty()) SpaceLowering(builder, atomicity, traits).run(skipped);
  grammar.conventions.unused_rule = reports::Level::Note;
  return finish_peg(std::move(builder), std::move(traits));
}

}  // namespace ambilint
