// Each notation is held to what its own tool accepts.
#include <doctest/doctest.h>

#include <initializer_list>

#include "analyzer/source/source.h"
#include "analyzer/testing/checked_text.h"
#include "analyzer/testing/model_text.h"

namespace ambilint::testing {
namespace {

using Inputs = std::initializer_list<const char*>;

void check_language(const std::string& name, const std::string& text, Inputs accepted, Inputs rejected) {
  const CheckedText grammar(text, name);
  for (const std::string input : accepted) CHECK_MESSAGE(grammar.parse(input).accepted, text, " on ", input);
  for (const std::string input : rejected) CHECK_MESSAGE(!grammar.parse(input).accepted, text, " on ", input);
}

std::string complaints(const std::string& name, const std::string& text) {
  return findings_text(read_text(name, text).result.findings);
}

TEST_CASE("peg(1): captures and actions match nothing, and escapes are C's") {
  check_language("g.peg", "# note\nS <- < [a-c\\]]+ > { if (x) { y(); } } '\\n' \"\\101\"", {"a]\nA"}, {"d\nA", "\nA"});
  check_language("g.peg", "S <- [\\303] [\\200-\\277]", {"é"}, {"e", "€"});
}

TEST_CASE("peg(1) reads bytes, which a file shows by its C") {
  check_language("g.peg", "S <- [é] 'x' / . . 'é'", {"éx", "abé"}, {"éé"});
  check_language("g.peg", "S <- [é] 'x' / . . 'é' / [é] [é] { puts(yytext); }", {"éé", "abé", "é"}, {"éx"});
}

TEST_CASE("Peggy merges alternatives of one character into a class") {
  check_language("g.peggy", R"(s = "k"i / "xy")", {"K", "\u212A"}, {});
  check_language("g.peggy", R"(s = "k"i / "x"i)", {"K"}, {"\u212A"});
  check_language("g.peggy", R"(s = "k"i / "k"i)", {"K", "\u212A"}, {});
  check_language("g.peggy", R"(s = k / "x"i; k = "k"i)", {"K"}, {"\u212A"});
  check_language("g.peggy", R"(s = "σ"i { return 1; } / "x"i)", {"Σ"}, {"ς"});
  CHECK(read_text("g.peggy", R"(s = "σ"i / "x"i)").result.grammar.unsupported.size() == 2);
  CHECK(read_text("g.peggy", R"(s = [\p{L}] / "_" / "é")").result.grammar.unsupported.empty());
}

TEST_CASE("leg: bars, hyphens in names, and code round the rules") {
  check_language("g.leg",
                 "%{\n#include <x.h>\n%}\nsum = l:one-digit ( '+' - one-digit ~{ no(); } | '!' )* ;\n"
                 "one-digit = [0-9] - { $$ = 1; }\n- = ' '*\n%%\nint main() {",
                 {"1 + 2!"}, {"1 +", " 1"});
}

TEST_CASE("pigeon: display names, labels, folding and Unicode classes") {
  check_language("g.peg",
                 "{ package x }\nS \"start\" ← a:\"if\"i [\\pL] `\\` #{ return nil } { return \"}\", nil } // note",
                 {"IFé\\"}, {"if1\\"});
}

TEST_CASE("pointlander: double quotes and double brackets ignore case") {
  check_language("g.peg", "package main\nimport \"fmt\"\ntype P Peg { x int }\nS <- \"ab\" 'c' [[x-z]] '\\0x21'",
                 {"ABcY!", "abcy!"}, {"abCy!"});
}

TEST_CASE("cpp-peglib: white space follows literals and tokens, not classes") {
  const std::string text = "S <- 'a' [b] [c] < 'd' 'e' >\n%whitespace <- ' '*";
  check_language("g.peg", text, {" a bcde ", "abcde"}, {"ab cde", "abcd e"});
}

TEST_CASE("cpp-peglib: dictionaries, word boundaries, macros and counts") {
  check_language("g.peg", "S <- 'a' | 'ab'", {"a", "ab"}, {"b"});
  check_language("g.peg", "S <- 'if' [a-z]\n%word <- [a-z]+\n%whitespace <- ' '*", {"if x"}, {"ifx"});
  check_language("g.peg", "S <- List([0-9]{2,3}, ',')\nList(I, D) <- I (D I)*", {"12,345"}, {"1", "1234", "12,"});
  CHECK(complaints("g.peg", "S <- M('a')\nM(A, B) <- A B").find("takes 2 arguments, not 1") != std::string::npos);
}

TEST_CASE("pest: white space is skipped at each ~ and between repeats, never at the ends") {
  check_language("g.pest", R"(s = { "a" ~ "b"* ~ "c" } WHITESPACE = _{ " " } COMMENT = _{ "#" })", {"a b#b c", "ac"},
                 {" ac", "ac "});
  check_language("g.pest", R"(s = { "a"+ } WHITESPACE = _{ " " })", {"a ", "a a"}, {"a a "});
}

TEST_CASE("pest: an atomic rule stops the skipping in its callees too, until one asks for it") {
  check_language("g.pest", R"(s = @{ p ~ q } p = { "a" ~ "b" } q = !{ p } WHITESPACE = _{ " " })", {"aba b"},
                 {"a bab", "ab ab"});
}

TEST_CASE("pest: built-in rules, counts, folding, and the optimiser's lists") {
  check_language("g.pest", R"(s = { SOI ~ ^"é" ~ ^"x" ~ #n = ASCII_DIGIT{,2} ~ HAN ~ 'a'..'c' ~ NEWLINE ~ EOI })",
                 {"éX12字b\r\n"}, {"Éx字b\n", "éx123字b\n"});
  check_language("g.pest", R"(s = { ("a" ~ "b"?)* ~ "a" })", {"aa", "aba"}, {"ab"});
  check_language("g.pest", R"(s = { ("a" ~ "b"?)* ~ t } t = { "a" })", {}, {"aa"});
}

TEST_CASE("Peggy: labels, plucks, counted and separated repeats") {
  check_language("g.peggy",
                 "{{ const a = {}; }}\n{ let b; }\nS 'start' = @x:$[a-c]i|2..3, ','| '\\u0021' { return x; };",
                 {"a,B!", "a,b,c!"}, {"a!", "a,b,!", "a,b,c,a!"});
  check_language("g.peggy", "S = . .", {"😀", "ab"}, {"a"});
}

TEST_CASE("pest: lists are found in what the earlier passes leave") {
  check_language("g.pest", R"(s = { "[" ~ (("a" ~ ",")* ~ "a") })", {"[a,a"}, {"[a,"});
  check_language("g.pest", R"(s = { (("a" ~ ",")* ~ "a") ~ "]" })", {"a,a]"}, {"a,]"});
  check_language("g.pest", R"(s = { ("a" ~ "," | "a" ~ ";")* ~ "a" })", {"a;a"}, {"a;"});
  check_language("g.pest", R"(s = { ("a"+)* ~ "a" })", {"a"}, {"aaa"});
  check_language("g.pest", R"(s = { ("a" ~ "a")* ~ "a" ~ "b" })", {"aaab"}, {"aab"});
  check_language("g.pest", R"(s = { ("a" ~ "b"?)* ~ PUSH("a") })", {}, {"aa"});
}

TEST_CASE("pest: a count takes the blanks before a round that is missing") {
  check_language("g.pest", R"(s = { "a"{1,3} } WHITESPACE = _{ " " })", {"a ", "a a ", "a a a"}, {"a a a "});
  check_language("g.pest", R"(s = { "a"{2,} } WHITESPACE = _{ " " })", {"a a ", "a a a"}, {"a a a "});
  check_language("g.pest", R"(s = { "a"{,2} } WHITESPACE = _{ " " })", {" ", " a", "a "}, {"a a ", " a a"});
}

TEST_CASE("Peggy: each class has its own unit, and each form of `i` its own cases") {
  check_language("g.peggy", "S = [^a] [^a] [^a]u [\\p{L}] '😀'", {"😀😀𐐀😀", "bbbb😀"}, {"😀𐐀😀"});
  check_language("g.peggy", "S = 'σ'i [σ]i 'aΣ'i", {"Σςaς", "σσAΣ"}, {"ςσaς", "σσaσ"});
  check_language("g.peggy", "S = '\\uD83D' '\\uDE00'", {"😀"}, {"😁"});
  check_language("g.peggy", "S = [s]i [s]iu", {"Sſ"}, {"ſs"});
}

TEST_CASE("what is not modelled is noted, and parse refuses to guess at it") {
  const CheckedText predicate("S = 'a' &{ return ok; } / 'b'", "g.peggy");
  CHECK(predicate.grammar().unsupported.size() == 1);
  CHECK(predicate.parse("b").accepted);
  CHECK_THROWS_AS((void)predicate.parse("a"), JobError);
  CHECK_THROWS_AS((void)CheckedText(R"(s = { PUSH("a") ~ POP })", "g.pest").parse("aa"), JobError);
}

TEST_CASE("mistakes are reported at their place") {
  CHECK(complaints("g.peg", "S <- 'a' / [b\nT <- 'c'").starts_with("1:12 syntax-error: expected a closing `]`"));
  CHECK(complaints("g.peggy", "S = 'a' | 'b'").find("a choice is written with `/`") != std::string::npos);
  CHECK(complaints("g.pest", R"(s = { "a" "b" })").starts_with("1:11 syntax-error: expected `~`, `|` or `}`"));
  CHECK(complaints("g.peg", "S <- 'a'\nS <- 'b'").starts_with("2:1 invalid-declaration: `S` is defined twice"));
  CHECK(complaints("g.peg", "S <- Nmae\nName <- 'b'").find("did you mean `Name`") != std::string::npos);
}

}  // namespace
}  // namespace ambilint::testing
