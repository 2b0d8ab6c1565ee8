// ABNF (RFC 5234 and 7405), with the list rule of HTTP, and as it is printed in an RFC: indented, across page breaks.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "analyzer/readers/notation_readers.h"
#include "analyzer/readers/specification/specification.h"

namespace ambilint {
namespace {

using automata::CharSet;

/// Each comes before the ones that it uses, so one pass finds all that a grammar needs.
constexpr std::string_view kCoreRules = R"(LWSP = *(WSP / CRLF WSP)
WSP = SP / HTAB
CRLF = CR LF
HEXDIG = DIGIT / %x41-46 / %x61-66
ALPHA = %x41-5A / %x61-7A
BIT = %x30-31
CHAR = %x01-7F
CR = %x0D
CTL = %x00-1F / %x7F
DIGIT = %x30-39
DQUOTE = %x22
HTAB = %x09
LF = %x0A
OCTET = %x00-FF
SP = %x20
VCHAR = %x21-7E
)";

std::string lower_case(std::string_view name) {
  std::string lower(name);
  for (char& letter : lower) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return lower;
}

/// The footer `… [Page 7]` and the header `RFC 5234 …` at each page break.
std::vector<SourceRange> page_furniture(const SourceFile& file, FileId id) {
  constexpr std::string_view kBlanks = " \t\f";
  std::vector<SourceRange> lines;
  bool new_page = false;
  for (const std::uint32_t start : file.line_starts) {
    std::string_view line = std::string_view(file.text).substr(start);
    line = line.substr(0, line.find('\n'));
    new_page = new_page || line.find('\f') != std::string_view::npos;
    const std::size_t indent = line.find_first_not_of(kBlanks);
    if (indent == std::string_view::npos) continue;
    line = line.substr(indent, line.find_last_not_of(kBlanks) + 1 - indent);
    const std::string_view before_number = line.substr(0, line.find_last_not_of("0123456789]") + 1);
    const bool is_rule_or_comment = line.find_first_of("=;\"") != std::string_view::npos;
    const bool footer = line.ends_with(']') && before_number.ends_with("[Page ") && !is_rule_or_comment;
    const bool names_document =
        (line.starts_with("RFC ") && line.size() > 4 && std::isdigit(static_cast<unsigned char>(line[4])) != 0) ||
        lower_case(line.substr(0, 15)) == "internet-draft ";
    const bool ends_in_year =
        before_number.ends_with(' ') && line.size() - before_number.size() == 4 && !line.ends_with(']');
    const bool header = names_document ? new_page || ends_in_year : new_page && ends_in_year && !is_rule_or_comment;
    const auto begin = static_cast<std::uint32_t>(start + indent);
    if (footer || header) lines.push_back({id, begin, static_cast<std::uint32_t>(begin + line.size())});
    new_page = footer;
  }
  return lines;
}

/// What all the files of one grammar add to. Names are in lower case.
struct Rules {
  Specification specification;
  std::set<std::string> mentioned;
  std::set<std::string> defined;  ///< with `=`
};

class AbnfFile : public StatementReader {
 public:
  AbnfFile(Rules& rules, FileId file)
      : StatementReader(rules.specification.builder, file,
                        {.comments = {{";"}, {"!!!", "!!!"}},
                         .name_punctuation = "-_",
                         .ignored = page_furniture(rules.specification.builder.sources().file(file), file)}),
        rules_(rules) {}

 private:
  bool starts_statement() override { return !scanner_.accept_name().empty() && scanner_.looking_at("="); }
  /// Some RFCs leave the name out before `=/`.
  bool accept_bar() override { return scanner_.accept("/") || (brackets_ == 0 && scanner_.accept("=/")); }

  void read_statement() override {
    margin_ = indentation().value_or(0);
    brackets_ = 0;
    const Mention name = expect_mention("the name of a rule");
    const std::string key = lower_case(name.text);
    const bool extends = scanner_.accept("=/");
    if (!extends) scanner_.expect("=");
    if (builder_.sources().is_built_in(file_) && (!rules_.mentioned.contains(key) || rules_.defined.contains(key))) {
      return scanner_.seek(scanner_.text().find('\n', scanner_.offset()));
    }
    const RuleId rule = rules_.specification.define(name);
    rules_.mentioned.insert(key);
    std::vector<Alternative> alternatives = read_alternatives();
    if (!scanner_.done() && !at_margin()) expect_statement_end("a name, a string, a value, `/` or the next rule");
    const bool added = rules_.specification.add_alternatives(rule, std::move(alternatives));
    if (!extends && !rules_.defined.insert(key).second && added) {
      builder_.invalid_declaration(name.range, fmt::format("`{}` is defined twice; `=/` adds alternatives", name.text),
                                   name.text);
    }
  }

  Alternative read_sequence() override {
    Alternative sequence = StatementReader::read_sequence();
    if (sequence.range.begin == sequence.range.end) scanner_.fail_expected("a name, a string, a value, `(` or `[`");
    return sequence;
  }

  /// A name that is indented no more than its rule is no part of it.
  bool at_margin() {
    return std::isalpha(static_cast<unsigned char>(scanner_.peek())) != 0 && indentation().value_or(kNone) <= margin_;
  }

  std::optional<Expr> accept_term() override {
    const std::uint32_t end_of_last = scanner_.range_from(0).end;
    const bool may_end =
        brackets_ == 0 && std::string_view("=/").find(scanner_.text()[end_of_last - 1]) == std::string_view::npos;
    if (at_statement() || (may_end && at_margin())) return std::nullopt;
    const std::uint32_t begin = scanner_.offset();
    Scanner::Nested nested(scanner_);
    const std::optional<std::uint32_t> least = scanner_.accept_count();
    const bool list = scanner_.take("#");
    const bool ranges = list || scanner_.take("*");
    if (!least && !ranges) return accept_element();
    const std::uint32_t most = ranges ? scanner_.accept_count().value_or(kUnbounded) : *least;
    if (least.value_or(0) > most) scanner_.fail(begin, "expected the smaller count first");
    const std::uint32_t lists_before = lists_;
    std::optional<Expr> element = at_statement() ? std::nullopt : accept_element();
    if (!element) scanner_.fail_expected("something to repeat");
    const SourceRange range = scanner_.range_from(begin);
    if (most == 0 && (list || element->kind == ExprKind::Opaque)) return Expr::sequence({}, range);
    if (!list) return Expr::repeat(std::move(*element), least.value_or(0), most, range);
    // Its element is copied, so lists in lists would grow exponentially.
    if (lists_++ != lists_before) scanner_.fail(begin, "expected a rule of its own for a list within a list");
    return comma_list(std::move(*element), least.value_or(0), most, range);
  }

  static Expr comma_list(Expr element, std::uint32_t least, std::uint32_t most, SourceRange range) {
    const Expr blanks = Expr::repeat(Expr::one_of(CharSet::of(' ') | CharSet::of('\t'), range), 0, kUnbounded, range);
    Expr others = Expr::repeat(Expr::sequence({blanks, Expr::text(",", range), blanks, element}, range),
                               std::max(least, 1U) - 1, most == kUnbounded ? most : most - 1, range);
    return Expr::repeat(Expr::sequence({std::move(element), std::move(others)}, range), std::min(least, 1U), 1, range);
  }

  std::optional<Expr> accept_element() {
    const std::uint32_t begin = scanner_.skip();
    if (scanner_.take("(")) return read_bracketed(")");
    if (scanner_.take("[")) {
      Expr inner = read_bracketed("]");
      return Expr::repeat(std::move(inner), 0, 1, scanner_.range_from(begin));
    }
    if (scanner_.take("<")) {
      scanner_.skip_past(begin, ">");
      return prose(scanner_.range_from(begin));
    }
    const bool exact = scanner_.take("%s") || scanner_.take("%S");
    const bool prefixed = exact || scanner_.take("%i") || scanner_.take("%I");
    if (const std::optional<Mention> string = accept_literal("\"")) {
      Expr text = Expr::text(string->text, scanner_.range_from(begin));
      for (Expr& letter : text.children) letter.chars = exact ? letter.chars : letter.chars.with_ascii_case_folded();
      return text;
    }
    if (prefixed) scanner_.fail_expected("a string in double quotes");
    if (scanner_.take("%")) return read_value(begin);
    const std::string_view name = scanner_.accept_name();
    if (name.empty()) return std::nullopt;
    rules_.mentioned.insert(lower_case(name));
    return builder_.reference(name, scanner_.range_from(begin));
  }

  Expr read_bracketed(std::string_view close) {
    ++brackets_;
    Expr inner = read_enclosed(close);
    --brackets_;
    return inner;
  }

  Expr read_value(std::uint32_t begin) {
    const int letter = std::tolower(static_cast<unsigned char>(scanner_.peek()));
    const int base = letter == 'x' ? 16 : letter == 'd' ? 10 : 2;
    if (base == 2 && letter != 'b') scanner_.fail_expected("`x`, `d`, `b`, `s` or `i` after `%`");
    scanner_.next();
    std::u32string characters{scanner_.expect_code_point(base)};
    if (scanner_.take("-")) return character_range(characters.front(), scanner_.expect_code_point(base), begin);
    while (scanner_.take(".")) characters += scanner_.expect_code_point(base);
    Expr text{.range = scanner_.range_from(begin), .literal = true};
    for (const char32_t character : characters)
      text.children.push_back(Expr::one_of(CharSet::of(character), text.range));
    return text;
  }

  Rules& rules_;
  std::uint32_t margin_ = 0;
  std::uint32_t brackets_ = 0;
  std::uint32_t lists_ = 0;
};

ReadResult read_as_written(std::span<const FileId> files, Sources& sources) {
  Rules rules{Specification(sources, lower_case)};
  Specification& specification = rules.specification;
  for (const FileId file : files) AbnfFile(rules, file).read_all();
  AbnfFile(rules, sources.add_built_in("<core rules of ABNF>", kCoreRules)).read_all();
  // Angle brackets may also just set off the name of a rule.
  specification.for_each_part([&](Expr& part, RuleId rule) {
    if (part.kind != ExprKind::Opaque) return;
    const std::string_view text = sources.text(part.range);
    const RuleId named = specification.find(text.substr(1, text.size() - 2));
    if (named != kNone && named != rule) part = Expr::rule(named, part.range);
  });
  return std::move(specification).resolve(reports::Level::Error);
}

}  // namespace

ReadResult read_abnf(std::span<const FileId> files, Sources& sources) {
  return over_characters(read_as_written(files, sources), sources);
}

ReadResult read_abnf_peg(std::span<const FileId> files, Sources& sources) {
  ReadResult result = read_as_written(files, sources);
  Grammar& grammar = result.grammar;
  grammar.kind = GrammarKind::Peg;
  for (Production& production : grammar.productions) {
    for_each_expr(production.body, [&](Expr& part) {
      if (part.kind != ExprKind::Opaque) return;
      part.id = grammar.unsupported.size();
      grammar.unsupported.push_back(
          {.range = part.range,
           .rule = production.rule,
           .what = "a description in prose",
           .effect = "nothing is proved of a choice that it bears on, and no example goes through it",
           .weakens_proofs = true});
    });
  }
  return result;
}

}  // namespace ambilint
