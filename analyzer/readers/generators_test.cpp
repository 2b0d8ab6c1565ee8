// The readers for Bison, ANTLR and Lark.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "analyzer/grammar/grammar.h"
#include "analyzer/source/source.h"
#include "analyzer/testing/model_text.h"
#include "analyzer/testing/read_text.h"
#include "analyzer/testing/reader_promises.h"
#include "automata/random.h"

namespace ambilint {
namespace {

using testing::entry_points_text;
using testing::findings_text;
using testing::rules_text;

ReadResult read(const std::string& name, std::string text, Overlay others = {}) {
  others[name] = std::move(text);
  testing::ReadText read = testing::read_overlay(std::move(others), {.paths = {name}});
  CHECK(testing::broken_promise(read.result, read.sources) == "");
  return std::move(read.result);
}

Grammar clean(const std::string& name, std::string text, Overlay others = {}) {
  ReadResult result = read(name, std::move(text), std::move(others));
  CHECK(findings_text(result.findings) == "");
  return std::move(result.grammar);
}

std::string faults(const std::string& name, std::string text, Overlay others = {}) {
  return findings_text(read(name, std::move(text), std::move(others)).findings);
}

const Token& token(const Grammar& grammar, std::string_view name) {
  const auto found = std::ranges::find(grammar.tokens, name, &Token::name);
  REQUIRE(found != grammar.tokens.end());
  return *found;
}

TEST_CASE("Bison: code is skipped, and an action in the middle is an empty rule") {
  const Grammar grammar = clean("g.y", R"(%{ char* s = "%}"; /* %} */ %}
%define api.value.type {union { int i; }}
%name-prefix="x"
%token <std::pair<int, int>> NUM 300 _("number") LE "<="
%destructor { free($$); } <*>
%expect 2
%start list
%%
item[i]: "number"[n] { if (c == '}') {} } '\x41' <int>{ a(); } { b(); }
    | 'A' LE "<=" %dprec 1 | %?{ ok } error
list: %empty ; | list item ;
%%
int main() { %% : )");
  CHECK(rules_text(grammar) ==
        "item = \"number\" $@1 '\\x41' $@2 | '\\x41' LE LE | $@3 error (conditional); list = () | list item; "
        "$@1 = (); $@2 = (); $@3 = ()");
  CHECK(entry_points_text(grammar) == "list");
  CHECK(token(grammar, "error").in_no_input);
  CHECK_FALSE(grammar.productions[3].ambiguity_accepted);  // `%dprec` needs `%glr-parser`
  CHECK(grammar.conventions.expected_conflicts == reports::ConflictCounts{2, 0});
}

TEST_CASE("Bison: a rule has the precedence of its last terminal, even if that has none") {
  const Grammar grammar = clean("g.y", R"(%left "+"
%token PLUS "+" END 0
%precedence NEG
%%
e: e PLUS e | PLUS e ')' | '-' e %prec NEG | YYEOF;)");
  CHECK(grammar.productions[0].precedence->associativity == Associativity::Left);
  CHECK_FALSE(grammar.productions[1].precedence);
  CHECK(grammar.productions[2].precedence->level == 2);
  CHECK(token(grammar, "YYEOF").end_of_input);
  CHECK(std::ranges::count(grammar.tokens, true, &Token::end_of_input) == 1);
  CHECK_FALSE(clean("g.y", "%no-default-prec %left '+' %% e: e '+' e;").productions[0].precedence);
}

TEST_CASE("Bison: mistakes have their places, and reading goes on") {
  CHECK(faults("g.y", "%lefft A\n%%\na: b ) ;\nb: 'x' { ;") ==
        "1:1 syntax-error: Bison has no declaration `%lefft`\n"
        "3:6 syntax-error: expected a symbol, an action, `|` or `;`, found `)`\n"
        "4:8 syntax-error: expected `}` to close this `{`, found the end of the file");
  CHECK(faults("g.y", "%token a\n%start c\n%%\na: ;\nitem: items;") ==
        "4:1 invalid-declaration: `a` is a token, so it cannot have a rule\n"
        "5:7 undefined-symbol: `items` is not defined; did you mean `item`?\n"
        "2:8 invalid-declaration: `%start` names `c`, which has no rule");
}

TEST_CASE("ANTLR: what only shapes the generated code is skipped") {
  const Grammar grammar = clean("G.g4", R"(grammar G;
options { language = Java; }
tokens { INDENT, }
@parser::members { String s = "}"; }
file: items+=item[1]* EOF;
item[int n] returns [int[] v] locals [int i] @init { a(); }
  : x='(' ( options { greedy = false; } : ID | INDENT )+? {act();} # Call
  | {ok()}?<fail='no'> OPEN # Call
  | ~(ID | '(') . # Other
  ;
  catch [Exception e] { } finally { }
OPEN: '(';
ID: [a-z\]\p{Lu}-]+;
WS: ' ' -> channel(HIDDEN);)");
  CHECK(rules_text(grammar) ==
        "file = item{0,} EOF; item = '(' (ID | INDENT){1,} | '(' (conditional) | INDENT ('(' | ID | INDENT)");
  CHECK(entry_points_text(grammar) == "file");
  CHECK(token(grammar, "EOF").end_of_input);
  CHECK(grammar.productions[2].label == "Call");
}

TEST_CASE("ANTLR: a rule of lone tokens is a set") {
  const auto rule = [](const std::string& body) { return clean("G.g4", "grammar G; A: 'a'; B: 'b'; s: " + body); };
  CHECK(rules_text(rule("A | 'a' | B;")) == "s = A | B");
  CHECK(rule("A | 'a' | B;").productions[1].label == "s.3");
  CHECK(rules_text(rule("A | A | B B;")) == "s = A | A | B B");
  CHECK(rules_text(rule("A | x=A;")) == "s = A | A");
}

TEST_CASE("ANTLR: files are joined, from the parser or from its lexer") {
  const Overlay files{
      {"PLexer.g4", "lexer grammar PLexer; import Base; A: 'a';"},
      {"Base.g4", "lexer grammar Base; A: 'c'; B: 'b';"},
      {"Rules.g4", "parser grammar Rules; import PParser; s: B; t: 'a';"},
      {"PParser.g4", "parser grammar PParser; options { tokenVocab = PLexer; } import Rules; s: t 'b';"}};
  for (const std::string name : {"PParser.g4", "PLexer.g4"}) {
    CHECK(rules_text(clean(name, files.at(name), files)) == "s = t 'b'; t = 'a'");
  }
  CHECK(clean("Base.g4", files.at("Base.g4"), files).rules.empty());
  CHECK(clean("P.g4", "parser grammar P; options { tokenVocab = Lost; } s: A | 'a';").unsupported[0].weakens_proofs);
  CHECK(faults("G.g4", "grammar G; import Lost; s: t;") ==
        "1:19 invalid-declaration: there is no `Lost.g4` beside this file");
  CHECK(faults("G.g4", "grammar G;\ns: t\nt: [a];\nu: s;") ==
        "3:1 syntax-error: expected `|`, or the `;` that ends the rule, found `t`\n"
        "3:4 syntax-error: expected `|`, or the `;` that ends the rule, found `[`");
}

TEST_CASE("ANTLR: a combined grammar lends its tokens to a parser, and not its rules") {
  const Overlay files{{"G.g4", "grammar G; s: t 'x'; t: A; A: 'a';"},
                      {"Filter.g4", "parser grammar Filter; options { tokenVocab = G; } s: .;"}};
  CHECK(rules_text(clean("Filter.g4", files.at("Filter.g4"), files)) == "s = A | 'x'");
}

TEST_CASE("ANTLR: tokens that the parser never gets") {
  const ReadResult result = read("G.g4", R"(grammar G;
s: IF WS D X 'end' DO;
ID: [a-z]+;
IF: 'if';
WS: ' ' -> skip;
fragment D: [0-9];
X: '#' -> type(ID);
DO options { caseInsensitive = true; }: 'do';)");
  CHECK(findings_text(result.findings) ==
        "2:7 unreachable-token: the parser never gets the token `WS`: its rule hides it from the parser\n"
        "2:12 unreachable-token: the parser never gets the token `X`: its rule makes `ID` instead\n"
        "2:10 unreachable-token: the parser never gets the token `D`: it is a fragment\n"
        "4:1 unreachable-token: the parser never gets the token `IF`: `ID` comes first and matches the same text");
  CHECK(std::ranges::count(result.grammar.tokens, true, &Token::in_no_input) == 4);
  for (const std::string rules : {"ID: [a-z]+ {lookUp();}; IF: 'if';", "ID: [a-z]+ {ok()}?; IF: 'if';",
                                  "ID: [a-z]+; IF: 'if' EOF;", "ID: 'i' .*?; IF: 'if';"}) {
    CHECK_FALSE(token(clean("G.g4", "grammar G; s: IF;" + rules), "IF").in_no_input);
  }
  const ReadResult subclassed = read("L.g4", "lexer grammar L; options { superClass = B; } ID: [a-z]+; IF: 'if';");
  CHECK(subclassed.findings.size() == 1);
  CHECK_FALSE(token(subclassed.grammar, "IF").in_no_input);
}

/// A random rule of operators, each with a letter of its own, and the parser that ANTLR generates for it.
class Operators {
 public:
  enum Kind { Left, Right, Prefix, Suffix };

  explicit Operators(automata::Random& random) : kinds_(2 + random.below(5)) {
    for (Kind& kind : kinds_) kind = static_cast<Kind>(random.below(4));
    kinds_[random.below(kinds_.size())] = Left;
  }

  [[nodiscard]] std::string grammar() const {
    std::string text = "grammar G; e:";
    for (char name = 'a'; const Kind kind : kinds_) {
      text += fmt::format("{} {} '{}' {} |", kind == Right ? "<assoc=right>" : "", kind == Prefix ? "" : "e", name++,
                          kind == Suffix ? "" : "e");
    }
    return text + "'x';";
  }

  std::string sentence(automata::Random& random) const {
    std::string text;
    bool wants_operand = true;
    for (int count = 0; count < 7; ++count) {
      const std::uint32_t place = random.below(kinds_.size());
      if (kinds_[place] == Prefix && !wants_operand) continue;
      if (kinds_[place] != Prefix && wants_operand) text += 'x';
      text += static_cast<char>('a' + place);
      wants_operand = kinds_[place] != Suffix;
    }
    return wants_operand ? text + 'x' : text;
  }

  std::string climb(std::string_view& text, std::size_t least) const {
    const auto precedence = [&](char name) { return kinds_.size() + 1 - (name - 'a'); };
    const auto take = [&] { return std::exchange(text, text.substr(1))[0]; };
    const char first = take();
    std::string tree = first == 'x' ? "(x)" : fmt::format("({}{})", first, climb(text, precedence(first)));
    while (!text.empty() && precedence(text[0]) >= least) {
      const char name = take();
      const Kind kind = kinds_[name - 'a'];
      const std::string right = kind == Suffix ? "" : climb(text, precedence(name) + (kind == Left ? 1 : 0));
      tree = fmt::format("({}{}{})", tree, name, right);
    }
    return tree;
  }

 private:
  std::vector<Kind> kinds_;
};

/// Every way to read `text` as `parts`, whose tokens are quoted letters.
std::vector<std::string> trees(const Grammar& grammar, std::span<const Expr> parts, std::string_view text) {
  if (parts.empty()) return std::vector<std::string>(text.empty() ? 1 : 0);
  std::vector<std::string> found;
  const Expr& first = parts[0];
  for (std::size_t length = 1; length + parts.size() - 1 <= text.size(); ++length) {
    if (first.kind == ExprKind::Token && (length > 1 || grammar.tokens[first.id].name[1] != text[0])) break;
    for (const std::string& rest : trees(grammar, parts.subspan(1), text.substr(length))) {
      if (first.kind == ExprKind::Token) {
        found.push_back(text[0] + rest);
        continue;
      }
      for (const ProductionId id : grammar.rules[first.id].productions) {
        if (std::ranges::count(first.barred, id) > 0) continue;
        const Expr& body = grammar.productions[id].body;
        const auto inner = body.children.empty() ? std::span(&body, 1) : std::span(body.children);
        for (const std::string& tree : trees(grammar, inner, text.substr(0, length))) {
          found.push_back(fmt::format("({}){}", tree, rest));
        }
      }
    }
  }
  return found;
}

TEST_CASE("ANTLR: a chain of operators has just the tree that precedence climbing builds") {
  automata::Random random(1);
  int with_variants = 0;
  for (int round = 0; round < 150; ++round) {
    const Operators operators(random);
    const Grammar grammar = clean("G.g4", operators.grammar());
    with_variants += grammar.rules.size() > 1 ? 1 : 0;
    for (int input = 0; input < 12; ++input) {
      const std::string text = operators.sentence(random);
      std::string_view unread = text;
      const Expr root = Expr::rule(0, {});
      INFO(operators.grammar(), " on ", text);
      REQUIRE(trees(grammar, {&root, 1}, text) == std::vector{operators.climb(unread, 0)});
    }
  }
  CHECK(with_variants > 30);
}

TEST_CASE("ANTLR: marks are enough for the usual operators, and inner operands are free") {
  CHECK(rules_text(clean(
            "G.g4", "grammar G; e: e '[' e ']' | '-' e | e '*' e | <assoc=right> e '?' e ':' e | '!' (e) | 'x';")) ==
        "e = e!e.2!e.3!e.4 '[' e ']' | '-' e!e.3!e.4 | e!e.4 '*' e!e.3!e.4 | e!e.4 '?' e ':' e | '!' e | 'x'");
}

TEST_CASE("Lark: templates, imports and directives are expanded") {
  const Grammar grammar = clean("g.lark", R"(?start: list{item, ","} -> all  // a comment
    // another

    | [WORD] "," ~ 2..3 \
      _END
!list{x, sep}.2: x (sep x)*
COMMA.-1: ","
%import .parts.thing -> item
%import common (WORD, WS)
%extend item: "more"i
%declare _END
%ignore WS)",
                                {{"parts.lark", "thing: inner\ninner: /a/\nunused: \"u\"\n%ignore \"z\""}});
  CHECK(rules_text(grammar) ==
        "start = list{item,COMMA} | WORD{0,1} COMMA{2,3} _END; item = parts.inner | \"more\"i; "
        "list{item,COMMA} = item (COMMA item){0,}; parts.inner = /a/");
  CHECK(entry_points_text(grammar) == "start");
  CHECK(grammar.productions[0].label == "all");
  CHECK(grammar.productions[0].ambiguity_accepted);
  CHECK(std::ranges::count(grammar.lexical->rules, kNone, &LexicalRule::token) == 1);
  CHECK(rules_text(clean("g.lark", "%import .p.a\n%override a: \"y\"", {{"p.lark", "a: \"x\""}})) == "a = \"y\"");
}

TEST_CASE("Lark: identical expansions are one") {
  const auto merged = [](const std::string& body) { return rules_text(clean("g.lark", "%declare X Y\na: " + body)); };
  CHECK(merged("X | X") == "a = X");
  CHECK(merged("X | X Y?") == "a = X | X Y");
  CHECK(merged("X* | Y*") == "a = X{0,} | Y{1,}");
  CHECK(merged("X+ | X*") == "a = X{1,} | ()");
  CHECK(merged("X X | X ~ 1..2") == "a = X X | X");
  CHECK(merged("X | X+") == "a = X | X{1,}");
  CHECK(faults("g.lark", "a: \"x\" -> b | \"x\" -> c") ==
        "1:15 invalid-declaration: Lark refuses `a` as defined twice: one sequence has two aliases");
}

TEST_CASE("Lark: mistakes") {
  CHECK(faults("g.lark", "a: (b\nb: /x\nc: a") ==
        "1:6 syntax-error: expected `)`, found the end of the line\n2:4 syntax-error: expected a closing `/`");
  CHECK(faults("g.lark", "a: t t{a, a} words\nt{x}: x\nword: A\nA: \"a\" A | a\n%import common.NOPE") ==
        "5:16 invalid-declaration: `common` does not define `NOPE`\n"
        "1:4 invalid-declaration: `t` is a template, so it needs arguments\n"
        "1:6 invalid-declaration: `t` takes 1 argument\n"
        "1:14 undefined-symbol: `words` is not defined; did you mean `word`?\n"
        "4:8 invalid-declaration: `A` uses itself, which only a rule may do\n"
        "4:12 invalid-declaration: `a` is a rule, so a terminal cannot use it");
  CHECK(faults("g.lark", "%import .g.a\nb: a") == "1:9 invalid-declaration: `g` imports itself, in a circle");
  CHECK_THROWS_AS(read("g.lark", "a: t{a}\nt{x}: t{t{x}}"), JobError);
}

TEST_CASE("the corpus's Bison, ANTLR and Lark files are read whole") {
  if (!testing::corpus_is_present()) return;
  for (const std::string_view notation : {"bison", "antlr", "lark"}) {
    for (const std::string& path : testing::files_under(fmt::format("{}/real/{}", testing::kCorpus, notation))) {
      const testing::ReadText read = testing::read_file(path);
      INFO(path);
      CHECK(read.result.notation == notation);
      CHECK(std::ranges::count(read.result.findings, reports::Level::Error, &reports::Finding::level) == 0);
    }
  }
  // The count that Bison gives, less its own first rule.
  CHECK(testing::read_file(fmt::format("{}/real/bison/awk-rules.y", testing::kCorpus))
            .result.grammar.productions.size() == 186);
}

}  // namespace
}  // namespace ambilint
