#include "analyzer/readers/common/scanner.h"

#include <fmt/core.h>
#include <unicode/uchar.h>
#include <unicode/utf16.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "analyzer/source/source.h"
#include "automata/char_set.h"
#include "automata/utf8.h"

namespace ambilint {
namespace {

constexpr auto kNowhere = std::string_view::npos;
constexpr std::size_t kLongestQuotedName = 40;
/// Recovery may read the file about this many times over, so that a file full of mistakes still takes linear time.
constexpr std::uint64_t kRecoveryPasses = 8;
constexpr std::uint64_t kSpareRecoveryWork = 1 << 24;
constexpr std::uint64_t kWorkOfAnError = 1 << 12;

bool is_ascii(char byte) { return static_cast<unsigned char>(byte) < 0x80; }
bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
bool is_letter(char byte) { return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z'; }

/// Besides white space: zero-width spaces, and the byte-order marks of files that were joined.
bool is_wide_blank(char32_t character) {
  return u_isUWhiteSpace(static_cast<UChar32>(character)) != 0 || character == 0xFEFF || character == 0x200B;
}

/// The straight quote that a word processor replaced, or 0.
char straight_form(char32_t character) {
  if (character == U'“' || character == U'”' || character == U'„') return '"';
  return character == U'‘' || character == U'’' ? '\'' : '\0';
}

std::string describe(char32_t character) {
  const std::string text = automata::to_utf8({&character, 1});
  const auto code = static_cast<UChar32>(character);
  if (character == '\n') return "the end of the line";
  if (character == ' ' || character == '\t') return "a blank";
  if (character == '`') return "a backquote";
  if (character > ' ' && character < 0x7F) return fmt::format("`{}`", text);
  if (u_iscntrl(code) != 0 && character < 0xA0) return fmt::format("the control character U+{:04X}", code);
  if (straight_form(character) != '\0') return fmt::format("the curly quote `{}` (U+{:04X})", text, code);
  std::array<char, 128> name{};
  UErrorCode status = U_ZERO_ERROR;
  u_charName(code, U_EXTENDED_CHAR_NAME, name.data(), name.size() - 1, &status);
  for (char& letter : name) letter = static_cast<char>(u_tolower(letter));
  if (u_isgraph(code) == 0 || is_wide_blank(character)) return fmt::format("U+{:04X} ({})", code, name.data());
  return fmt::format("`{}` (U+{:04X}, {})", text, code, name.data());
}

/// Readers go back and pass over the same text again.
void remember(std::vector<SourceRange>& ranges, SourceRange range) {
  if (ranges.empty() || ranges.back().end < range.end) return ranges.push_back(range);
  const auto place = std::ranges::lower_bound(ranges, range.end, {}, &SourceRange::end);
  if (place->end != range.end) ranges.insert(place, range);
}

/// Takes from `fewest` to `most` digits, or none at all.
std::optional<char32_t> take_digits(Scanner& scanner, int base, std::size_t fewest, std::size_t most) {
  const std::string_view digits = scanner.rest().substr(0, most);
  std::uint32_t value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value, base);
  const auto length = static_cast<std::size_t>(end - digits.begin());
  if (error != std::errc() || length < fewest) return std::nullopt;
  scanner.seek(scanner.offset() + length);
  return value;
}

/// The end of the string of code that opens at `begin`; just past the quote if it is a lone one, as in Rust's `&'a`.
std::size_t end_of_code_string(std::string_view text, std::size_t begin) {
  const char quote = text[begin];
  for (std::size_t at = begin + 1; at < text.size() && (text[at] != '\n' || quote == '`'); ++at) {
    if (text[at] == quote) return at + 1;
    if (text[at] == '\\') ++at;
  }
  return begin + 1;
}

}  // namespace

Scanner::Scanner(const Sources& sources, FileId file, Syntax syntax)
    : sources_(sources), file_(file), syntax_(std::move(syntax)), text_(sources.file(file).text) {}

char32_t Scanner::next() {
  if (at_end()) fail(offset_, "the file ends too early");
  std::size_t end = offset_;
  const char32_t character = automata::next_utf8(text_, end);
  offset_ = end;
  return character;
}

bool Scanner::take(std::string_view expected) {
  if (at_end() || !rest().starts_with(expected)) return false;
  offset_ += expected.size();
  return true;
}

SourceRange Scanner::range_from(std::uint32_t begin) const {
  std::uint32_t end = offset_;
  const auto run = std::ranges::lower_bound(skipped_, end, {}, &SourceRange::end);
  if (run != skipped_.end() && run->end == end) end = run->begin;
  return {file_, begin, std::max(begin, end)};
}

std::uint32_t Scanner::skip() {
  const std::uint32_t begin = offset_;
  while (!at_end()) {
    const char byte = peek();
    if (byte == '\n' && syntax_.line_ends_matter) break;
    if (byte == ' ' || (byte >= '\t' && byte <= '\r')) {
      ++offset_;
    } else if (!skip_ignored() && !skip_comment()) {
      std::size_t end = offset_;
      if (is_ascii(byte) || !is_wide_blank(automata::next_utf8(text_, end))) break;
      offset_ = end;
    }
  }
  if (offset_ > begin) remember(skipped_, {file_, begin, offset_});
  return offset_;
}

bool Scanner::skip_ignored() {
  const auto stretch = std::ranges::lower_bound(syntax_.ignored, offset_, {}, &SourceRange::begin);
  if (stretch == syntax_.ignored.end() || stretch->begin != offset_) return false;
  offset_ = stretch->end;
  return true;
}

bool Scanner::skip_comment() {
  const std::uint32_t begin = offset_;
  for (const CommentSyntax& comment : syntax_.comments) {
    if (peek() != comment.open.front() || !take(comment.open)) continue;
    if (comment.close.empty()) offset_ = std::min(text_.find('\n', offset_), text_.size());
    for (std::uint32_t depth = comment.close.empty() ? 0 : 1; depth > 0;) {
      if (at_end()) fail_unclosed(begin, comment.open, comment.close);
      if (take(comment.close)) {
        --depth;
      } else if (comment.nests && take(comment.open)) {
        ++depth;
      } else {
        ++offset_;
      }
    }
    remember(comments_, {file_, begin, offset_});
    return true;
  }
  return false;
}

bool Scanner::done() { return skip() >= text_.size(); }

bool Scanner::looking_at(std::string_view expected) { return !done() && rest().starts_with(expected); }

bool Scanner::accept(std::string_view expected) {
  skip();
  return take(expected);
}

bool Scanner::accept_word(std::string_view word) {
  return looking_at(word) && name_character(offset_ + word.size(), false) == 0 && take(word);
}

void Scanner::expect(std::string_view expected) {
  if (!accept(expected)) fail_expected(fmt::format("`{}`", expected));
}

std::uint32_t Scanner::name_character(std::uint32_t at, bool first) const {
  if (at >= text_.size()) return 0;
  const char byte = text_[at];
  if (is_letter(byte)) return 1;
  if (is_digit(byte)) return first ? 0 : 1;
  if (is_ascii(byte)) return (!first || byte == '_') && syntax_.name_punctuation.find(byte) != kNowhere ? 1 : 0;
  std::size_t end = at;
  const auto character = static_cast<UChar32>(automata::next_utf8(text_, end));
  return u_hasBinaryProperty(character, first ? UCHAR_XID_START : UCHAR_XID_CONTINUE) != 0 ? end - at : 0;
}

std::string_view Scanner::accept_name() {
  const std::uint32_t begin = skip();
  while (const std::uint32_t length = name_character(offset_, offset_ == begin)) offset_ += length;
  return text_.substr(begin, offset_ - begin);
}

std::string_view Scanner::expect_name(std::string_view what) {
  const std::string_view name = accept_name();
  if (name.empty()) fail_expected(what);
  return name;
}

std::optional<std::uint32_t> Scanner::accept_count() {
  const std::uint32_t begin = skip();
  if (!is_digit(peek())) return std::nullopt;
  std::uint32_t count = 0;
  for (; is_digit(peek()); ++offset_) {
    count = (count * 10) + (peek() - '0');
    if (count > kMaxRepeatCount) refuse(begin, "this count is past the limit of 1,000,000 for a counted repeat");
  }
  return count;
}

char32_t Scanner::expect_code_point(int base) {
  const std::uint32_t begin = offset_;
  const std::optional<char32_t> value = take_digits(*this, base, 1, kNowhere);
  if (!value || *value > automata::kMaxCodePoint) {
    fail(begin, fmt::format("expected the number of a character, in base {} and at most U+10FFFF", base));
  }
  return *value;
}

void Scanner::skip_past(std::uint32_t begin, std::string_view close) {
  offset_ = std::min(text_.find(close, offset_), text_.size());
  if (!take(close)) fail_unclosed(begin, text_.substr(begin, 1), close);
}

std::optional<std::string> Scanner::accept_quoted(std::string_view quotes, const EscapeReader& escape) {
  if (done()) return std::nullopt;
  const std::uint32_t begin = offset_;
  const char32_t open = next();
  const bool curly = open >= 0x80;
  const char quote = curly ? straight_form(open) : static_cast<char>(open);
  if (quotes.find(quote) == kNowhere) {
    offset_ = begin;
    return std::nullopt;
  }
  std::string value;
  std::string hint = curly ? "; it opens with " + describe(open) : "";
  while (!at_end() && peek() != '\n') {
    const char32_t character = next();
    if (curly ? straight_form(character) == quote : character == open) return value;
    if (straight_form(character) == quote) hint = "; it holds " + describe(character);
    if (character == '\\' && escape) {
      value += automata::to_utf8(escape(*this));
    } else {
      automata::append_utf8(value, character);
    }
  }
  fail(begin, fmt::format("expected a closing {} before the end of the line{}", quote, hint));
}

std::u32string Scanner::common_escape(Scanner& scanner) {
  constexpr std::u32string_view kLetters = U"abfnrtv";
  constexpr std::u32string_view kMeanings = U"\a\b\f\n\r\t\v";
  const std::uint32_t backslash = scanner.offset() - 1;
  if (const auto octal = take_digits(scanner, 8, 1, 3)) return {*octal};
  const char32_t letter = scanner.next();
  if (const std::size_t known = kLetters.find(letter); known != kNowhere) return {kMeanings[known]};
  if (letter != 'x' && letter != 'u' && letter != 'U') return {letter};

  const bool braced = scanner.take("{");
  const std::size_t width = letter == 'x' ? 2 : letter == 'u' ? 4 : 8;
  const auto value = take_digits(scanner, 16, braced || letter == 'x' ? 1 : width, braced ? 8 : width);
  if (!value || (braced && !scanner.take("}"))) scanner.fail(backslash, "expected hexadecimal digits in this escape");
  if (*value > automata::kMaxCodePoint) scanner.fail(backslash, "this escape is past the last character, U+10FFFF");
  const std::uint32_t after = scanner.offset();
  if (U16_IS_LEAD(*value) && scanner.take("\\u")) {
    const auto trail = take_digits(scanner, 16, 4, 4);
    if (trail && U16_IS_TRAIL(*trail)) return {static_cast<char32_t>(U16_GET_SUPPLEMENTARY(*value, *trail))};
    scanner.seek(after);
  }
  return {*value};
}

void Scanner::skip_code(char open, char close) {
  const std::uint32_t begin = offset_++;
  const auto move_to = [&](std::size_t offset) { offset_ = std::min(offset, text_.size()); };
  for (std::uint32_t depth = 1; depth > 0;) {
    if (at_end()) fail_unclosed(begin, {&open, 1}, {&close, 1});
    const char byte = peek();
    if (byte == '"' || byte == '\'' || byte == '`') {
      move_to(end_of_code_string(text_, offset_));
    } else if (take("//")) {
      move_to(text_.find('\n', offset_));
    } else if (take("/*")) {
      move_to(text_.find("*/", offset_));
      take("*/");
    } else {
      if (byte == close) --depth;
      if (byte == open && open != close) ++depth;
      move_to(offset_ + (byte == '\\' && peek(1) != open && peek(1) != close ? 2 : 1));
    }
  }
}

void Scanner::fail_expected(std::string_view what) {
  const std::uint32_t begin = skip();
  std::string found = "the end of the file";
  if (!at_end()) {
    const std::string_view name = accept_name();
    found = name.empty() ? describe(next()) : name.size() > kLongestQuotedName ? "a name" : fmt::format("`{}`", name);
  }
  const SourceRange range = at_end() && offset_ == begin ? SourceRange{file_, range_from(0).end, range_from(0).end}
                                                         : SourceRange{file_, begin, offset_};
  offset_ = begin;
  throw SyntaxError{range, fmt::format("expected {}, found {}", what, found)};
}

void Scanner::fail(std::uint32_t begin, std::string message) const {
  throw SyntaxError{range_from(begin), std::move(message)};
}

void Scanner::fail_unclosed(std::uint32_t begin, std::string_view open, std::string_view close) {
  throw SyntaxError{{file_, begin, static_cast<std::uint32_t>(begin + open.size())},
                    fmt::format("expected `{}` to close this `{}`, found the end of the file", close, open)};
}

void Scanner::refuse(std::uint32_t begin, std::string_view excess) const {
  const reports::Location place = sources_.locate({file_, begin, begin});
  throw JobError(fmt::format("{}:{}:{}: {}", place.path, place.line, place.column, excess));
}

void Scanner::recover(std::uint32_t after, const std::function<bool()>& starts_rule) {
  std::uint32_t tried = std::min<std::size_t>(after, text_.size());
  after = tried;
  recovery_work_ += kWorkOfAnError;
  for (bool found = false; !found;) {
    recovery_work_ += std::max(offset_, tried) - tried;
    const std::size_t line_end = text_.find('\n', tried);
    if (line_end == kNowhere || recovery_work_ > (kRecoveryPasses * text_.size()) + kSpareRecoveryWork) {
      tried = text_.size();
      break;
    }
    offset_ = tried = line_end + 1;
    try {
      tried = skip();
      found = !at_end() && peek() != '\n' && starts_rule();
    } catch (const SyntaxError&) {
      recovery_work_ += kWorkOfAnError;
    }
  }
  offset_ = tried;
  unread_bytes_ += tried - after;
}

std::vector<SourceRange> Scanner::comments() const { return comments_; }

Scanner::Nested::Nested(Scanner& scanner) : scanner_(scanner), deepest_outside_(scanner.deepest_) {
  scanner_.deepest_ = scanner_.depth_;
  deepen();
}

Scanner::Nested::~Nested() {
  scanner_.depth_ -= levels_;
  scanner_.deepest_ = std::max(scanner_.deepest_, deepest_outside_);
}

void Scanner::Nested::deepen() {
  // The outermost expression of a rule takes a level, but is nested in nothing.
  if (scanner_.deepest_ > kMaxNesting) {
    scanner_.refuse(scanner_.offset_, "this expression is past the limit of 1,000 levels of nesting");
  }
  ++scanner_.depth_;
  ++scanner_.deepest_;
  ++levels_;
}

}  // namespace ambilint
