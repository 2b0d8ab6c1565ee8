#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <set>

#include "analyzer/lexing/lexeme_search.h"
#include "analyzer/lexing/lexer.h"
#include "analyzer/readers/common/regex_pattern.h"
#include "analyzer/readers/common/scanner.h"
#include "analyzer/source/source.h"
#include "analyzer/testing/read_text.h"
#include "automata/random.h"

namespace ambilint::lexing {
namespace {

using automata::Random;

/// A grammar and its lexer, spoken to in the names of tokens.
class Subject {
 public:
  Subject(std::string name, std::string text)
      : grammar_(testing::read_text(std::move(name), std::move(text)).result.grammar), lexer_(grammar_) {}

  std::string read(std::string_view text) {
    const Tokenized read = lexer_.tokenize(text);
    std::string names;
    for (const Lexeme& lexeme : read.lexemes) {
      for (const TokenId token : lexeme.tokens) {
        names += (token != lexeme.tokens[0] ? "/" : names.empty() ? "" : " ") + grammar_.tokens[token].name;
      }
    }
    return read.error_offset ? fmt::format("{} error at {}", names, *read.error_offset) : names;
  }

  std::string write(const std::vector<std::string>& names) {
    std::vector<TokenId> tokens;
    for (const std::string& name : names) {
      tokens.push_back(std::ranges::find(grammar_.tokens, name, &Token::name) - grammar_.tokens.begin());
      REQUIRE(tokens.back() < grammar_.tokens.size());
    }
    const auto written = lexer_.write(tokens);
    if (written) CHECK(written->lexemes.size() == tokens.size());
    return written ? written->text : "no text";
  }

  Lexer& lexer() { return lexer_; }

 private:
  Grammar grammar_;
  Lexer lexer_;
};

/// The length of the match at the start of `text`, or -1.
int matched(const std::string& pattern, std::string_view text, std::string_view flags = "", bool first_match = false) {
  const LexicalRule rule{.pattern = read_regex_pattern(pattern, flags, {}), .first_match = first_match};
  PatternMatcher matcher({&rule}, {});
  const Match match = matcher.longest_match(matcher.start(std::vector<PatternId>{0}), text, 0);
  return match.state == kNone ? -1 : static_cast<int>(match.end);
}

using Continuation = std::function<bool(std::size_t)>;

/// A plain backtracking matcher: calls `then` with each end of a match, the preferred first, until it says yes.
bool backtrack(const Expr& expr, std::string_view text, std::size_t at, const Continuation& then,
               std::size_t part = 0) {
  const Continuation go_on = [&](std::size_t end) { return backtrack(expr, text, end, then, part + 1); };
  switch (expr.kind) {
    case ExprKind::Chars:
      return at < text.size() && expr.chars.contains(text[at]) && then(at + 1);
    case ExprKind::Sequence:
      return part == expr.children.size() ? then(at) : backtrack(expr.children[part], text, at, go_on);
    case ExprKind::Choice:
      return std::ranges::any_of(expr.children, [&](const Expr& child) { return backtrack(child, text, at, then); });
    case ExprKind::Repeat: {
      const auto more = [&] { return part < expr.max && backtrack(expr.children[0], text, at, go_on); };
      const auto stop = [&] { return part >= expr.min && then(at); };
      return expr.lazy ? stop() || more() : more() || stop();
    }
    case ExprKind::Opaque: {
      const Expr& test = expr.children[0];
      return (at > 0 && test.children[0].chars.contains(text[at - 1])) == (test.kind == ExprKind::And) && then(at);
    }
    default:
      return backtrack(expr.children[0], text, at, [](std::size_t) { return true; }) == (expr.kind == ExprKind::And) &&
             then(at);
  }
}

/// It never matches the empty string, where backtracking matchers differ.
std::string random_pattern(Random& random, int depth, bool plain) {
  const auto part = [&] { return random_pattern(random, depth - 1, plain); };
  switch (depth == 0 ? 0 : random.below(plain ? 4 : 6)) {
    case 0:
      return random.pick(std::vector<std::string>{"a", "b", "[ab]", "[^a]"});
    case 1:
      return fmt::format("(?:{})", part().append("|").append(part()));
    case 2:
      return part().append(part());
    case 3: {
      const std::string count = random.pick(std::vector<std::string>{"*", "+", "?", "{1,2}"});
      const std::string body = part();
      return fmt::format("(?:{}){}{}", body, count, !plain && random.percent(40) ? "?" : "").append(part());
    }
    case 4:
      return part().append(random.percent(50) ? "(?=" : "(?!").append(part()).append(")");
    default:
      return part().append(random.percent(50) ? "(?<=a)" : "(?<!a)");
  }
}

std::vector<std::string> all_texts(std::size_t longest) {
  std::vector<std::string> texts{""};
  for (std::size_t at = 0; texts[at].size() < longest; ++at) {
    for (const char letter : {'a', 'b', 'c'}) texts.push_back(texts[at] + letter);
  }
  return texts;
}

TEST_CASE("a first match is the one that a backtracking matcher finds") {
  Random random(1);
  const std::vector<std::string> texts = all_texts(4);
  for (int round = 0; round < 300; ++round) {
    const std::string source = random_pattern(random, 3, false);
    const LexicalRule rule{.pattern = read_regex_pattern(source, "", {}), .first_match = true};
    PatternMatcher matcher({&rule}, {});
    const StateId start = matcher.start(std::vector<PatternId>{0});
    for (const std::string& text : texts) {
      std::size_t expected = 0;
      backtrack(rule.pattern, text, 0, [&](std::size_t end) { return (expected = end) > 0; });
      INFO(source, " on ", text);
      REQUIRE(matcher.longest_match(start, text, 0).end == expected);
    }
  }
}

TEST_CASE("a rule is called shadowed only if no text makes it win, and otherwise has a lexeme") {
  Random random(2);
  const std::vector<std::string> texts = all_texts(4);
  int shadowed = 0;
  for (int round = 0; round < 200; ++round) {
    Grammar grammar;
    LexicalRules lexical;
    for (TokenId token = 0; token < 4; ++token) {
      grammar.tokens.push_back({.name = fmt::format("T{}", token)});
      lexical.rules.push_back({.pattern = read_regex_pattern(random_pattern(random, 2, true), "", {}), .token = token});
    }
    const auto winner = [&](const std::string& text) -> std::size_t {
      return std::ranges::find_if(lexical.rules,
                                  [&](const LexicalRule& rule) {
                                    return backtrack(rule.pattern, text, 0,
                                                     [&](std::size_t end) { return end == text.size(); });
                                  }) -
             lexical.rules.begin();
    };
    std::set<std::size_t> winners;
    for (const std::string& text : texts) winners.insert(winner(text));
    grammar.lexical = std::make_shared<LexicalRules>(lexical);
    const auto shadows = shadowing_rules(lexical);
    Lexer lexer(grammar);
    for (TokenId token = 0; token < 4; ++token) {
      const auto written = lexer.write({&token, 1});
      REQUIRE(written.has_value() == shadows[token].empty());
      if (written) CHECK(winner(written->text) == token);
      if (!written) CHECK_FALSE(winners.contains(token));
      shadowed += written ? 0 : 1;
    }
  }
  CHECK(shadowed > 50);
}

TEST_CASE("patterns are read as PCRE and Python read them") {
  CHECK(matched("[[:upper:]][[:word:]']*", "Ab_1'-") == 5);
  CHECK(matched("[]a-]+", "]-ab") == 3);
  CHECK(matched("[+\\-./]+", "+-/,") == 3);
  CHECK(matched("{\\|[^|]*\\|}", "{|x|}") == 5);
  CHECK(matched("a{,2}b{2}", "aabbb") == 4);
  CHECK(matched("--[^\\n]*(\\n|$)", "-- x") == 4);
  CHECK(matched("[0-9]++1", "11") == -1);
  CHECK(matched("if\\b", "iffy") == -1);
  CHECK(matched("(?i:a)b", "Ab") == 2);
  CHECK(matched("(?i:a)b", "AB") == -1);
  CHECK(matched("[^a]", "A", "i") == -1);
  CHECK(matched("a b # c\n [ ]", "ab ", "x") == 3);
  CHECK(matched(".", "\n") == -1);
  CHECK(matched("(?s).", "\n") == 1);
  CHECK(matched("\\w+", "aé") == 1);
  CHECK(matched("\\w+", "aé", "u") == 3);
  CHECK(matched("\\x41\\u00e9\\101\\p{Greek}", "AéAλ") == 6);
  CHECK(matched("a|ab", "ab") == 2);
  CHECK(matched("a|ab", "ab", "", true) == 1);
  CHECK(matched("(a)\\1", "aa") == -1);
  for (const char* faulty : {"(a", "a)", "[a", "*a", "a**", "[b-a]", "a{2,1}", "\\", "[[:vowel:]]", "\\p{No such}"}) {
    CHECK_THROWS_AS(std::ignore = read_regex_pattern(faulty, "", {}), SyntaxError);
  }
  CHECK_THROWS_AS(std::ignore = read_regex_pattern(std::string(200'000, '('), "", {}), JobError);
  CHECK_THROWS_AS(std::ignore = read_regex_pattern("a{99999999999}", "", {}), JobError);
}

TEST_CASE("lexemes are natural, and a name is not a keyword") {
  Subject subject("g.ebnf", R"(%token Name = /[a-z]+/
%token Int = /[0-9]+/
%token Real = /[0-9]+\.[0-9]*/
%token Text = /"[^"]*"/
%token Indent
S ::= "x" Name Int Real Text Indent)");
  CHECK(subject.write({"\"x\"", "Name", "Int", "Real", "Text", "Indent"}) == "x y 1 1.1 \"x\" Indent");
  CHECK(subject.read("x xx\n1.Indent ?") == "\"x\" Name Real Indent error at 14");
}

TEST_CASE("Yacc's tokens are written as their names, and read by any spelling") {
  Subject subject("g.y", R"(%token a LE "<=" END 0
%%
s: a 'a' '\n' ' ' '\'' LE '+' error END;)");
  const std::vector<std::string> tokens{"a", "'a'", "'\\n'", "' '", "'\\''", "LE", "'+'", "END"};
  CHECK(subject.write(tokens) == "a 'a' \\n ' ' ' LE +");
  CHECK(subject.read("a 'a' \\n '\\n' ' ' <= \"<=\" '+'+") == "a 'a' '\\n' '\\n' ' ' LE LE '+' '+'");
  CHECK(subject.write({"error"}) == "no text");
  CHECK(subject.write({"END", "a"}) == "no text");
}

TEST_CASE("tokens are kept apart by whatever works") {
  const std::string rules = "grammar G; s: ID '<' '<<'; ID: [a-z]+;";
  CHECK(Subject("G.g4", rules).write({"ID", "'<<'", "'<'"}) == "x<<<");
  CHECK(Subject("G.g4", rules).write({"ID", "ID"}) == "no text");
  CHECK(Subject("G.g4", rules + "C: '/*' .*? '*/' -> skip;").write({"'<'", "'<'"}) == "</*x*/<");
  CHECK(Subject("G.g4", rules + "L: '\\n' -> channel(HIDDEN);").write({"ID", "ID"}) == "x\ny");
}

TEST_CASE("modes, hidden tokens and `more` are followed") {
  Subject subject("L.g4", R"(lexer grammar L;
ID: [a-z]+;
QUOTE: '"' -> more, pushMode(IN_STRING);
OPEN: '<' -> skip, pushMode(IN_TAG);
POP: ')' -> popMode;
WS: ' ' -> skip;
mode IN_STRING;
STRING: '"' -> popMode;
PART: . -> more;
mode IN_TAG;
NUMBER: [0-9]+;
WORD: [A-Z]+ -> type(ID);
LEAVE: -> skip, popMode;)");
  CHECK(subject.write({"ID", "NUMBER", "ID", "STRING"}) == "x <1X\"\"");
  CHECK(subject.read("a \"b c\"<1B d") == "ID STRING NUMBER ID ID");
  CHECK(subject.lexer().tokenize("a \"b c\"").lexemes[1].begin == 2);
  CHECK(subject.read("a \"b") == "ID");
  CHECK(subject.read(")") == " error at 0");
}

TEST_CASE("comments nest, and a lazy loop stops at the first end") {
  Subject subject("L.g4", "lexer grammar L; C: '(*' (C | .)*? '*)'; D: '<' .*? ('a' | 'ab'); X: .;");
  CHECK(subject.read("(* (* *) *)x(**)") == "C X C");
  CHECK(subject.read("<xab") == "D X");
}

TEST_CASE("in ANTLR a match that takes the end of the input is the longer") {
  Subject subject("L.g4", "lexer grammar L; DASHES: '--'; COMMENT: '--' EOF -> skip; X: 'x';");
  CHECK(subject.read("--x--") == "DASHES X");
  CHECK(subject.write({"DASHES", "X"}) == "--x");
  CHECK(subject.write({"X", "DASHES"}) == "x----");
}

TEST_CASE("a contextual lexer offers what the grammar may want") {
  Subject subject("g.lark", "start: (\"if\" | NAME) NAME \":\" REST\nNAME: /[a-z]+/\nREST: /.+/\n%ignore \" \"\n");
  CHECK(subject.read("if if:a b") == "\"if\"/NAME NAME \":\" REST");
  CHECK(subject.write({"NAME", "NAME", "\":\"", "REST"}) == "x y : 1");
}

TEST_CASE("a difference of patterns") {
  const LexicalRule rule{.pattern =
                             Expr::difference(Expr::rule(0, {}), read_regex_pattern("[a-z]*if[a-z]*", "", {}), {})};
  const std::vector<Expr> fragments{read_regex_pattern("[a-z]+", "", {})};
  PatternMatcher matcher({&rule}, fragments);
  CHECK(matcher.longest_match(matcher.start(std::vector<PatternId>{0}), "knife", 0).end == 3);
}

TEST_CASE("text that a long pattern fails on is not read again for each token") {
  const std::vector<LexicalRule> rules{{.pattern = read_regex_pattern("a*b", "", {})},
                                       {.pattern = read_regex_pattern("a", "", {})}};
  PatternMatcher matcher({&rules[0], &rules[1]}, {});
  const StateId start = matcher.start(std::vector<PatternId>{0, 1});
  const std::string text(1'000, 'a');
  DeadEnds dead_ends;
  CHECK(matcher.longest_match(start, text, 0, &dead_ends).open);
  const Match second = matcher.longest_match(start, text, 1, &dead_ends);
  CHECK(second.end == 2);
  CHECK_FALSE(second.open);
}

TEST_CASE("a pattern past the budget gives no text, and an error when text is read") {
  Subject subject("g.ebnf", "%token A = /(a{1000000}){1000000}/\nS ::= A");
  CHECK(subject.write({"A"}) == "no text");
  CHECK_THROWS_AS(subject.read("a"), JobError);
}

}  // namespace
}  // namespace ambilint::lexing
