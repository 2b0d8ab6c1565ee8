// Wirth's syntax notation, and its form in the Go specification, where rules in lower case spell the tokens.
#include <unicode/uchar.h>

#include <algorithm>

#include "analyzer/grammar/grammar.h"
#include "analyzer/readers/notation_readers.h"
#include "analyzer/readers/specification/specification.h"
#include "analyzer/readers/specification/token_level.h"
#include "automata/utf8.h"

namespace ambilint {
namespace {

using automata::CharSet;

/// The four rules that the Go specification, and those modelled on it, leave to prose.
std::optional<CharSet> go_characters(std::string_view name) {
  if (name == "newline") return CharSet::of('\n');
  if (name == "unicode_char") return ~CharSet::of('\n');
  if (name == "unicode_letter") return CharSet::unicode_property("L");
  return name == "unicode_digit" ? CharSet::unicode_property("Nd") : std::nullopt;
}

class WirthFile : public StatementReader {
 public:
  WirthFile(Specification& specification, FileId file)
      : StatementReader(specification.builder, file,
                        {.comments = {{"//"}, {"/*", "*/"}, {"(*", "*)"}, {"# "}}, .name_punctuation = "_-"}),
        specification_(specification) {}

 private:
  bool starts_statement() override { return !scanner_.accept_name().empty() && scanner_.looking_at("="); }

  void read_statement() override {
    const Mention name = expect_mention("the name of a rule");
    scanner_.expect("=");
    const RuleId rule = specification_.define(name);
    std::vector<Alternative> alternatives = read_alternatives();
    const bool no_body = alternatives.size() == 1 && alternatives.front().range.begin == alternatives.front().range.end;
    if (const std::optional<CharSet> known = no_body ? go_characters(name.text) : std::nullopt) {
      alternatives.front().body = Expr::one_of(*known, name.range);
    } else {
      read_comment_as_prose(alternatives);
    }
    if (scanner_.accept(".") || scanner_.accept(";")) {
      ends_its_rules_ = true;
    } else if (ends_its_rules_ || !(scanner_.done() || (at_statement() && indentation()))) {
      scanner_.fail_expected("a name, a string, a bracket, `|` or `.`");
    }
    specification_.add_alternatives(rule, std::move(alternatives));
  }

  std::optional<Expr> accept_term() override {
    if (at_statement()) return std::nullopt;
    const std::uint32_t begin = scanner_.offset();
    Scanner::Nested nested(scanner_);
    std::optional<Expr> factor = accept_factor(begin);
    // After a blank, a star would be ABNF's, which repeats what follows it.
    const bool adjoins = factor && !scanner_.at_end() && scanner_.offset() == scanner_.range_from(begin).end &&
                         std::string_view("?*+").find(scanner_.peek()) != std::string_view::npos;
    return adjoins ? with_suffixes(std::move(*factor), begin, nested) : std::move(factor);
  }

  std::optional<Expr> accept_factor(std::uint32_t begin) {
    if (scanner_.take("[")) return read_repeated("]", 1, begin);
    if (scanner_.take("{")) return read_repeated("}", kUnbounded, begin);
    if (scanner_.take("(")) return read_enclosed(")");
    if (scanner_.take("<")) {
      scanner_.skip_past(begin, ">");
      return prose(scanner_.range_from(begin));
    }
    if (const std::optional<Mention> first = accept_string()) {
      if (!scanner_.accept("…") && !scanner_.accept("...") && !scanner_.accept(".."))
        return Expr::text(first->text, first->range);
      const std::optional<Mention> last = accept_string();
      if (!last) scanner_.fail_expected("the last character of the range, in quotes");
      const std::u32string from = automata::from_utf8(first->text);
      const std::u32string to = automata::from_utf8(last->text);
      if (from.size() != 1 || to.size() != 1) scanner_.fail(begin, "expected one character at each end of this range");
      return character_range(from.front(), to.front(), begin);
    }
    const std::string_view name = scanner_.accept_name();
    return name.empty() ? std::nullopt : std::optional(builder_.reference(name, scanner_.range_from(begin)));
  }

  std::optional<Mention> accept_string() {
    const std::uint32_t begin = scanner_.skip();
    // Wirth writes a quote twice.
    if (scanner_.take(R"("""")") || scanner_.take(R"(""")")) return Mention{"\"", scanner_.range_from(begin)};
    return scanner_.peek() == '`' ? accept_literal("`") : accept_literal("\"'", escape_or_backslash);
  }

  Specification& specification_;
  bool ends_its_rules_ = false;
};

bool is_capitalised(const Rule& rule) {
  std::size_t offset = 0;
  return u_isupper(static_cast<UChar32>(automata::next_utf8(rule.name, offset))) != 0;
}

/// Nothing if the file does not keep to it: a rule in lower case uses a capitalised one, or nests.
std::optional<TokenLevel> go_convention(const Grammar& written) {
  const std::vector<RuleShape> shapes = rule_shapes(written);
  const automata::Graph uses = rule_uses(written);
  TokenLevel level{.basis = TokenLevel::Basis::Convention};
  for (RuleId rule = 0; rule < shapes.size(); ++rule) {
    const bool lexical = !is_capitalised(written.rules[rule]);
    const auto capitalised = [&](RuleId used) { return is_capitalised(written.rules[used]); };
    if (lexical && (shapes[rule] == RuleShape::Nested || std::ranges::any_of(uses[rule], capitalised)))
      return std::nullopt;
    level.spells_token.push_back(lexical);
  }
  return level;
}

}  // namespace

ReadResult read_wirth_ebnf(std::span<const FileId> files, Sources& sources) {
  Specification specification(sources);
  for (const FileId file : files) WirthFile(specification, file).read_all();
  ReadResult written = std::move(specification).resolve(reports::Level::Warning);
  const std::vector<Rule>& rules = written.grammar.rules;
  if (std::ranges::none_of(rules, is_capitalised)) return over_guessed_level(std::move(written), sources);

  std::optional<TokenLevel> level =
      std::ranges::all_of(rules, is_capitalised) ? std::nullopt : go_convention(written.grammar);
  if (!level) level = guess_token_level(written.grammar);
  return over_tokens(std::move(written), std::move(*level), sources);
}

}  // namespace ambilint
