#include "analyzer/readers/common/regex_pattern.h"

#include <fmt/format.h>

#include <cctype>
#include <optional>
#include <string>

#include "analyzer/readers/common/scanner.h"
#include "analyzer/source/source.h"
#include "automata/utf8.h"

namespace ambilint {
namespace {

using automata::CharSet;

constexpr auto kAbsent = std::string_view::npos;

struct Flags {
  bool ignore_case = false;
  bool dot_matches_all = false;
  bool multiline = false;
  bool verbose = false;
  bool unicode = false;

  void set(char letter, bool on) {
    if (letter == 'i') ignore_case = on;
    if (letter == 's') dot_matches_all = on;
    if (letter == 'm') multiline = on;
    if (letter == 'x') verbose = on;
    if (letter == 'u') unicode = on;
    if (letter == 'a') unicode = !on;
  }
};

struct Bounds {
  std::uint32_t min = 0;
  std::uint32_t max = kUnbounded;
};

class PatternReader {
 public:
  PatternReader(std::string_view pattern, std::string_view flags, SourceRange range) : text_(pattern), range_(range) {
    for (const char letter : flags) flags_.set(letter, true);
  }

  Expr read() {
    Expr result = alternatives();
    if (!at_end()) fail("a `)` that closes nothing");
    return result;
  }

 private:
  [[nodiscard]] bool at_end() const { return at_ >= text_.size(); }
  [[nodiscard]] char peek() const { return at_end() ? '\0' : text_[at_]; }
  bool take(std::string_view expected) {
    if (!text_.substr(at_).starts_with(expected)) return false;
    at_ += expected.size();
    return true;
  }
  [[noreturn]] void fail(std::string_view what) const {
    throw SyntaxError{range_, fmt::format("this regular expression has {}", what)};
  }
  std::string_view take_through(char close) {
    const std::size_t end = text_.find(close, at_);
    if (end == kAbsent) fail(fmt::format("a missing `{}`", close));
    const std::string_view inside = text_.substr(at_, end - at_);
    at_ = end + 1;
    return inside;
  }
  /// At most `digits` digits in `base`; the value stops growing once it is past every limit.
  std::optional<std::uint32_t> number(std::uint32_t base, std::size_t digits = kAbsent) {
    std::optional<std::uint32_t> value;
    for (; digits > 0; --digits, ++at_) {
      const std::size_t digit = std::string_view("0123456789abcdef", base).find(std::tolower(peek() & 0xFF));
      if (digit == kAbsent) break;
      value = std::min<std::uint32_t>(value.value_or(0) * base + digit, 1U << 24);
    }
    return value;
  }

  template <class... Parts>
  static std::vector<Expr> list(Parts... parts) {
    std::vector<Expr> all;
    (all.push_back(std::move(parts)), ...);
    return all;
  }
  [[nodiscard]] Expr chars(CharSet set) const { return Expr::one_of(std::move(set), range_); }
  [[nodiscard]] Expr ahead(bool wanted, Expr child) const {
    return Expr::predicate(wanted ? ExprKind::And : ExprKind::Not, std::move(child), range_);
  }
  [[nodiscard]] Expr behind(bool wanted, Expr child) const {
    return {.kind = ExprKind::Opaque, .range = range_, .children = list(ahead(wanted, std::move(child)))};
  }
  [[nodiscard]] Expr opaque() const { return {.kind = ExprKind::Opaque, .range = range_}; }
  [[nodiscard]] Expr start_of_input() const { return {.kind = ExprKind::StartOfInput, .range = range_}; }
  [[nodiscard]] Expr end_of_input() const { return ahead(false, chars(CharSet::any())); }
  [[nodiscard]] CharSet folded(const CharSet& set) const { return flags_.ignore_case ? set.with_case_folded() : set; }

  void skip_comments() {
    while (true) {
      if (take("(?#")) {
        take_through(')');
      } else if (flags_.verbose && peek() == '#') {
        at_ = std::min(text_.find('\n', at_), text_.size());
      } else if (flags_.verbose && std::string_view(" \t\n\r\f\v").find(peek()) != kAbsent) {
        ++at_;
      } else {
        return;
      }
    }
  }

  Expr alternatives() {
    std::vector<Expr> options;
    do {
      std::vector<Expr> parts;
      for (skip_comments(); !at_end() && peek() != '|' && peek() != ')'; skip_comments()) parts.push_back(repeated());
      options.push_back(Expr::sequence(std::move(parts), range_));
    } while (take("|"));
    return Expr::choice(std::move(options), range_);
  }

  /// A `{` that opens no count is an ordinary character.
  std::optional<Bounds> quantifier() {
    if (take("*")) return Bounds{0, kUnbounded};
    if (take("+")) return Bounds{1, kUnbounded};
    if (take("?")) return Bounds{0, 1};
    const std::size_t begin = at_;
    if (take("{")) {
      const auto min = number(10);
      const auto max = take(",") ? number(10) : min;
      if ((min || max) && take("}")) {
        if (std::max(min, max) > kMaxRepeatCount) {
          throw JobError(fmt::format("a counted repeat is past the limit of {}", kMaxRepeatCount));
        }
        if (max && min > max) fail("a count whose lower bound is above its upper one");
        return Bounds{min.value_or(0), max.value_or(kUnbounded)};
      }
    }
    at_ = begin;
    return std::nullopt;
  }

  Expr repeated() {
    if (quantifier()) fail("a repeat with nothing before it");
    Expr item = atom();
    skip_comments();
    const auto bounds = quantifier();
    if (!bounds) return item;
    Expr result = Expr::repeat(std::move(item), bounds->min, bounds->max, range_);
    result.lazy = take("?");
    const bool possessive = !result.lazy && take("+");
    if (possessive && bounds->max == kUnbounded && result.children[0].kind == ExprKind::Chars) {
      Expr no_more = ahead(false, result.children[0]);
      return Expr::sequence(list(std::move(result), std::move(no_more)), range_);
    }
    return result;
  }

  Expr atom() {
    if (take("(")) return group();
    if (take("[")) return chars(bracketed_class());
    if (take(".")) return chars(flags_.dot_matches_all ? CharSet::any() : ~CharSet::of('\n'));
    if (take("^")) return flags_.multiline ? behind(false, chars(~CharSet::of('\n'))) : start_of_input();
    if (take("$")) {
      if (flags_.multiline) return ahead(false, chars(~CharSet::of('\n')));
      return ahead(true,
                   Expr::sequence(list(Expr::repeat(chars(CharSet::of('\n')), 0, 1, range_), end_of_input()), range_));
    }
    if (take("\\")) return escape();
    return chars(folded(CharSet::of(automata::next_utf8(text_, at_))));
  }

  Expr group() {
    if (++depth_ > kMaxNesting) {
      throw JobError(fmt::format("a regular expression is past the limit of {} levels of nesting", kMaxNesting));
    }
    const Flags outer = flags_;
    const auto inside = [&] {
      Expr body = alternatives();
      if (!take(")")) fail("a missing `)`");
      flags_ = outer;
      return body;
    };
    const auto whole = [&]() -> Expr {
      if (!take("?") || take(">") || take("|")) return inside();
      if (take("=")) return ahead(true, inside());
      if (take("!")) return ahead(false, inside());
      if (take("<=")) return behind(true, inside());
      if (take("<!")) return behind(false, inside());
      if (take("P<") || take("<") || take("'")) {
        take_through(text_[at_ - 1] == '<' ? '>' : '\'');
        return inside();
      }
      if (take("P=") || take("P>") || take("&") || take("R") || number(10)) {
        take_through(')');
        return opaque();
      }
      if (take("(")) {  // a condition on an earlier group
        take_through(')');
        inside();
        return opaque();
      }
      for (bool on = true; std::string_view("aiLmsux-").find(peek()) != kAbsent; ++at_) {
        on = on && peek() != '-';
        flags_.set(peek(), on);
      }
      if (take(")")) return Expr::sequence({}, range_);  // the flags hold for the rest of the enclosing group
      if (!take(":")) fail("an unknown kind of `(?` group");
      return inside();
    };
    Expr result = whole();
    --depth_;
    return result;
  }

  Expr word_boundary(bool wanted) {
    const Expr word = chars(shorthand('w'));
    const auto side = [&](bool before) {
      return Expr::sequence(list(behind(before, word), ahead(before != wanted, word)), range_);
    };
    return Expr::choice(list(side(true), side(false)), range_);
  }

  Expr escape() {
    if (take("b")) return word_boundary(true);
    if (take("B")) return word_boundary(false);
    if (take("A")) return start_of_input();
    if (take("Z") || take("z")) return end_of_input();
    if (take("Q")) {
      const std::size_t end = std::min(text_.find("\\E", at_), text_.size());
      std::vector<Expr> quoted;
      while (at_ < end) quoted.push_back(chars(folded(CharSet::of(automata::next_utf8(text_, at_)))));
      take("\\E");
      return Expr::sequence(std::move(quoted), range_);
    }
    if (take("k<") || take("k{") || take("g{")) {
      take_through(text_[at_ - 1] == '<' ? '>' : '}');
      return opaque();
    }
    const bool octal = text_.size() - at_ >= 3 && text_.substr(at_, 3).find_first_not_of("01234567") == kAbsent;
    if (!octal && peek() != '0' && number(10, 2)) return opaque();
    if (auto named = class_escape()) return chars(std::move(*named));
    return chars(folded(CharSet::of(character_escape())));
  }

  [[nodiscard]] CharSet shorthand(char letter) const {
    if (letter == 'h') return *CharSet::posix_class("blank");
    if (!flags_.unicode) return *CharSet::posix_class(letter == 'd' ? "digit" : letter == 'w' ? "word" : "space");
    if (letter == 'd') {
      static const CharSet digits = *CharSet::unicode_property("Nd");
      return digits;
    }
    if (letter == 'w') {
      static const CharSet word = *CharSet::unicode_property("L") | *CharSet::unicode_property("N") | CharSet::of('_');
      return word;
    }
    static const CharSet spaces =
        *CharSet::unicode_property("Z") | CharSet::range('\t', '\r') | CharSet::range(0x1C, 0x1F) | CharSet::of(0x85);
    return spaces;
  }

  /// `\d`, `\p{Lu}` and the like, the cursor being past the backslash.
  std::optional<CharSet> class_escape() {
    const char letter = static_cast<char>(std::tolower(peek() & 0xFF));
    if (std::string_view("dwshp").find(letter) == kAbsent) return std::nullopt;
    bool negated = text_[at_++] != letter;
    if (letter != 'p') return negated ? ~shorthand(letter) : shorthand(letter);
    if (at_end()) fail("a `\\p` without a property");
    std::string_view name = take("{") ? take_through('}') : text_.substr(at_++, 1);
    if (name.starts_with('^')) {
      name.remove_prefix(1);
      negated = !negated;
    }
    const auto set = CharSet::unicode_property(name);
    if (!set) fail(fmt::format("an unknown Unicode property, `{}`", name));
    return negated ? ~*set : *set;
  }

  char32_t character_escape() {
    if (at_end()) fail("a backslash at its end");
    if (const std::size_t control = std::string_view("abefnrtv").find(peek()); control != kAbsent) {
      ++at_;
      return "\a\b\x1B\f\n\r\t\v"[control];
    }
    if (const auto octal = number(8, 3)) return *octal;
    const std::size_t kind = std::string_view("xuU").find(peek());
    if (kind == kAbsent) return automata::next_utf8(text_, at_);
    ++at_;
    const bool braced = take("{");
    const auto value = number(16, braced ? kAbsent : std::size_t{2} << kind);
    if (!value || *value > automata::kMaxCodePoint || (braced && !take("}"))) fail("a malformed character code");
    return *value;
  }

  std::optional<CharSet> named_member() {
    const std::size_t begin = at_;
    if (take("\\")) {
      if (auto set = class_escape()) return set;
    } else if (take("[:")) {
      const bool negated = take("^");
      const std::size_t name = at_;
      while (peek() >= 'a' && peek() <= 'z') ++at_;
      const auto set = CharSet::posix_class(text_.substr(name, at_ - name));
      if (take(":]")) {
        if (!set) fail(fmt::format("an unknown class, `{}`", text_.substr(begin, at_ - begin)));
        return negated ? ~*set : *set;
      }
    }
    at_ = begin;
    return std::nullopt;
  }

  CharSet bracketed_class() {
    const bool negated = take("^");
    const auto member = [&] {
      if (at_end()) fail("a missing `]`");
      return take("\\") ? character_escape() : automata::next_utf8(text_, at_);
    };
    CharSet named;
    CharSet listed;
    do {
      if (const auto set = named_member()) {
        named |= *set;
        continue;
      }
      const char32_t first = member();
      char32_t last = first;
      if (!text_.substr(at_).starts_with("-]") && take("-")) {
        if (const auto set = named_member()) {
          named |= *set | CharSet::of('-');
        } else if (last = member(); last < first) {
          fail("a range that runs backwards");
        }
      }
      listed |= CharSet::range(first, last);
    } while (!take("]"));
    const CharSet all = folded(listed) | (flags_.ignore_case ? named.with_ascii_case_folded() : named);
    return negated ? ~all : all;
  }

  std::string_view text_;
  SourceRange range_;
  Flags flags_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace

Expr read_regex_pattern(std::string_view pattern, std::string_view flags, SourceRange range) {
  return PatternReader(pattern, flags, range).read();
}

}  // namespace ambilint
