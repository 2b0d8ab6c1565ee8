#include "analyzer/readers/antlr/file.h"

#include <fmt/core.h>
#include <unicode/uchar.h>

#include <utility>

#include "automata/utf8.h"

namespace ambilint::antlr {
namespace {

using automata::CharSet;

/// ANTLR's literals may hold half of a surrogate pair, which is not well-formed UTF-8.
std::u32string characters_of(std::string_view text) {
  std::u32string characters;
  for (std::size_t at = 0; at < text.size();) {
    if (text[at] == '\xED' && at + 2 < text.size()) {
      characters += static_cast<char32_t>(0xD000 | (text[at + 1] & 0x3F) << 6 | (text[at + 2] & 0x3F));
      at += 3;
    } else {
      characters += automata::next_utf8(text, at);
    }
  }
  return characters;
}

/// Adds the names that ANTLR has made up.
std::optional<CharSet> property(std::string_view name) {
  if (name == "EmojiPresentation=EmojiDefault") return CharSet::unicode_property("Emoji_Presentation");
  if (name == "EmojiPresentation=Text") return ~*CharSet::unicode_property("Emoji");
  if (name == "EmojiPresentation=TextDefault") return *property("Emoji") - *property("Emoji_Presentation");
  if (name == "Other_ID_Start") return *property("ID_Start") - *property("L") - *property("Nl");
  if (name == "Other_ID_Continue") {
    return *property("ID_Continue") - *property("ID_Start") - *property("M") - *property("Nd") - *property("Pc");
  }
  return CharSet::unicode_property(name);
}

/// ANTLR changes the case of a range's ends, and only if that gives two ranges of one length.
CharSet range_in_both_cases(char32_t first, char32_t last) {
  const auto lower = [](char32_t each) { return static_cast<char32_t>(u_tolower(static_cast<UChar32>(each))); };
  const auto upper = [](char32_t each) { return static_cast<char32_t>(u_toupper(static_cast<UChar32>(each))); };
  const bool mixed = (lower(first) == first) != (lower(last) == last);
  if (mixed || lower(last) - lower(first) != upper(last) - upper(first) || lower(first) > lower(last)) {
    return CharSet::range(first, last);
  }
  return CharSet::range(lower(first), lower(last)) | CharSet::range(upper(first), upper(last));
}

/// The characters of a choice between single characters.
std::optional<CharSet> as_set(const Expr& expr) {
  if (expr.kind == ExprKind::Chars) return expr.chars;
  if (expr.kind != ExprKind::Choice && (expr.kind != ExprKind::Sequence || expr.children.size() != 1)) return {};
  CharSet all;
  for (const Expr& child : expr.children) {
    const auto set = as_set(child);
    if (!set) return std::nullopt;
    all |= *set;
  }
  return all;
}

class FileReader : public StatementReader {
 public:
  FileReader(GrammarBuilder& builder, FileId file, std::optional<bool> importer_ignores_case)
      : StatementReader(builder, file, {.comments = {{"/*", "*/"}, {"//", ""}}}),
        result_{.id = file, .ignores_case = importer_ignores_case.value_or(false)},
        imported_(importer_ignores_case.has_value()) {}

  File read() && {
    read_all();
    if (!began_) builder_.syntax_error({{file_, 0, 0}, "expected `grammar` and a name, found the end of the file"});
    return std::move(result_);
  }

 private:
  bool starts_statement() override {
    if (scanner_.accept_word("fragment") || scanner_.accept_word("mode")) return !scanner_.accept_name().empty();
    return !scanner_.accept_name().empty() && scanner_.looking_at(":");
  }

  /// Takes `word` and the brace after it, since without one it is an ordinary name.
  bool accept_block(std::string_view word) {
    const std::uint32_t begin = scanner_.skip();
    if (scanner_.accept_word(word) && scanner_.accept("{")) return true;
    scanner_.seek(begin);
    return false;
  }

  SourceRange read_code(char open = '{', char close = '}') {
    const std::uint32_t begin = scanner_.skip();
    if (scanner_.peek() != open) scanner_.fail_expected(fmt::format("`{}`", open));
    scanner_.skip_code(open, close);
    return scanner_.range_from(begin);
  }

  void read_statement() override {
    if (!std::exchange(began_, true)) return read_header();
    if (accept_block("options")) {
      bool ignored = false;
      result_.options.merge(read_options(imported_ ? ignored : result_.ignores_case));
    } else if (accept_block("tokens")) {
      for (Mention& name : read_names()) result_.declared_tokens.push_back(std::move(name));
    } else if (accept_block("channels")) {
      read_names();
    } else if (scanner_.accept_word("import")) {
      do {
        Mention name = expect_mention("the name of a grammar");
        result_.imports.push_back(scanner_.accept("=") ? expect_mention("the name of a grammar") : std::move(name));
      } while (scanner_.accept(","));
      scanner_.expect(";");
    } else if (scanner_.accept("@")) {
      const std::string_view scope = scanner_.expect_name("the name of an action");
      const std::string_view name = scanner_.accept("::") ? scanner_.expect_name("the name of an action") : scope;
      const SourceRange code = read_code();
      const bool in_lexer = scope == "lexer" || (scope != "parser" && result_.kind == File::Kind::Lexer);
      if (in_lexer && name != "header") result_.lexer_members.push_back(code);
    } else if (scanner_.accept_word("mode")) {
      mode_ = result_.modes.emplace_back(scanner_.expect_name("the name of a mode"));
      scanner_.expect(";");
    } else {
      read_rule();
    }
  }

  void read_header() {
    if (scanner_.accept_word("lexer")) result_.kind = File::Kind::Lexer;
    if (scanner_.accept_word("parser")) result_.kind = File::Kind::Parser;
    if (!scanner_.accept_word("grammar")) scanner_.fail_expected("`grammar` and a name");
    scanner_.expect_name("the name of the grammar");
    scanner_.expect(";");
  }

  std::vector<Mention> read_names() {
    std::vector<Mention> names;
    while (!scanner_.accept("}")) {
      names.push_back(expect_mention("a name or `}`"));
      if (!scanner_.looking_at("}")) scanner_.expect(",");
    }
    return names;
  }

  Mention read_value() {
    const std::uint32_t begin = scanner_.skip();
    if (auto literal = accept_literal("'\"", Scanner::common_escape)) return *literal;
    if (scanner_.looking_at("{")) return {.range = read_code()};
    if (!scanner_.accept_count()) {
      do {
        scanner_.expect_name("a value");
      } while (scanner_.accept("."));
    }
    const SourceRange range = scanner_.range_from(begin);
    return {std::string(builder_.sources().text(range)), range};
  }

  std::map<std::string, Mention> read_options(bool& ignores_case) {
    std::map<std::string, Mention> options;
    while (!scanner_.accept("}")) {
      const std::string name(scanner_.expect_name("an option or `}`"));
      scanner_.expect("=");
      options[name] = read_value();
      scanner_.expect(";");
      if (name == "caseInsensitive") ignores_case = options[name].text == "true";
    }
    return options;
  }

  /// What they give for `assoc`, with the range of them all.
  std::optional<Mention> accept_element_options() {
    std::optional<Mention> associativity;
    const std::uint32_t begin = scanner_.skip();
    if (!scanner_.accept("<")) return associativity;
    while (!scanner_.accept(">")) {
      const Mention name = read_value();
      const Mention value = scanner_.accept("=") ? read_value() : Mention();
      if (name.text == "assoc") associativity = value;
      if (!scanner_.looking_at(">")) scanner_.expect(",");
    }
    if (associativity) associativity->range = scanner_.range_from(begin);
    return associativity;
  }

  void accept_inner_options() {
    if (auto associativity = accept_element_options())
      current_.inner_associativities.push_back(std::move(*associativity));
  }

  /// What may stand before the colon of a rule or a block. False if there is none of it.
  bool skip_prelude() {
    for (bool any = false;; any = true) {
      if (accept_block("options")) {
        read_options(ignores_case_);
      } else if (scanner_.accept("@")) {
        scanner_.expect_name("the name of an action");
        read_code();
      } else {
        return any;
      }
    }
  }

  void read_rule() {
    RuleText rule{.mode = mode_};
    for (const std::string_view modifier : {"public", "private", "protected"}) {
      if (!at_statement()) scanner_.accept_word(modifier);
    }
    rule.fragment = scanner_.accept_word("fragment");
    rule.name = expect_mention("a rule");
    rule_name_ = rule.name.text;
    in_lexer_ = is_token_name(rule_name_);
    ignores_case_ = result_.ignores_case;
    if (scanner_.looking_at("[")) read_code('[', ']');
    if (scanner_.accept_word("returns")) read_code('[', ']');
    if (scanner_.accept_word("throws")) {
      do {
        read_value();
      } while (scanner_.accept(","));
    }
    if (scanner_.accept_word("locals")) read_code('[', ']');
    rule.has_options = skip_prelude();
    scanner_.expect(":");
    // It is kept from here on, so that a mistake in its body does not leave its name undefined.
    RuleText& kept = (in_lexer_ ? result_.lexer_rules : result_.parser_rules).emplace_back(std::move(rule));
    do {
      kept.alternatives.push_back(read_outer_alternative());
    } while (scanner_.accept("|"));
    if (!scanner_.accept(";")) scanner_.fail_expected("`|`, or the `;` that ends the rule");
    kept.range = scanner_.range_from(kept.name.range.begin);
    while (!at_statement() && scanner_.accept_word("catch")) {
      read_code('[', ']');
      read_code();
    }
    if (!at_statement() && scanner_.accept_word("finally")) read_code();
  }

  antlr::Alternative read_outer_alternative() {
    current_ = {};
    const std::uint32_t begin = scanner_.skip();
    current_.associativity = accept_element_options();
    const bool right_associative = current_.associativity && current_.associativity->text == "right";
    auto [body, range] = StatementReader::read_sequence();
    const std::vector<Expr>& parts = body.children;
    if (body.kind == ExprKind::Sequence && parts.size() >= 2) {
      current_.shape = {builder_.referenced_name(parts.front()) == rule_name_,
                        builder_.referenced_name(parts.back()) == rule_name_, right_associative};
    }
    // A predicate after a literal does not stop the parser from naming the token by it.
    const bool guarded = parts.size() == 2 && parts[0].literal && parts[1].kind == ExprKind::Opaque;
    if (!body.literal && !guarded) current_.literal.reset();
    current_.body = std::move(body);
    current_.range = range.begin == range.end ? range : SourceRange{file_, begin, range.end};
    accept_commands();
    if (!in_lexer_ && scanner_.accept("#")) current_.label = expect_mention("a label");
    return std::move(current_);
  }

  Alternative read_sequence() override {
    accept_inner_options();
    Alternative alternative = StatementReader::read_sequence();
    accept_commands();
    return alternative;
  }

  void accept_commands() {
    if (!in_lexer_ || !scanner_.accept("->")) return;
    do {
      Command& command = current_.commands.emplace_back(Command{expect_mention("a lexer command")});
      command.name.text[0] = static_cast<char>(u_tolower(command.name.text[0]));  // `Skip` is `skip` run as code
      if (!scanner_.accept("(")) continue;
      command.argument = read_value();
      scanner_.expect(")");
    } while (scanner_.accept(","));
  }

  std::optional<Expr> accept_term() override {
    while (scanner_.looking_at("{")) {
      const SourceRange code = read_code();
      const bool predicate = scanner_.accept("?");
      (predicate ? current_.predicates : current_.actions).push_back(code);
      accept_element_options();
      if (predicate && in_lexer_) return Expr{.kind = ExprKind::Opaque, .range = code};
    }
    Scanner::Nested nested(scanner_);
    std::uint32_t begin = scanner_.skip();
    const std::string_view name = scanner_.accept_name();
    const bool labelled = !name.empty() && (scanner_.accept("=") || scanner_.accept("+="));
    if (labelled) {
      begin = scanner_.skip();
    } else {
      const bool next_rule = !name.empty() && scanner_.looking_at(":");
      scanner_.seek(begin);
      if (next_rule) return std::nullopt;
    }
    std::optional<Expr> term = accept_atom();
    if (labelled && term) current_.labelled_parts.push_back({std::string(name), term->range});
    scanner_.skip();
    const char suffix = scanner_.peek();
    if (!term || (suffix != '?' && suffix != '*' && suffix != '+')) return term;
    scanner_.next();
    const bool lazy = scanner_.accept("?");
    Expr repeat = Expr::repeat(std::move(*term), suffix == '+' ? 1 : 0, suffix == '?' ? 1 : kUnbounded,
                               scanner_.range_from(begin));
    repeat.lazy = lazy;
    current_.has_lazy_loop = current_.has_lazy_loop || lazy;
    return repeat;
  }

  std::optional<Expr> accept_atom() {
    const std::uint32_t begin = scanner_.skip();
    if (scanner_.accept("(")) {
      if (skip_prelude() || scanner_.looking_at(":")) scanner_.expect(":");
      // The group stays a level of its own, since `(e)` is no operand and `('x')` no name of a token.
      Expr group;
      group.children.push_back(read_enclosed(")"));
      group.range = scanner_.range_from(begin);
      return group;
    }
    if (scanner_.accept("~")) return read_complement(begin);
    if (in_lexer_ && scanner_.accept("[")) {
      const CharSet set = read_set(begin);
      return Expr::one_of(set, scanner_.range_from(begin));
    }
    std::optional<Expr> atom;
    if (scanner_.accept(".")) {
      const SourceRange range = scanner_.range_from(begin);
      atom = in_lexer_ ? Expr::one_of(CharSet::any(), range)
                       : Expr::predicate(ExprKind::Not, Expr::choice({}, range), range);
    } else if (const auto literal = accept_literal("'", Scanner::common_escape)) {
      atom = read_literal(*literal);
    } else if (const std::string_view name = scanner_.accept_name(); !name.empty()) {
      atom = builder_.reference(name, scanner_.range_from(begin));
      if (!in_lexer_ && scanner_.looking_at("[")) read_code('[', ']');
    }
    if (atom) accept_inner_options();
    return atom;
  }

  CharSet range_of(char32_t first, char32_t last, std::uint32_t begin) {
    const Expr written = character_range(first, last, begin);
    return ignores_case_ ? range_in_both_cases(first, last) : written.chars;
  }

  Expr read_literal(const Mention& literal) {
    const std::uint32_t begin = literal.range.begin;
    if (literal.text.empty()) scanner_.fail(begin, "a literal cannot be empty");
    const std::string name(builder_.sources().text(literal.range));
    if (!in_lexer_) {
      result_.literal_texts[name] = literal.text;
      return builder_.reference(name, literal.range);
    }
    if (!scanner_.accept("..")) {
      current_.literal = name;
      return literal_pattern(literal.text, ignores_case_, literal.range);
    }
    const auto upper = accept_literal("'", Scanner::common_escape);
    if (!upper) scanner_.fail_expected("the last character of the range");
    const std::u32string first = characters_of(literal.text);
    const std::u32string last = characters_of(upper->text);
    if (first.size() != 1 || last.size() != 1) scanner_.fail(begin, "each end of a range must be one character");
    return Expr::one_of(range_of(first[0], last[0], begin), scanner_.range_from(begin));
  }

  Expr read_complement(std::uint32_t begin) {
    const Scanner::Nested nested(scanner_);
    std::optional<Expr> left_out = accept_atom();
    if (!left_out) scanner_.fail_expected("what `~` leaves out");
    const SourceRange range = scanner_.range_from(begin);
    if (!in_lexer_) return Expr::predicate(ExprKind::Not, std::move(*left_out), range);
    if (const auto set = as_set(*left_out)) return Expr::one_of(~*set, range);
    return Expr::difference(Expr::one_of(CharSet::any(), range), std::move(*left_out), range);
  }

  CharSet read_set(std::uint32_t begin) {
    const auto member = [&]() -> char32_t {
      if (scanner_.at_end() || scanner_.peek() == '\n') {
        scanner_.fail(begin, "expected a closing `]` before the end of the line");
      }
      return scanner_.take("\\") ? Scanner::common_escape(scanner_)[0] : scanner_.next();
    };
    CharSet set;
    while (!scanner_.take("]")) {
      const std::uint32_t part = scanner_.offset();
      const bool negated = scanner_.take("\\P{");
      if (negated || scanner_.take("\\p{")) {
        std::string name;
        while (!scanner_.take("}")) automata::append_utf8(name, member());
        const auto known = property(name);
        if (!known) scanner_.fail(part, fmt::format("there is no Unicode property `{}`", name));
        set |= negated ? ~*known : *known;
      } else {
        const char32_t first = member();
        const char32_t last = scanner_.peek(1) != ']' && scanner_.take("-") ? member() : first;
        set |= range_of(first, last, part);
      }
    }
    return set;
  }

  File result_;
  bool imported_;
  bool began_ = false;
  std::string mode_{kDefaultMode};
  std::string rule_name_;
  bool in_lexer_ = false;
  bool ignores_case_ = false;
  antlr::Alternative current_;
};

}  // namespace

File read_file(GrammarBuilder& builder, FileId file, std::optional<bool> importer_ignores_case) {
  return FileReader(builder, file, importer_ignores_case).read();
}

bool is_token_name(std::string_view name) {
  std::size_t offset = 0;
  return !name.empty() && u_isupper(static_cast<UChar32>(automata::next_utf8(name, offset))) != 0;
}

Expr literal_pattern(std::string_view text, bool ignores_case, SourceRange range) {
  Expr pattern{.range = range, .literal = true};
  for (const char32_t character : characters_of(text)) {
    CharSet set = ignores_case ? range_in_both_cases(character, character) : CharSet::of(character);
    pattern.children.push_back(Expr::one_of(std::move(set), range));
  }
  return pattern;
}

}  // namespace ambilint::antlr
