#include "analyzer/readers/bnf/body_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "analyzer/readers/common/regex_pattern.h"
#include "analyzer/readers/specification/specification.h"
#include "automata/utf8.h"

namespace ambilint::bnf {
namespace {

using Alternative = StatementReader::Alternative;
using Kind = Mark::Kind;

constexpr std::size_t kMostDigitsOfACount = 6;

bool is_dots(const Mark& mark) { return mark.is("...") || mark.is("..") || mark.is("…"); }

bool is_count(const Mark& mark) {
  return mark.kind == Kind::Word && mark.text.size() <= kMostDigitsOfACount &&
         mark.text.find_first_not_of("0123456789") == std::string::npos;
}

std::optional<char32_t> one_character(const Expr& expr) {
  if (!expr.literal || expr.children.size() != 1) return std::nullopt;
  return expr.children[0].chars.ranges().front().first;
}

/// With the W3C's `#x20` as an escape of the usual kind.
std::string with_usual_escapes(std::string_view pattern) {
  std::string text;
  for (std::size_t at = 0; at < pattern.size();) {
    const std::size_t end = pattern.substr(at).starts_with("#x")
                                ? std::min(pattern.find_first_not_of("0123456789abcdefABCDEF", at + 2), pattern.size())
                                : at;
    text += end > at + 2 ? fmt::format("\\x{{{}}}", pattern.substr(at + 2, end - at - 2)) : std::string(1, pattern[at]);
    at = end > at + 2 ? end : at + 1;
  }
  return text;
}

class BodyReader {
 public:
  BodyReader(std::span<const Mark> rule, Dialect& dialect, GrammarBuilder& builder)
      : marks_(rule), dialect_(dialect), builder_(builder), is_bare_(dialect.file.bare_terminals) {}

  Body read() && {
    const bool may_end = dialect_.file.ends_rules && marks_.size() > (is_bare_ ? 2 : 1);
    if (may_end && (marks_.back().is(";") || (!is_bare_ && marks_.back().is(".")))) {
      dialect_.used.insert(fmt::format("`{}` ends a rule", marks_.back().text));
      marks_ = marks_.first(marks_.size() - 1);
    }
    if (is_bare_ && is_one_bare_terminal(marks_.subspan(1))) {
      at_ = marks_.size();
      return {{{Expr::text(builder_.sources().text(range_from(1)), range_from(1)), range_from(1)}}};
    }
    // A bar may stand before the first alternative too, if that is on a line of its own.
    if (looking_at("|") && line_of(1) > line_of(0) && marks_.size() > 2) {
      uses("a `|` that opens a rule's second line stands before its first alternative, and after no empty one");
      ++at_;
    }
    body_.alternatives = read_alternatives();
    if (at_ < marks_.size()) fail("a name, a string, a bracket, `|` or the next rule");
    return std::move(body_);
  }

 private:
  [[nodiscard]] std::uint32_t line_of(std::size_t at) const { return builder_.sources().locate(marks_[at].range).line; }
  [[nodiscard]] bool looking_at(std::string_view sign, std::size_t ahead = 0) const {
    return at_ + ahead < marks_.size() && marks_[at_ + ahead].is(sign);
  }
  [[nodiscard]] SourceRange range_from(std::size_t first) const {
    const SourceRange last = marks_[at_ - 1].range;
    return {last.file, first < at_ ? marks_[first].range.begin : last.end, last.end};
  }

  [[noreturn]] void fail(std::string_view expected) const {
    const SourceRange range = marks_[std::min(at_, marks_.size() - 1)].range;
    throw SyntaxError{range, fmt::format("expected {}, found {}", expected,
                                         at_ < marks_.size() ? fmt::format("`{}`", builder_.sources().text(range))
                                                             : "the end of the rule")};
  }

  bool accept(std::string_view sign) { return looking_at(sign) && (++at_, true); }
  bool accept_operator(std::string_view sign) {
    if (!looking_at(sign) || !dialect_.meanings.is_operator(marks_[at_])) return false;
    note_doubt();
    ++at_;
    return true;
  }
  void note_doubt() {
    if (dialect_.meanings.is_in_doubt(marks_[at_])) body_.doubts.push_back(marks_[at_]);
  }
  void uses(std::string meaning) { dialect_.used.insert(std::move(meaning)); }

  std::vector<Alternative> read_alternatives() {
    if (++depth_ > kMaxNesting) throw JobError(fmt::format("{} is past the limit of 1,000 levels of nesting", path()));
    std::vector<Alternative> alternatives;
    do {
      const std::size_t first = at_;
      std::vector<Expr> terms;
      while (std::optional<Expr> term = accept_term()) terms.push_back(std::move(*term));
      alternatives.push_back({Expr::sequence(std::move(terms), range_from(first)), range_from(first)});
    } while (accept("|"));
    --depth_;
    fill_in_dots(alternatives);
    return alternatives;
  }

  [[nodiscard]] const std::string& path() const { return builder_.sources().file(marks_[0].range.file).path; }

  /// `"a" | ... | "z"`
  void fill_in_dots(std::vector<Alternative>& alternatives) {
    for (std::size_t at = 1; at + 1 < alternatives.size(); ++at) {
      const std::optional<char32_t> low = one_character(alternatives[at - 1].body);
      const std::optional<char32_t> high = one_character(alternatives[at + 1].body);
      const std::string_view text = builder_.sources().text(alternatives[at].range);
      if (!low || !high || *low + 1 >= *high || (text != "..." && text != ".." && text != "…")) continue;
      alternatives[at].body = Expr::one_of(automata::CharSet::range(*low + 1, *high - 1), alternatives[at].range);
      uses("dots between two characters stand for those between them");
    }
  }

  Expr read_enclosed(std::string_view close) {
    const std::size_t first = at_;
    std::vector<Expr> bodies;
    for (Alternative& alternative : read_alternatives()) bodies.push_back(std::move(alternative.body));
    Expr inner = Expr::choice(std::move(bodies), range_from(first));
    if (!accept(close)) fail(fmt::format("`{}`", close));
    return inner;
  }

  std::optional<Expr> accept_term() {
    if (!is_bare_ && at_ > 1 && accept(",")) uses("`,` joins the parts of a sequence");
    const std::size_t first = at_;
    std::optional<Expr> term = accept_repeated();
    if (!term || is_bare_ || !accept("-")) return term;
    std::optional<Expr> removed = accept_repeated();
    if (!removed) fail("what is to be left out");
    uses("`a - b` is `a` without `b`");
    return Expr::difference(std::move(*term), std::move(*removed), range_from(first));
  }

  struct Count {
    std::uint32_t min;
    std::uint32_t max;
  };

  std::optional<Expr> accept_repeated() {
    const std::size_t first = at_;
    std::optional<Expr> factor;
    std::optional<Count> count;
    if (accept_operator("(")) {
      factor = read_enclosed(")");
    } else if (accept_operator("[")) {
      factor = read_enclosed("]");
      count = {0, 1};
      uses("`[ ]` is optional");
    } else if (accept_operator("{")) {
      factor = read_enclosed("}");
      if (!dialect_.meanings.braces_only_group) count = {0, kUnbounded};
      uses(count ? "`{ }` repeats, none or more times" : "`{ }` groups");
    } else {
      factor = accept_atom();
      if (!factor) return std::nullopt;
    }
    // A suffix after such brackets says the count anew: `{x}+`, `[x]*`.
    if (const std::optional<Count> suffix = accept_suffix(marks_[first].is("["))) count = suffix;
    for (std::uint32_t levels = depth_; count; count = accept_suffix(false)) {
      if (++levels > kMaxNesting)
        throw JobError(fmt::format("{} is past the limit of 1,000 levels of nesting", path()));
      factor = Expr::repeat(std::move(*factor), count->min, count->max, range_from(first));
    }
    return factor;
  }

  std::optional<Count> accept_suffix(bool is_optional) {
    for (const auto& [sign, count] :
         {std::pair<std::string_view, Count>{"?", {0, 1}}, {"*", {0, kUnbounded}}, {"+", {1, kUnbounded}}}) {
      if (!accept_operator(sign)) continue;
      uses("`?`, `*` and `+` repeat what stands before them");
      return count;
    }
    const bool repeats = dialect_.meanings.braces_only_group || (looking_at("...") && marks_[at_].adjoins);
    if (repeats && accept("...")) {
      uses("`...` repeats what stands before it, once or more");
      return Count{is_optional ? 0U : 1U, kUnbounded};
    }
    if (is_bare_ || !looking_at("{") || at_ + 2 >= marks_.size() || !is_count(marks_[at_ + 1])) return std::nullopt;
    ++at_;
    Count count{};
    count.min = count.max = std::stoul(marks_[at_++].text);
    if (accept(","))
      count.max = at_ < marks_.size() && is_count(marks_[at_]) ? std::stoul(marks_[at_++].text) : kUnbounded;
    if (count.max < count.min || !accept("}")) fail("a count such as `{2}` or `{1,3}`");
    uses("`{2}` and `{1,3}` are counts");
    return count;
  }

  std::optional<Expr> accept_atom() {
    if (at_ == marks_.size() || looking_at("|")) return std::nullopt;
    const Mark& mark = marks_[at_];
    if (mark.kind == Kind::Sign && !is_dots(mark)) {
      const bool closes = mark.is(")") || mark.is("]") || mark.is("}");
      if (!is_bare_ || (closes && dialect_.meanings.is_operator(mark))) return std::nullopt;
      // With nothing before it to repeat, a suffix is a terminal for certain.
      if (!mark.is("?") && !mark.is("*") && !mark.is("+")) note_doubt();
    }
    ++at_;
    if (mark.kind == Kind::Prose || (is_dots(mark) && !(is_bare_ && mark.is("..")))) return prose(mark.range);
    if (mark.kind == Kind::Pattern) {
      uses(!builder_.sources().text(mark.range).starts_with('/') ? "`[a-z]` is a class of characters"
                                                                 : "`/…/` is a regular expression");
      return read_regex_pattern(with_usual_escapes(mark.text), "", mark.range);
    }
    const bool is_alone = (at_ == 2 || marks_[at_ - 2].is("|")) && (at_ == marks_.size() || looking_at("|"));
    const bool is_defined = dialect_.rule_names.contains(mark.text);
    const bool may_be_empty = mark.kind == Kind::String ? mark.text == "ε" || mark.text == "λ" : !is_defined;
    if (is_alone && may_be_empty && means_empty(mark.text)) {
      uses(fmt::format("`{}` is the empty string", builder_.sources().text(mark.range)));
      return Expr::sequence({}, mark.range);
    }
    if (mark.kind == Kind::Angled || (mark.kind == Kind::Word && !is_bare_ && (is_defined || !is_count(mark))))
      return builder_.reference(mark.text, mark.range);
    return with_range(mark.text.empty() ? Expr::sequence({}, mark.range) : Expr::text(mark.text, mark.range));
  }

  Expr with_range(Expr literal) {
    const std::optional<char32_t> low = one_character(literal);
    if (!low || at_ + 1 >= marks_.size() || marks_[at_ + 1].kind != marks_[at_ - 1].kind) return literal;
    const std::u32string high = automata::from_utf8(marks_[at_ + 1].text);
    const bool joins = is_dots(marks_[at_]) || (!is_bare_ && looking_at("-"));
    if (!joins || high.size() != 1 || high[0] <= *low || marks_[at_ + 1].kind == Kind::Sign) return literal;
    at_ += 2;
    uses(fmt::format("`{}` between two characters is a range", marks_[at_ - 2].text));
    return Expr::one_of(automata::CharSet::range(*low, high[0]), range_from(at_ - 3));
  }

  std::span<const Mark> marks_;
  Dialect& dialect_;
  GrammarBuilder& builder_;
  bool is_bare_;
  std::size_t at_ = 1;
  std::uint32_t depth_ = 0;
  Body body_;
};

}  // namespace

Body read_body(std::span<const Mark> rule, Dialect& dialect, GrammarBuilder& builder) {
  return BodyReader(rule, dialect, builder).read();
}

}  // namespace ambilint::bnf
