// The EBNF of XML and other W3C documents, with the token sections of SPARQL and Turtle, and the dialect of REx.
#include <algorithm>
#include <cctype>

#include "analyzer/readers/notation_readers.h"
#include "analyzer/readers/specification/specification.h"
#include "analyzer/readers/specification/token_level.h"

namespace ambilint {
namespace {

using automata::CharSet;

/// REx lets a token share the name of a rule. Such a token is known by its name and this.
constexpr std::string_view kTokenSuffix = "^Token";

/// What all the files of one grammar add to.
struct Sections {
  Specification specification;
  bool rex = false;
  std::set<RuleId> tokens;
  std::vector<RuleId> skipped;
  std::vector<std::pair<SourceRange, SourceRange>> preferences;  ///< the token that wins, and the one that loses
};

void add_preferences(const Sections& sections, const Sources& sources, Grammar& grammar) {
  if (sections.preferences.empty() || !grammar.lexical) return;
  const auto key_of = [](std::string_view name) {
    const bool quoted = name.size() > 1 && (name.front() == '"' || name.front() == '\'');
    return quoted ? "'" + std::string(name.substr(1, name.size() - 2)) : std::string(name.substr(0, name.find('^')));
  };
  std::map<std::string, TokenId> tokens;
  for (TokenId token = 0; token < grammar.tokens.size(); ++token) tokens[key_of(grammar.tokens[token].name)] = token;
  LexicalRules lexical = *grammar.lexical;
  for (const auto& [winner, loser] : sections.preferences) {
    const auto first = tokens.find(key_of(sources.text(winner)));
    const auto second = tokens.find(key_of(sources.text(loser)));
    if (first != tokens.end() && second != tokens.end())
      lexical.preferences.emplace_back(first->second, second->second);
  }
  grammar.lexical = std::make_shared<const LexicalRules>(std::move(lexical));
}

/// The offset of REx's mark for its token section, which starts a line.
std::size_t find_rex_tokens(std::string_view text) {
  constexpr std::string_view kMark = "<?TOKENS?>";
  std::size_t at = text.find(kMark);
  while (at != std::string_view::npos && at > 0 && std::isspace(static_cast<unsigned char>(text[at - 1])) == 0)
    at = text.find(kMark, at + 1);
  return at;
}

class W3cFile : public StatementReader {
 public:
  W3cFile(Sections& sections, FileId file)
      : StatementReader(
            sections.specification.builder, file,
            {.comments = {{"/*", "*/"}, {"//"}, {"<?", "?>"}, {"# "}, {"(*", "*)"}}, .name_punctuation = "_-."}),
        sections_(sections),
        tokens_begin_(find_rex_tokens(scanner_.text())),
        rex_(tokens_begin_ != std::string_view::npos) {
    sections.rex = sections.rex || rex_;
  }

 private:
  [[nodiscard]] bool among_tokens() const { return scanner_.offset() >= tokens_begin_; }

  bool starts_statement() override {
    if (scanner_.looking_at("@")) return true;
    const std::uint32_t begin = scanner_.offset();
    if (accept_head()) return true;
    scanner_.seek(begin);
    return rex_ && among_tokens() && accept_lexer_directive_head();
  }

  /// `[12] Name ::=`. A number starts its line and shares it with the name; otherwise it is a class of digits.
  std::optional<Mention> accept_head() {
    if (scanner_.peek() == '[' && std::isdigit(static_cast<unsigned char>(scanner_.peek(1))) != 0 && indentation()) {
      scanner_.next();
      while (std::isalnum(static_cast<unsigned char>(scanner_.peek())) != 0 || scanner_.peek() == '.') scanner_.next();
      if (!scanner_.take("]")) return std::nullopt;
      scanner_.skip();
      if (indentation()) return std::nullopt;
    }
    const std::uint32_t begin = scanner_.skip();
    Mention name{std::string(scanner_.accept_name()), scanner_.range_from(begin)};
    if (rex_ && among_tokens()) scanner_.accept("?");
    return !name.text.empty() && scanner_.accept("::=") ? std::optional(name) : std::nullopt;
  }

  /// REx's `A << B` (which token wins), `A \\ B` (what must follow a token) and `[a] == [A]`.
  bool accept_lexer_directive_head() {
    if (scanner_.accept("[")) {
      scanner_.seek(std::min(scanner_.text().find_first_of("]\n", scanner_.offset()), scanner_.text().size()));
      scanner_.take("]");
    } else if (scanner_.accept_name().empty() && !accept_literal("\"'")) {
      return false;
    }
    accept_context();
    return scanner_.accept("<<") || scanner_.accept(">>") || scanner_.accept("\\\\") || scanner_.accept("==");
  }

  /// REx's `^Name` after a token, which only bears on its lexer.
  bool accept_context() {
    return rex_ && scanner_.accept("^") && !scanner_.expect_name("the name of a context").empty();
  }

  void read_statement() override {
    const std::uint32_t begin = scanner_.offset();
    ordered_bars_.clear();
    if (scanner_.accept_word("@terminals")) {
      tokens_begin_ = scanner_.offset();
    } else if (scanner_.accept_word("@pass")) {
      const Mention name{"@pass", scanner_.range_from(begin)};
      scanner_.accept("::=");
      sections_.skipped.push_back(read_rule(name));
    } else if (const std::optional<Mention> name = accept_head()) {
      read_rule(*name);
    } else {
      scanner_.seek(begin);
      if (!rex_ || !among_tokens() || !accept_lexer_directive_head()) {
        scanner_.seek(begin);
        scanner_.expect_name("the name of a rule");
        scanner_.fail_expected("`::=`");
      }
      read_lexer_directive(scanner_.range_from(begin));
    }
  }

  void read_lexer_directive(SourceRange head) {
    const std::string_view written = builder_.sources().text(head);
    const Expr others = read_sequence().body;
    if (!written.ends_with("<<") && !written.ends_with(">>")) {
      return builder_.grammar().unsupported.push_back(
          {.range = head, .what = "a directive for the lexer", .effect = "verdicts are about tokens and still hold"});
    }
    head.end = head.begin + written.find_last_not_of(" \t\r\n", written.size() - 3) + 1;
    const bool several = others.kind == ExprKind::Sequence && !others.literal;
    for (const Expr& other : several ? std::span(others.children) : std::span(&others, 1)) {
      const bool wins = written.ends_with(">>");
      sections_.preferences.emplace_back(wins ? head : other.range, wins ? other.range : head);
    }
  }

  RuleId read_rule(Mention name) {
    const bool token = among_tokens();
    const RuleId namesake = sections_.specification.find(name.text);
    if (rex_ && token && namesake != kNone && !sections_.tokens.contains(namesake)) name.text += kTokenSuffix;
    const RuleId rule = sections_.specification.define(name);
    if (token) sections_.tokens.insert(rule);

    const ProductionId first = builder_.grammar().productions.size();
    std::vector<Alternative> alternatives = read_alternatives();
    const std::uint32_t end = scanner_.range_from(0).end;
    const std::string_view trailing_comments = scanner_.text().substr(end, scanner_.skip() - end);
    if (!token && (trailing_comments.find("ws: definition") != std::string_view::npos ||
                   trailing_comments.find("ws:definition") != std::string_view::npos)) {
      sections_.skipped.push_back(rule);
    }
    read_comment_as_prose(alternatives);
    if (!scanner_.accept(";")) expect_statement_end("a name, a string, a class, `(`, `|` or the next rule");
    sections_.specification.add_alternatives(rule, std::move(alternatives));
    note_ordered_choices(rule, first);
    return rule;
  }

  bool accept_bar() override {
    const std::uint32_t begin = scanner_.skip();
    if (!rex_ || !scanner_.take("/")) return scanner_.accept("|");
    ordered_bars_.push_back(scanner_.range_from(begin));
    return true;
  }

  /// `A B ( C / )`, with `bar` as its one choice.
  static bool ends_in_ordered_option(const Expr& body, const SourceRange& bar) {
    if (body.kind != ExprKind::Sequence || body.children.size() < 2) return false;
    const auto is_symbol = [](const Expr& expr) {
      return expr.literal || (expr.kind != ExprKind::Sequence && expr.children.empty());
    };
    const Expr& last = body.children.back();
    return std::all_of(body.children.begin(), body.children.end() - 1, is_symbol) && last.kind == ExprKind::Choice &&
           last.children.size() == 2 && is_symbol(last.children[0]) && last.children[0].range.end <= bar.begin &&
           last.children[1].kind == ExprKind::Sequence && last.children[1].children.empty();
  }

  /// Of the productions from `first` on: a bar inside one bears on that one, a bar between two on all.
  void note_ordered_choices(RuleId rule, ProductionId first) {
    Grammar& grammar = builder_.grammar();
    const std::span<Production> productions = std::span(grammar.productions).subspan(first);
    bool between_productions = false;
    for (const SourceRange& bar : ordered_bars_) {
      const auto holder = std::ranges::upper_bound(productions, bar.begin, {},
                                                   [](const Production& production) { return production.range.end; });
      bool longest = false;
      if (holder != productions.end() && holder->range.begin <= bar.begin) {
        holder->conditional = true;
        longest = ends_in_ordered_option(holder->body, bar);
        holder->takes_longest = holder->takes_longest || longest;
      } else {
        between_productions = true;
      }
      grammar.unsupported.push_back(
          {.range = bar,
           .rule = rule,
           .what = "an ordered choice",
           .effect = longest ? "proofs take the option wherever it can be taken, and no example goes through it"
                             : "it is taken as unordered; proofs hold, but no example goes through it"});
    }
    for (Production& production : productions) production.conditional = production.conditional || between_productions;
  }

  std::optional<Expr> accept_term() override {
    skip_annotations();
    const std::uint32_t begin = scanner_.offset();
    Scanner::Nested nested(scanner_);
    // REx's `&` makes the rest of its sequence a look-ahead.
    if (rex_ && scanner_.accept("&")) {
      Expr context = read_sequence().body;
      return Expr::predicate(ExprKind::And, std::move(context), scanner_.range_from(begin));
    }
    std::optional<Expr> term = accept_item(nested);
    while (term && scanner_.accept("-")) {
      nested.deepen();
      std::optional<Expr> removed = accept_item(nested);
      if (!removed) scanner_.fail_expected("a name, a string, a class or `(`");
      term = Expr::difference(std::move(*term), std::move(*removed), scanner_.range_from(begin));
    }
    return term;
  }

  /// `[ wfc: … ]`, `[ vc: … ]` and links to the text of the specification.
  void skip_annotations() {
    while (scanner_.looking_at("[")) {
      const std::uint32_t begin = scanner_.offset();
      scanner_.next();
      while (scanner_.take(" ")) continue;
      const bool annotates = std::ranges::any_of(
          std::initializer_list<std::string_view>{"wfc:", "WFC:", "vc:", "VC:", "NSC:", "http://", "https://"},
          [&](std::string_view start) { return scanner_.take(start); });
      if (!annotates) return scanner_.seek(begin);
      scanner_.skip_past(begin, "]");
    }
  }

  std::optional<Expr> accept_item(Scanner::Nested& nested) {
    if (at_statement()) return std::nullopt;
    const std::uint32_t begin = scanner_.offset();
    std::optional<Expr> atom = accept_atom(begin);
    return atom ? std::optional(with_suffixes(std::move(*atom), begin, nested)) : std::nullopt;
  }

  std::optional<Expr> accept_atom(std::uint32_t begin) {
    if (scanner_.take("(")) return read_enclosed(")");
    if (scanner_.take("[")) return read_class(begin);
    if (scanner_.take("#x")) {
      const char32_t character = scanner_.expect_code_point(16);
      return character_range(character, character, begin);
    }
    if (rex_ && (scanner_.take(".") || scanner_.take("$"))) {
      Expr any = Expr::one_of(CharSet::any(), scanner_.range_from(begin));
      return scanner_.text()[begin] == '.' ? any : Expr::predicate(ExprKind::Not, any, any.range);
    }
    if (const std::optional<Mention> literal = accept_literal("\"'")) {
      accept_context();
      return Expr::text(literal->text, literal->range);
    }
    std::string_view name = scanner_.accept_name();
    if (name.empty()) return std::nullopt;
    name = name.substr(0, name.find_last_not_of("-.") + 1);
    scanner_.seek(begin + name.size());
    const SourceRange range = scanner_.range_from(begin);
    const bool means_token = accept_context() || (rex_ && among_tokens());
    return builder_.reference(std::string(name) + std::string(means_token ? kTokenSuffix : ""), range);
  }

  Expr read_class(std::uint32_t begin) {
    const auto next_member = [&] {
      if (scanner_.at_end() || scanner_.peek() == '\n') scanner_.fail(begin, "expected `]` to close this class");
      const bool coded = std::isxdigit(static_cast<unsigned char>(scanner_.peek(2))) != 0 && scanner_.take("#x");
      return coded ? scanner_.expect_code_point(16) : scanner_.next();
    };
    const bool negated = scanner_.take("^");
    std::vector<CharSet> members;
    while (!scanner_.take("]")) {
      const std::uint32_t member = scanner_.offset();
      const char32_t first = next_member();
      members.push_back(
          character_range(first, scanner_.peek(1) != ']' && scanner_.take("-") ? next_member() : first, member).chars);
    }
    const SourceRange range = scanner_.range_from(begin);
    const std::string_view inside = scanner_.text().substr(begin + 1, scanner_.offset() - begin - 2);
    if (members.empty()) scanner_.fail(begin, "expected characters in this class");
    if (inside.size() > 2 && inside.front() == inside.back() &&
        std::string_view(" \"'").find(inside.front()) != std::string_view::npos) {
      scanner_.fail(begin, "expected a class of characters, found what looks like an option; write that as `( … )?`");
    }
    return Expr::one_of(negated ? ~union_of(members) : union_of(members), range);
  }

  Sections& sections_;
  std::size_t tokens_begin_;
  bool rex_;
  std::vector<SourceRange> ordered_bars_;  ///< in the rule being read
};

}  // namespace

ReadResult read_w3c_ebnf(std::span<const FileId> files, Sources& sources) {
  Sections sections{Specification(sources)};
  Specification& specification = sections.specification;
  for (const FileId file : files) W3cFile(sections, file).read_all();
  specification.for_each_part([&](Expr& part, RuleId) {
    const std::string name(specification.builder.referenced_name(part));
    if (!name.ends_with(kTokenSuffix) || specification.find(name) != kNone) return;
    part = specification.builder.reference(name.substr(0, name.size() - kTokenSuffix.size()), part.range);
  });
  specification.split_hyphenated_names();
  ReadResult written = std::move(specification).resolve(reports::Level::Warning);
  if (!sections.rex && sections.tokens.empty() && sections.skipped.empty())
    return over_guessed_level(std::move(written), sources);

  TokenLevel level = guess_token_level(written.grammar);
  if (sections.rex || !sections.tokens.empty()) {
    level = {.basis = TokenLevel::Basis::Section,
             .spells_token = std::vector<bool>(written.grammar.rules.size()),
             .parser_drives_lexer = sections.rex,
             .capital_keywords_ignore_case = !sections.rex};
    for (const RuleId rule : sections.tokens) level.spells_token[rule] = true;
  }
  level.skipped = std::move(sections.skipped);
  ReadResult result = over_tokens(std::move(written), std::move(level), sources);
  add_preferences(sections, sources, result.grammar);
  return result;
}

}  // namespace ambilint
