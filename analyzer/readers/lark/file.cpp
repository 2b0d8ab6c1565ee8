#include "analyzer/readers/lark/file.h"

#include <fmt/core.h>
#include <unicode/uchar.h>

#include "analyzer/readers/common/regex_pattern.h"
#include "automata/utf8.h"

namespace ambilint::lark {
namespace {

class FileReader : public StatementReader {
 public:
  FileReader(GrammarBuilder& builder, FileId file, std::vector<Literal>& literals)
      : StatementReader(builder, file, {.comments = {{"//", ""}, {"#", ""}, {"\\", "\n"}}, .line_ends_matter = true}),
        literals_(literals) {}

  File read() && {
    read_all();
    return std::move(result_);
  }

 private:
  bool starts_statement() override {
    if (scanner_.looking_at("%")) return true;
    read_head();
    return true;
  }

  bool accept_bar() override {
    const std::uint32_t begin = scanner_.skip();
    while (scanner_.accept("\n")) continue;
    if (scanner_.accept("|")) return true;
    scanner_.seek(begin);
    return false;
  }

  void read_statement() override {
    using Kind = Definition::Kind;
    if (scanner_.accept("\n")) return;
    if (scanner_.accept_word("%import")) {
      read_import();
    } else if (scanner_.accept_word("%ignore")) {
      result_.ignored.push_back(read_choice());
    } else if (scanner_.accept_word("%declare")) {
      do {
        result_.definitions.push_back({Kind::Declaration, expect_mention("the name of a terminal")});
      } while (!at_line_end());
    } else if (scanner_.accept_word("%override")) {
      read_definition(Kind::Override);
    } else if (scanner_.accept_word("%extend")) {
      read_definition(Kind::Extension);
    } else {
      read_definition(Kind::New);
    }
    if (!at_line_end()) scanner_.fail_expected("the end of the line");
  }

  bool at_line_end() { return scanner_.done() || scanner_.peek() == '\n'; }

  void read_import() {
    const std::uint32_t begin = scanner_.skip();
    Import import{.relative = scanner_.accept(".")};
    Mention last = expect_mention("the name of a grammar");
    const auto enter = [&] {
      import.module.text += (import.module.text.empty() ? "" : "/") + last.text;
      import.module.range = {file_, begin, last.range.end};
    };
    const auto add = [&](const Mention& name, const std::string& local_name) {
      result_.imports.push_back({import.module, import.relative, name, local_name});
    };
    while (scanner_.accept(".")) {
      enter();
      last = expect_mention("a name");
    }
    if (scanner_.accept("(")) {
      enter();
      do {
        const Mention name = expect_mention("a name");
        add(name, name.text);
      } while (scanner_.accept(","));
      return scanner_.expect(")");
    }
    if (import.module.text.empty()) scanner_.fail_expected("`.` or `(`, and what to import");
    add(last, scanner_.accept("->") ? expect_mention("a name").text : last.text);
  }

  Definition read_head() {
    const std::uint32_t begin = scanner_.skip();
    while (scanner_.accept("?") || scanner_.accept("!")) continue;
    const bool keeps_tokens = scanner_.text().substr(begin, scanner_.offset() - begin).find('!') != std::string::npos;
    Definition head{.name = expect_mention("a rule, a terminal or a directive"), .keeps_tokens = keeps_tokens};

    if (!is_terminal_name(head.name.text) && scanner_.accept("{")) {
      do {
        head.parameters.emplace_back(scanner_.expect_name("the name of a parameter"));
      } while (scanner_.accept(","));
      scanner_.expect("}");
    }
    if (scanner_.accept(".")) {
      const bool negative = !scanner_.accept("+") && scanner_.accept("-");
      const auto priority = static_cast<int>(expect_count("a priority"));
      head.priority = negative ? -priority : priority;
    }
    scanner_.expect(":");
    return head;
  }

  std::uint32_t expect_count(std::string_view what) {
    const auto count = scanner_.accept_count();
    if (!count) scanner_.fail_expected(what);
    return *count;
  }

  void read_definition(Definition::Kind kind) {
    // It is kept from here on, so that a mistake in its body does not leave its name undefined.
    Definition& definition = result_.definitions.emplace_back(read_head());
    definition.kind = kind;
    do {
      auto [body, range] = read_sequence();
      definition.alternatives.push_back({std::move(body), range});
      if (scanner_.accept("->")) definition.alternatives.back().alias = expect_mention("an alias");
    } while (accept_bar());
  }

  std::optional<Expr> accept_term() override {
    const Scanner::Nested nested(scanner_);
    const std::uint32_t begin = scanner_.skip();
    std::optional<Expr> term = scanner_.accept("(")   ? read_enclosed(")")
                               : scanner_.accept("[") ? read_repeated("]", 1, begin)
                                                      : accept_value();
    if (!term) return term;
    const auto repeat = [&](std::uint32_t min, std::uint32_t max) {
      if (min > max) scanner_.fail(begin, "the lower bound of this count is above its upper one");
      return Expr::repeat(std::move(*term), min, max, scanner_.range_from(begin));
    };
    if (scanner_.accept("?")) return repeat(0, 1);
    if (scanner_.accept("*")) return repeat(0, kUnbounded);
    if (scanner_.accept("+")) return repeat(1, kUnbounded);
    if (!scanner_.accept("~")) return term;
    const std::uint32_t min = expect_count("a count");
    return repeat(min, scanner_.accept("..") ? expect_count("a count") : min);
  }

  std::optional<Expr> accept_value() {
    const std::uint32_t begin = scanner_.skip();
    if (scanner_.take("/")) return read_regex(begin);
    if (const auto text = accept_literal("\"", read_escape)) return read_string(*text);
    const std::string_view name = scanner_.accept_name();
    if (name.empty()) return std::nullopt;
    Expr reference = builder_.reference(name, scanner_.range_from(begin));
    if (!scanner_.accept("{")) return reference;
    const Scanner::Nested nested(scanner_);
    Expr use{.kind = ExprKind::Opaque, .children = {reference}};
    do {
      std::optional<Expr> argument = accept_value();
      if (!argument) scanner_.fail_expected("a name or a literal");
      use.children.push_back(std::move(*argument));
    } while (scanner_.accept(","));
    scanner_.expect("}");
    use.range = scanner_.range_from(begin);
    return use;
  }

  static std::u32string read_escape(Scanner& scanner) {
    const bool known = std::string_view("Uuxnftr\\\"").find(scanner.peek()) != std::string_view::npos;
    return known ? Scanner::common_escape(scanner) : U"\\";
  }

  Expr add_literal(std::string key, Expr pattern, Spelling spelling) {
    literals_.push_back({std::move(key), std::move(pattern), std::move(spelling)});
    return Expr::token(literals_.size() - 1, literals_.back().pattern.range);
  }

  Expr read_string(const Mention& text) {
    const std::uint32_t begin = text.range.begin;
    if (text.text.empty()) scanner_.fail(begin, "a string cannot be empty");
    const bool ignores_case = scanner_.take("i");
    if (!scanner_.accept("..")) {
      Expr pattern = Expr::text(text.text, scanner_.range_from(begin));
      for (Expr& character : pattern.children) {
        if (ignores_case) character.chars = character.chars.with_case_folded();
      }
      return add_literal(fmt::format("\"{}\"{}", text.text, ignores_case ? "i" : ""), std::move(pattern),
                         spelling_of_string(text.text, ignores_case));
    }
    const auto upper = accept_literal("\"", read_escape);
    if (!upper) scanner_.fail_expected("the last character of the range");
    const std::u32string first = automata::from_utf8(text.text);
    const std::u32string last = automata::from_utf8(upper->text);
    if (first.size() != 1 || last.size() != 1) scanner_.fail(begin, "each end of a range must be one character");
    return add_literal(fmt::format("/[{}-{}]/", text.text, upper->text), character_range(first[0], last[0], begin),
                       {.length = 5});
  }

  Expr read_regex(std::uint32_t begin) {
    const auto fail_unclosed = [&] { throw SyntaxError{{file_, begin, begin + 1}, "expected a closing `/`"}; };
    while (scanner_.peek() != '/') {
      if (scanner_.at_end()) fail_unclosed();
      if (scanner_.next() == '\\' && !scanner_.at_end()) scanner_.next();
    }
    const std::string_view source = scanner_.text().substr(begin + 1, scanner_.offset() - begin - 1);
    scanner_.next();
    std::string flags;
    while (std::string_view("imslux").find(scanner_.peek()) != std::string_view::npos) {
      flags += static_cast<char>(scanner_.next());
    }
    if (source.find('\n') != std::string_view::npos && flags.find('x') == std::string::npos) fail_unclosed();
    const std::string regex = unescaped_regex(source);
    return add_literal(fmt::format("/{}/{}", regex, flags),
                       read_regex_pattern(regex, flags + "u", scanner_.range_from(begin)),
                       spelling_of_regex(regex, flags));
  }

  std::vector<Literal>& literals_;
  File result_;
};

}  // namespace

File read_file(GrammarBuilder& builder, FileId file, std::vector<Literal>& literals) {
  return FileReader(builder, file, literals).read();
}

bool is_terminal_name(std::string_view name) {
  std::size_t offset = name.find_first_not_of('_');
  return offset < name.size() && u_isupper(static_cast<UChar32>(automata::next_utf8(name, offset))) != 0;
}

}  // namespace ambilint::lark
