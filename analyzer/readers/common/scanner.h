// The cursor that every hand-written reader moves through its file.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/source/source.h"

namespace ambilint {

/// Thrown by a reader at a mistake, and caught where it can go on with the next rule.
struct SyntaxError {
  SourceRange range;
  std::string message;
  std::string help;  ///< the right form, if it can be guessed
};

struct CommentSyntax {
  std::string_view open;
  std::string_view close;  ///< empty if it runs to the end of the line
  bool nests = false;
};

/// Works on bytes of UTF-8. Only the functions that say so pass over blanks and comments.
class Scanner {
 public:
  struct Syntax {
    std::vector<CommentSyntax> comments;
    std::string_view name_punctuation = "_";  ///< allowed in names besides letters and digits; only `_` may start one
    bool line_ends_matter = false;            ///< then they are not blanks
    std::vector<SourceRange> ignored;         ///< passed over like blanks, in order; none starts with a blank
  };

  Scanner(const Sources& sources, FileId file, Syntax syntax);

  [[nodiscard]] std::uint32_t offset() const { return offset_; }
  void seek(std::uint32_t offset) { offset_ = offset; }
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] std::string_view rest() const { return text_.substr(offset_); }
  [[nodiscard]] bool at_end() const { return offset_ >= text_.size(); }
  /// The byte `ahead` of the cursor, or 0 past the end.
  [[nodiscard]] char peek(std::uint32_t ahead = 0) const {
    return offset_ + ahead < text_.size() ? text_[offset_ + ahead] : '\0';
  }
  /// The next code point; fails at the end.
  char32_t next();
  /// Takes `expected` if it stands right at the cursor.
  bool take(std::string_view expected);
  /// From `begin` to the cursor, less the blanks and comments that were passed over last.
  [[nodiscard]] SourceRange range_from(std::uint32_t begin) const;

  /// Passes over blanks (a no-break space is one) and comments, and returns the new offset.
  std::uint32_t skip();
  /// These skip first.
  [[nodiscard]] bool done();
  [[nodiscard]] bool looking_at(std::string_view expected);
  bool accept(std::string_view expected);
  /// As `accept`, unless more of a name follows.
  bool accept_word(std::string_view word);
  void expect(std::string_view expected);
  /// Empty if none stands here. Letters beyond ASCII count.
  std::string_view accept_name();
  std::string_view expect_name(std::string_view what);
  /// A decimal number. Throws `JobError` past `kMaxRepeatCount`.
  std::optional<std::uint32_t> accept_count();

  /// Digits right at the cursor, as the number of a character.
  char32_t expect_code_point(int base);
  /// Moves past the next `close`, whatever stands before it. What it closes is the one byte at `begin`.
  void skip_past(std::uint32_t begin, std::string_view close);

  /// Reads one escape, the cursor being just past its backslash.
  using EscapeReader = std::function<std::u32string(Scanner&)>;
  /// Skips, then reads a one-line string opened by one of `quotes`, or by its curly form. Without `escape`, a backslash
  /// is an ordinary character.
  std::optional<std::string> accept_quoted(std::string_view quotes, const EscapeReader& escape = {});
  /// The escapes of C and JavaScript: `\n`, octal, `\x41`, `\u0041`, `\u{41}`, `\U00000041`; any other is itself.
  static std::u32string common_escape(Scanner& scanner);
  /// Passes over bracketed code of a C-like language, with its strings and comments. The cursor is on `open`.
  void skip_code(char open = '{', char close = '}');

  /// "expected <what>, found <the next thing>", which is named if it is invisible or a look-alike.
  [[noreturn]] void fail_expected(std::string_view what);
  [[noreturn]] void fail(std::uint32_t begin, std::string message) const;
  /// After an error: moves to the next line, past `after`, at whose first word `starts_rule` holds, or to the end.
  /// `starts_rule` may move the cursor or throw a `SyntaxError`.
  void recover(std::uint32_t after, const std::function<bool()>& starts_rule);

  /// How many bytes `recover` has given up.
  [[nodiscard]] std::uint32_t unread_bytes() const { return unread_bytes_; }

  /// Every comment passed over, in order, once each.
  [[nodiscard]] std::vector<SourceRange> comments() const;

  /// Held for each level of an expression being read. Throws `JobError` past `kMaxNesting`.
  class Nested {
   public:
    explicit Nested(Scanner& scanner);
    Nested(const Nested&) = delete;
    Nested& operator=(const Nested&) = delete;
    ~Nested();
    /// One more level, for an operator that wraps what was just read.
    void deepen();

   private:
    Scanner& scanner_;
    std::uint32_t deepest_outside_;
    std::uint32_t levels_ = 0;
  };

 private:
  bool skip_comment();
  bool skip_ignored();
  /// The length in bytes of the character at `at` if a name may have it there, else 0.
  [[nodiscard]] std::uint32_t name_character(std::uint32_t at, bool first) const;
  [[noreturn]] void fail_unclosed(std::uint32_t begin, std::string_view open, std::string_view close);
  [[noreturn]] void refuse(std::uint32_t begin, std::string_view excess) const;

  const Sources& sources_;
  FileId file_;
  Syntax syntax_;
  std::string_view text_;
  std::uint32_t offset_ = 0;
  std::uint32_t depth_ = 0;
  std::uint32_t deepest_ = 0;  ///< within the innermost `Nested`: an operator pushes all that it wraps one level down
  std::uint32_t unread_bytes_ = 0;
  std::uint64_t recovery_work_ = 0;
  std::vector<SourceRange> skipped_;  ///< both in the order of their ends
  std::vector<SourceRange> comments_;
};

}  // namespace ambilint
