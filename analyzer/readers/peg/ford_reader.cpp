#include "analyzer/readers/peg/ford_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "automata/utf8.h"

namespace ambilint {

using automata::CharSet;

namespace {

/// Unicode folds `k` with the Kelvin sign, which few of these tools do.
CharSet case_folded(const CharSet& set) {
  const CharSet ascii = CharSet::range(0, 0x7F);
  return set.with_ascii_case_folded() | ((set - ascii).with_case_folded() - ascii);
}

}  // namespace

void FordReader::read_statement() {
  const std::uint32_t begin = scanner_.skip();
  const Mention name{std::string(accept_rule_name()), scanner_.range_from(begin)};
  if (name.text.empty()) scanner_.fail_expected("the name of a rule");
  if (!accept_arrow()) scanner_.fail_expected(fmt::format("`{}`", dialect_.arrows.front()));
  begin_rule(name);
  add_alternatives(read_alternatives());
  if (!scanner_.accept(";")) expect_statement_end(fmt::format("an expression, `{}` or the next rule", dialect_.bar));
}

bool FordReader::starts_statement() { return !accept_rule_name().empty() && accept_arrow(); }

bool FordReader::accept_arrow() {
  if (dialect_.display_names) accept_literal(dialect_.quotes, Scanner::common_escape);
  return std::ranges::any_of(dialect_.arrows, [&](std::string_view arrow) { return scanner_.accept(arrow); });
}

std::optional<Expr> FordReader::accept_term() {
  Scanner::Nested nested(scanner_);
  while (skip_silent_item()) {
  }
  if (scanner_.done() || at_statement()) return std::nullopt;
  const std::uint32_t label = scanner_.offset();
  if (dialect_.labels) skip_label();

  const std::uint32_t begin = scanner_.skip();
  if (const bool negated = scanner_.take("!"); negated || scanner_.take("&")) {
    if (scanner_.looking_at("{")) {
      skip_action();
      return unknown_test("a code predicate", begin);
    }
    std::optional<Expr> tested = accept_term();
    if (!tested) scanner_.fail_expected("an expression to look ahead for");
    return Expr::predicate(negated ? ExprKind::Not : ExprKind::And, std::move(*tested), scanner_.range_from(begin));
  }
  std::optional<Expr> term = accept_primary();
  if (!term) {
    if (begin != label) scanner_.fail_expected("an expression after the label");
    return std::nullopt;
  }
  for (bool first = true;; first = false) {
    term = with_suffixes(std::move(*term), begin, nested);
    if (!accept_suffix(*term, begin)) return term;
    if (!first) nested.deepen();
  }
}

void FordReader::skip_label() {
  const std::uint32_t begin = scanner_.offset();
  if (accept_rule_name().empty() || !scanner_.accept(":")) return scanner_.seek(begin);
  while (!scanner_.looking_at("{") && skip_silent_item()) {
  }
}

bool FordReader::skip_silent_item() {
  if (!scanner_.looking_at("{")) return dialect_.captures && (scanner_.take("<") || scanner_.take(">"));
  skip_action();
  return true;
}

void FordReader::skip_action() {
  const std::uint32_t begin = scanner_.offset();
  std::uint32_t depth = 0;
  do {
    if (scanner_.at_end()) {
      throw SyntaxError{{file_, begin, begin + 1}, "expected `}` to close this `{`, found the end of the file"};
    }
    const char32_t character = scanner_.next();
    if (character == '{') ++depth;
    if (character == '}') --depth;
  } while (depth > 0);
  const std::string_view code = scanner_.text().substr(begin, scanner_.offset() - begin);
  for (const std::string_view sign : {"yytext", "yyleng", "printf"}) {
    evidence_.c_code = evidence_.c_code || code.find(sign) != std::string_view::npos;
  }
}

std::optional<Expr> FordReader::accept_primary() {
  const std::uint32_t begin = scanner_.skip();
  if (scanner_.take("(")) return read_group(")", begin);
  if (scanner_.take(".")) return Expr::one_of(CharSet::any(), scanner_.range_from(begin));
  if (scanner_.take("[")) return read_class("]", false, begin);
  if (std::optional<Expr> text = accept_text()) return text;
  const std::string_view name = accept_rule_name();
  return name.empty() ? std::nullopt : std::optional(builder_.reference(name, scanner_.range_from(begin)));
}

std::optional<Expr> FordReader::accept_text() {
  const std::uint32_t begin = scanner_.skip();
  const Scanner::EscapeReader escape = [&](Scanner&) { return note_escape(); };
  const auto literal = accept_literal(dialect_.quotes, scanner_.peek() == '`' ? nullptr : escape);
  if (!literal) return std::nullopt;
  for (const char32_t written : automata::from_utf8(builder_.sources().text(literal->range))) {
    evidence_.highest_other = std::max(evidence_.highest_other, written);
  }
  const bool folded = accept_fold_suffix();
  std::u32string units = automata::from_utf8(literal->text);
  if (evidence_.spells_bytes) {
    units.clear();
    for (scanner_.seek(begin + 1); scanner_.offset() + 1 < literal->range.end || !bytes_left_.empty();) {
      units += bytes_left_.empty() && scanner_.take("\\") ? read_escape() : std::u32string(1, next_unit());
    }
    scanner_.seek(literal->range.end);
  }
  Expr text = Expr::text(automata::to_utf8(units), scanner_.range_from(begin));
  if (folded) fold_case(text);
  return text;
}

char32_t FordReader::next_unit() {
  if (!evidence_.spells_bytes) return scanner_.next();
  if (bytes_left_.empty()) automata::append_utf8(bytes_left_, scanner_.next());
  const auto byte = static_cast<unsigned char>(bytes_left_.front());
  bytes_left_.erase(0, 1);
  return byte;
}

bool FordReader::accept_fold_suffix() { return dialect_.fold_suffix && scanner_.take("i"); }

std::u32string FordReader::note_escape() {
  const bool octal = scanner_.peek() >= '1' && scanner_.peek() <= '3';
  std::u32string meaning = read_escape();
  for (const char32_t character : meaning) {
    if (!octal) evidence_.highest_other = std::max(evidence_.highest_other, character);
    if (octal && character >= 0x80) evidence_.high_octal = true;
  }
  return meaning;
}

std::u32string FordReader::read_escape() { return scanner_.take("e") ? U"\x1B" : Scanner::common_escape(scanner_); }

std::optional<char32_t> FordReader::take_hex(std::size_t fewest, std::size_t most) {
  const std::string_view digits = scanner_.rest().substr(0, most);
  std::uint32_t value = 0;
  const std::size_t length = std::from_chars(digits.begin(), digits.end(), value, 16).ptr - digits.begin();
  if (length < fewest || value > automata::kMaxCodePoint) return std::nullopt;
  scanner_.seek(scanner_.offset() + length);
  return value;
}

std::optional<CharSet> FordReader::accept_named_class() {
  const std::uint32_t begin = scanner_.offset();
  const bool negated = scanner_.take("\\P");
  if (!negated && !scanner_.take("\\p")) return std::nullopt;
  const bool braced = scanner_.take("{");
  const std::string_view name = scanner_.rest().substr(0, braced ? scanner_.rest().find_first_of("}]\n") : 1);
  scanner_.take(name);
  const std::optional<CharSet> set = !braced || scanner_.take("}") ? CharSet::unicode_property(name) : std::nullopt;
  if (!set) scanner_.fail(begin, "expected the name of a Unicode property, as in `\\p{Lu}`");
  return negated ? ~*set : *set;
}

Expr FordReader::read_class(std::string_view close, bool folded, std::uint32_t begin) {
  const auto member = [&]() -> std::optional<char32_t> {
    if (bytes_left_.empty() && (scanner_.at_end() || scanner_.peek() == '\n')) {
      scanner_.fail(begin, fmt::format("expected a closing `{}` before the end of the line", close));
    }
    const char32_t character = next_unit();
    evidence_.highest_other = std::max(evidence_.highest_other, character);
    if (character != '\\') return character;
    const std::u32string escaped = note_escape();
    return escaped.empty() ? std::nullopt : std::optional(escaped.front());
  };
  ClassMembers members{.negated = scanner_.take("^")};
  while (!bytes_left_.empty() || !scanner_.take(close)) {
    const std::uint32_t part = scanner_.offset();
    if (const std::optional<CharSet> named = bytes_left_.empty() ? accept_named_class() : std::nullopt) {
      members.set |= *named;
      members.has_named = true;
    } else if (const std::optional<char32_t> first = member()) {
      const bool is_range = bytes_left_.empty() && scanner_.peek(1) != ']' && scanner_.take("-");
      const char32_t last = is_range ? member().value_or(*first) : *first;
      // The bytes of a range such as `α-я` need not rise, and peg(1) then leaves that part out.
      if (last >= *first || !evidence_.spells_bytes) members.written |= character_range(*first, last, part).chars;
    }
  }
  members.set |= members.written;
  return finish_class(members, folded, begin);
}

Expr FordReader::finish_class(const ClassMembers& members, bool folded, std::uint32_t begin) {
  const CharSet set = accept_fold_suffix() || folded ? case_folded(members.set) : members.set;
  return Expr::one_of(members.negated ? ~set : set, scanner_.range_from(begin));
}

void fold_case(Expr& text) {
  for (Expr& character : text.children) character.chars = case_folded(character.chars);
}

void resolve_from_first_rule(GrammarBuilder& builder) {
  builder.resolve(reports::Level::Error);
  Grammar& grammar = builder.grammar();
  const auto first = std::ranges::find(grammar.rules, false, &Rule::lexical);
  if (first != grammar.rules.end()) grammar.entry_points.push_back(first - grammar.rules.begin());
}

}  // namespace ambilint
