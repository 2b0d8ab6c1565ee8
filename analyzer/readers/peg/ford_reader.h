// The notations that descend from Ford's: items side by side, `/`, predicates, quoted strings and classes in brackets.
// A dialect says which of the small differences it has, and a subclass adds the larger ones.
#pragma once

#include "analyzer/readers/peg/peg_reader.h"

namespace ambilint {

struct FordDialect {
  Scanner::Syntax syntax;
  std::vector<std::string_view> arrows;
  std::string_view bar = "/";
  std::string_view quotes = "'\"";
  bool labels = false;         ///< `name:item`
  bool display_names = false;  ///< `rule "name" = …`
  bool fold_suffix = false;    ///< `'a'i` and `[a]i`
  bool captures = false;       ///< `<` and `>`, which match nothing
};

/// What all the files of one grammar showed of the characters that it reads.
struct CharacterEvidence {
  bool high_octal = false;     ///< `\303`: a byte, if nothing speaks against it
  char32_t highest_other = 0;  ///< of the characters that were written in any other way
  bool c_code = false;         ///< an action has what only peg(1) and leg provide
  /// Set for a second reading, once the tool is known: a character beyond ASCII then stands for its bytes.
  bool spells_bytes = false;

  [[nodiscard]] PegTraits::Unit unit_of_c_parser() const {
    return spells_bytes || (high_octal && highest_other < 0x80) ? PegTraits::Unit::Byte : PegTraits::Unit::CodePoint;
  }
};

class FordReader : public PegReader {
 public:
  FordReader(GrammarBuilder& builder, FileId file, const FordDialect& dialect, CharacterEvidence& evidence)
      : PegReader(builder, file, dialect.syntax), dialect_(dialect), evidence_(evidence) {}

 protected:
  void read_statement() override;
  bool starts_statement() override;
  std::optional<Expr> accept_term() override;
  bool accept_bar() override { return scanner_.accept(dialect_.bar); }

  virtual std::string_view accept_rule_name() { return scanner_.accept_name(); }
  /// Passes over one action or mark that matches nothing.
  virtual bool skip_silent_item();
  virtual std::optional<Expr> accept_primary();
  /// Applies one suffix other than `?`, `*` and `+` to `term`, which starts at `begin`.
  virtual bool accept_suffix(Expr& term, std::uint32_t begin) { return accept_braced_count(term, begin); }
  virtual std::optional<Expr> accept_text();
  struct ClassMembers {
    automata::CharSet set;
    automata::CharSet written;  ///< those that are named one by one, or by a range
    bool negated = false;
    bool has_named = false;  ///< some came from `accept_named_class`
  };
  /// Reads the flags after the class that opened at `begin`, and says what it matches.
  virtual Expr finish_class(const ClassMembers& members, bool folded, std::uint32_t begin);
  /// The cursor is just past a backslash.
  virtual std::u32string read_escape();
  /// A part of a class that stands for several characters, such as `\p{L}`.
  virtual std::optional<automata::CharSet> accept_named_class();
  /// The cursor is on the opening brace. Most of these tools count braces, and know nothing of strings.
  virtual void skip_action();

  bool accept_arrow();
  /// The members of a class and `close`. It opened at `begin`.
  Expr read_class(std::string_view close, bool folded, std::uint32_t begin);
  bool accept_fold_suffix();
  /// Takes from `fewest` to `most` hexadecimal digits, or none at all.
  std::optional<char32_t> take_hex(std::size_t fewest, std::size_t most);

 private:
  void skip_label();
  std::u32string note_escape();
  /// The next character, or its next byte.
  char32_t next_unit();

  FordDialect dialect_;
  CharacterEvidence& evidence_;
  std::string bytes_left_;  ///< of a character that `next_unit` has begun
};

void fold_case(Expr& text);

/// Resolves the names, and starts at the first rule.
void resolve_from_first_rule(GrammarBuilder& builder);

}  // namespace ambilint
