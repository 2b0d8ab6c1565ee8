// pest. Rules are read as written, then lowered as pest's generator does: blanks are skipped at every `~` and between
// repeats, except within an atomic rule and all that it calls.
#include <algorithm>
#include <array>
#include <utility>

#include "analyzer/readers/notation_readers.h"
#include "analyzer/readers/peg/peg_reader.h"
#include "analyzer/readers/peg/rule_variants.h"
#include "automata/utf8.h"

namespace ambilint {
namespace {

using automata::CharSet;

/// The rules whose `@`, `$` or `!` settles whether they are atomic, whoever calls them.
using Atomicity = std::map<RuleId, bool>;

std::optional<CharSet> built_in_class(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 10> kRanges{{{"ASCII_DIGIT", "09"},
                                                                                   {"ASCII_NONZERO_DIGIT", "19"},
                                                                                   {"ASCII_BIN_DIGIT", "01"},
                                                                                   {"ASCII_OCT_DIGIT", "07"},
                                                                                   {"ASCII_HEX_DIGIT", "09afAF"},
                                                                                   {"ASCII_ALPHA_LOWER", "az"},
                                                                                   {"ASCII_ALPHA_UPPER", "AZ"},
                                                                                   {"ASCII_ALPHA", "azAZ"},
                                                                                   {"ASCII_ALPHANUMERIC", "azAZ09"},
                                                                                   {"ASCII", {"\0\x7F", 2}}}};
  if (name == "ANY") return CharSet::any();
  for (const auto& [known, ends] : kRanges) {
    if (name != known) continue;
    CharSet set;
    for (std::size_t at = 0; at < ends.size(); at += 2) set |= CharSet::range(ends[at], ends[at + 1]);
    return set;
  }
  // The short names of Unicode properties (`L`, `ND`) are not pest's.
  const bool shouted = name.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ_") == std::string_view::npos;
  return shouted && (name.size() > 2 || name == "YI") ? CharSet::unicode_property(name) : std::nullopt;
}

std::optional<Expr> built_in(std::string_view name, SourceRange range) {
  if (name == "SOI") return Expr{.kind = ExprKind::StartOfInput, .range = range};
  if (name == "EOI") return Expr::predicate(ExprKind::Not, Expr::one_of(CharSet::any(), range), range);
  if (name == "NEWLINE") {
    return Expr::choice({Expr::text("\n", range), Expr::text("\r\n", range), Expr::text("\r", range)}, range);
  }
  std::optional<CharSet> set = built_in_class(name);
  return set ? std::optional(Expr::one_of(std::move(*set), range)) : std::nullopt;
}

class PestReader : public PegReader {
 public:
  PestReader(GrammarBuilder& builder, FileId file, Atomicity& atomicity, PegTraits& traits)
      : PegReader(builder, file, {.comments = {{"//"}, {"/*", "*/", true}}}), atomicity_(atomicity), traits_(traits) {}

 private:
  bool starts_statement() override { return !scanner_.accept_name().empty() && scanner_.accept("="); }

  void read_statement() override {
    const Mention name = expect_mention("the name of a rule");
    scanner_.expect("=");
    begin_rule(name);
    const std::uint32_t modifier = scanner_.skip();
    if (scanner_.take("@") || scanner_.take("$")) {
      atomicity_[rule_] = true;
    } else if (scanner_.take("!")) {
      atomicity_[rule_] = false;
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
      return name == "PUSH" ? std::move(pushed) : mention_only(std::move(pushed));
    }
    if (name == "DROP") return unknown_test("the stack", begin);
    if (name == "PEEK" && scanner_.looking_at("[")) scanner_.skip_code('[', ']');
    if (name == "PEEK" || name == "PEEK_ALL" || name == "POP" || name == "POP_ALL")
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

  Atomicity& atomicity_;
  PegTraits& traits_;
};

const Expr& unwrapped(const Expr& expr) {
  const bool wraps = expr.kind == ExprKind::Sequence && !expr.literal && expr.children.size() == 1;
  return wraps ? unwrapped(expr.children.front()) : expr;
}

bool is_compound(const Expr& expr) { return expr.kind == ExprKind::Sequence && !expr.literal; }

bool same(const Expr& first, const Expr& second) {
  const Expr& a = unwrapped(first);
  const Expr& b = unwrapped(second);
  return a.kind == b.kind && a.id == b.id && a.min == b.min && a.max == b.max && a.chars == b.chars &&
         std::ranges::equal(a.children, b.children, same);
}

/// pest's optimiser turns `(x ~ y)* ~ x` at the end of a sequence into `x ~ (y ~ x)*`, which matches other inputs.
void rotate_list(Expr& sequence) {
  std::vector<Expr>& items = sequence.children;
  if (!is_compound(sequence) || items.size() < 2) return;
  const Expr& loop = unwrapped(items[items.size() - 2]);
  if (loop.kind != ExprKind::Repeat || loop.min != 0 || loop.max != kUnbounded) return;
  Expr round = unwrapped(loop.children.front());
  if (!is_compound(round) || is_compound(unwrapped(items.back())) || !same(round.children.front(), items.back()))
    return;
  std::ranges::rotate(round.children, round.children.begin() + 1);
  Expr rotated = Expr::repeat(std::move(round), 0, kUnbounded, loop.range);
  items[items.size() - 2] = std::exchange(items.back(), std::move(rotated));
}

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

  Expr spaced_repeat(Expr repeat) {
    const SourceRange range = repeat.range;
    const Expr item = cheap_to_copy(std::move(repeat.children.front()), rule_, builder_);
    if (repeat.min != 1 || repeat.max != kUnbounded) return listed(repeat, item, space_at(range));
    // `e+` is `e ~ e*`, so it takes the blanks after a lone `e`.
    repeat.min = 0;
    return Expr::sequence({item, space_at(range), listed(repeat, item, space_at(range))}, range);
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
  Atomicity atomicity;
  PegTraits traits{.sequence_operator = " ~ "};
  for (const FileId file : files) PestReader(builder, file, atomicity, traits).read_all();

  Grammar& grammar = builder.grammar();
  for (Production& production : grammar.productions) {
    for_each_expr(production.body, [&](Expr& expr) {
      const std::string_view name = builder.referenced_name(expr);
      if (name.empty() || builder.find_rule(name) != kNone) return;
      if (std::optional<Expr> meaning = built_in(name, expr.range)) expr = std::move(*meaning);
    });
  }
  builder.resolve(reports::Level::Error);
  for (Production& production : grammar.productions) for_each_expr(production.body, rotate_list);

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
