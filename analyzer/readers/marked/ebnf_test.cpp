#include <doctest/doctest.h>
#include <fmt/core.h>

#include "analyzer/grammar/grammar.h"
#include "analyzer/source/source.h"
#include "analyzer/testing/model_text.h"
#include "analyzer/testing/read_text.h"

namespace ambilint::testing {
namespace {

Grammar model(std::string text) {
  ReadText read = read_text("g.ebnf", std::move(text), "ebnf");
  CHECK(findings_text(read.result.findings) == "");
  return std::move(read.result.grammar);
}

std::string mistakes(std::string text) {
  return findings_text(read_text("g.ebnf", std::move(text), "ebnf").result.findings);
}

TEST_CASE("ebnf: rules, labels and regular right-hand sides") {
  const Grammar grammar = model(R"(// lists
    Exp ::= list: "[" (Exp (";" Exp)*)? "]" | /* none */ | () ;
    Name ::= ("a" | "b")+
    Exp ::= Name)");
  CHECK(rules_text(grammar) == R"(Exp = "[" (Exp (";" Exp){0,}){0,1} "]" | () | () | Name; Name = ("a" | "b"){1,})");
  CHECK(body_text(grammar, "Exp.4") == "Name");
  CHECK(grammar.productions[0].labelled);
  CHECK(grammar.comments.size() == 2);
  CHECK(entry_points_text(grammar) == "Exp");
}

TEST_CASE("ebnf: a habit from another notation is shown its right form") {
  const std::vector<std::pair<std::string, std::string>> slips = {
      {"Num ::= /[0-9]+/", "`%token Num = /[0-9]+/`"},
      {"Id ::= [a-z] [a-z0-9]* // a name", "`%token Id = /[a-z][a-z0-9]*/`"},
      {"Id ::= 'a'..'z'", "`%token Name = "},
      {"%token Num /[0-9]+/", "`%token Num = /[0-9]+/`"},
      {"%left '+'", "`E ::= op: E '+' E`"},
      {"%precedence a < b", "tightest level comes first"},
      {"Exp = 'x'", "`Exp ::=`"},
      {"Exp -> 'x'", "`Exp ::=`"},
      {"S ::= 'if' S [ 'else' S ]", "`( … )?`"},
      {"S ::= { 'x' }", "`( … )*`"},
      {"S ::= 'x' | %empty", "`()`"}};
  for (const auto& [text, form] : slips) {
    const ReadText read = read_text("g.ebnf", text, "ebnf");
    INFO(text);
    REQUIRE(read.result.findings.front().help.size() == 1);
    CHECK(read.result.findings.front().help.front().find(form) != std::string::npos);
  }
}

TEST_CASE("ebnf: a production's range ends with its last symbol") {
  const ReadText read = read_text("g.ebnf", "A ::= a: B 'x'* // one\n | B /* two */\nB ::= 'b'");
  const std::vector<Production>& productions = read.result.grammar.productions;
  CHECK(read.sources.text(productions[0].range) == "a: B 'x'*");
  CHECK(read.sources.text(productions[0].label_range) == "a");
  CHECK(read.sources.text(productions[1].range) == "B");
}

TEST_CASE("ebnf: a literal is one token however it is quoted, and comes before the patterns") {
  const Grammar grammar = model(R"(%token Int = /[0-9/]+/ Id  %skip /#.*/
                                   S ::= 'a' "a" “a” ‘a’ Int Id "\"" '"' "\" "\\" "\/")");
  CHECK(body_text(grammar, "S.1") == R"('a' 'a' 'a' 'a' Int Id "\"" "\"" "\" "\" "\/")");
  std::string names;
  for (const LexicalRule& rule : grammar.lexical->rules) names += rule.token == kNone ? "skip" : rule.name + " ";
  CHECK(names == R"('a' "\"" "\" "\/" Int skip)");
}

TEST_CASE("ebnf: associativity and precedence mark the edges") {
  const Grammar grammar = model(R"(%left add sub  %right pow  %nonassoc eq  %precedence pow > neg > add sub
    E ::= add: E "+" E | sub: E "-" E | pow: E "^" E | eq: E "=" E | neg: "-" E | at: E "[" E "]")");
  CHECK(body_text(grammar, "add") == R"(E "+" E!add!sub)");
  CHECK(body_text(grammar, "pow") == R"(E!add!sub!pow!neg "^" E!add!sub!neg)");
  CHECK(body_text(grammar, "eq") == R"(E!eq "=" E!eq)");
  CHECK(body_text(grammar, "neg") == R"("-" E!add!sub)");
}

TEST_CASE("ebnf: a place is an edge if it can be first or last") {
  const Grammar grammar = model(R"(%precedence if tuple list > seq
    E ::= if: "if" E "then" E ("else" E)? | tuple: E ("," E)+ | list: "[" E* "]" | seq: E ";" E)");
  CHECK(body_text(grammar, "if") == R"("if" E "then" E!seq ("else" E!seq){0,1})");
  CHECK(body_text(grammar, "tuple") == R"(E!seq ("," E!seq){1,})");
  CHECK(body_text(grammar, "list") == R"("[" E{0,} "]")");
}

TEST_CASE("ebnf: marks, forbids and preferences") {
  const Grammar grammar =
      model(R"(%token T  %forbid a b  %forbid c.2 a  %forbid E.4 F.1  %forbid E.4.2 c  %prefer a  %avoid b
    E ::= a: E F E | b: E!b!a!b "+" | c: T E E E | F E
    F ::= "f")");
  CHECK(rules_text(grammar) == R"(E = E!b F E!b | E!a!b "+" | T E E!a E | F!F.1 E!c; F = "f")");
  CHECK(grammar.productions[0].preference == 1);
  CHECK(grammar.productions[1].preference == -1);
}

TEST_CASE("ebnf: groupings follow a rule's own alternatives, once each") {
  const ReadText read = read_text("g.ebnf", R"x(%grouping "(" * ")"  %grouping '(' E ')'  %token L R  %grouping L E R
                                                S ::= E  E ::= "x")x");
  CHECK(rules_text(read.result.grammar) == R"x(S = E | "(" S ")"; E = "x" | "(" E ")" | L E R)x");
  CHECK(read.result.grammar.productions.back().grouping);
  CHECK(read.result.written_productions == 2);
}

TEST_CASE("ebnf: a syntax error has its place, and reading goes on") {
  CHECK(mistakes("A ::= (B\nB ::= 'b' ]\nC ::= 'c\n%lfet a\nD ::= A B C") ==
        "2:1 syntax-error: expected `)`, found `B`\n"
        "2:11 syntax-error: expected a name, a literal, `(`, `|` or the next rule, found `]`\n"
        "3:7 syntax-error: expected a closing ' before the end of the line\n"
        "4:1 syntax-error: expected a directive such as `%left`, found `%lfet`");
  CHECK(mistakes("A ::= ('a'\n") == "1:11 syntax-error: expected `)`, found the end of the file");
  CHECK(mistakes("A ::= 'a' /* b") == "1:11 syntax-error: expected `*/` to close this `/*`, found the end of the file");
  CHECK(mistakes("A ::= \"a”") ==
        "1:7 syntax-error: expected a closing \" before the end of the line; it holds the curly quote `”` (U+201D)");
  CHECK(mistakes("A\u00A0− 'a'") == "1:3 syntax-error: expected `::=`, found `−` (U+2212, minus sign)");
}

TEST_CASE("ebnf: an undefined name is reported once, with a suggestion") {
  CHECK(mistakes("Expr ::= Trem Trem Other\nTerm ::= 'a'") ==
        "1:10 undefined-symbol: `Trem` is not defined; did you mean `Term`?\n"
        "1:20 undefined-symbol: `Other` is not defined");
}

TEST_CASE("ebnf: each invalid declaration is named") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"%left adt", "no production has the label `adt`; did you mean `add`?"},
      {"F ::= add: 'g'", "the label `add` is used twice"},
      {"F ::= E!f", "`f` is a production of `F`"},
      {"%token T  F ::= T!f", "only a rule can have a mark"},
      {"%forbid add.3 add", "`add` has no nonterminal number 3"},
      {"%forbid add f", "which `add` does not use"},
      {"%precedence add > add", "two levels"},
      {"%precedence add > f", "has no effect"},
      {"%prefer f  %avoid f", "both preferred and avoided"},
      {"%start G", "there is no rule `G`"},
      {"%start E  %start F", "the start rule is already `E`"},
      {"%grouping '(' G ')'", "there is no rule `G`"},
      {"%grouping L E ')'", "there is no token `L`"},
      {"%token E", "both a token and a rule"},
      {"%token T = /a/  %token T = /b/", "another pattern"},
      {"%import 'none.ebnf'", "there is no file `none.ebnf`"}};
  for (const auto& [declaration, message] : cases) {
    const ReadText read = read_text("g.ebnf", "E ::= add: E '+' E | 'x'  F ::= f: 'f'\n" + declaration);
    const std::string found = findings_text(read.result.findings);
    INFO(found);
    REQUIRE(read.result.findings.size() == 1);
    CHECK(found.starts_with("2:"));
    CHECK(read.result.findings[0].rule == "invalid-declaration");
    CHECK(found.find(message) != std::string::npos);
    CHECK(read.result.incomplete);
  }
}

TEST_CASE("ebnf: imports are read where they stand, once, even in a cycle") {
  const Overlay files = {{"main.ebnf", "%import 'lib/a.ebnf'  S ::= E  E ::= 'main'"},
                         {"lib/a.ebnf", "%import 'b.ebnf'  %import '../main.ebnf'  E ::= 'a'"},
                         {"lib/b.ebnf", "%import './a.ebnf'  E ::= 'b'"},
                         {"more.ebnf", "%import 'lib/b.ebnf'  E ::= 'more'"}};
  const ReadText read = read_overlay(files, {.paths = {"main.ebnf", "more.ebnf", "lib/a.ebnf"}});
  CHECK(rules_text(read.result.grammar) == "E = 'b' | 'a' | 'main' | 'more'; S = E");
  CHECK(entry_points_text(read.result.grammar) == "S");
}

TEST_CASE("ebnf: imports go 1,000 deep and no deeper") {
  Overlay files{{"1001.ebnf", "S ::= 'a'"}};
  for (int level = 0; level <= 1000; ++level)
    files[fmt::format("{}.ebnf", level)] = fmt::format("%import '{}.ebnf'", level + 1);
  CHECK(entry_points_text(read_overlay(files, {.paths = {"1.ebnf"}}).result.grammar) == "S");
  CHECK_THROWS_WITH_AS((void)read_overlay(files, {.paths = {"0.ebnf"}}), doctest::Contains("1,000 levels of imports"),
                       JobError);
}

}  // namespace
}  // namespace ambilint::testing
