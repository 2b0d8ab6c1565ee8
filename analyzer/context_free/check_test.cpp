#include <doctest/doctest.h>

#include "analyzer/source/source.h"
#include "analyzer/testing/checked_text.h"
#include "analyzer/testing/random_grammar.h"

namespace ambilint::testing {
namespace {

using reports::Finding;
using reports::Verdict;

std::string verdict_of(const CheckedText& grammar, const std::string& name) {
  const reports::Property property = property_of(grammar.check(), name);
  if (property.verdict == Verdict::Proved) return "proved by " + property.method;
  return property.verdict == Verdict::Refuted ? "refuted" : "unknown";
}

std::string unambiguous(const std::string& text) { return verdict_of(CheckedText(text), "unambiguous"); }

/// The kind and example of each finding.
std::string ambiguities(const std::string& text) {
  std::string summary;
  for (const Finding& finding : findings_of(CheckedText(text).check(), "ambiguity")) {
    summary += (summary.empty() ? "" : "; ") + finding.kind + ": " + finding.witness->text;
  }
  return summary;
}

TEST_CASE("the cheapest proof that works is named") {
  CHECK(unambiguous(R"(S ::= S "," "x" | "x")") == "proved by lalr");
  CHECK(unambiguous(R"(S ::= "a" E "c" | "a" F "d" | "b" F "c" | "b" E "d"  E ::= "e"  F ::= "e")") == "proved by lr1");
  CHECK(unambiguous(R"(S ::= E "x"* "c" | F "x"* "d"  E ::= "e"  F ::= "e")") == "proved by noncanonical");
  CHECK(unambiguous(R"(S ::= one: "x" | other: "x"  %prefer one)") == "proved by vpda");
}

TEST_CASE("two ways through one right-hand side are one tree") {
  CHECK(unambiguous(R"(S ::= "a"* "a"*)") == "proved by lalr");
  CHECK(unambiguous(R"(S ::= A A  A ::= "a"*)") == "refuted");
}

TEST_CASE("brackets that share their closer keep a rule without a grouping in sight") {
  const CheckedText grammar(R"-(%grouping "(" E ")"
    S ::= "[" S S "]" | "[@" S "]" | E ";"
    E ::= E "+" E | "x")-");
  CHECK(verdict_of(grammar, "resolvable") == "proved by vpda");
}

TEST_CASE("a rule that the proof cannot follow is told to get a grouping, and that is enough") {
  const std::string text = R"-(%grouping "(" E ")"  %nearest "else"
    S ::= "if" E "then" S ("else" S)? | "go" E
    E ::= E "+" E | "x"
  )-";
  const reports::Property open = property_of(CheckedText(text).check(), "resolvable");
  CHECK(open.reason.ends_with("`S` where it nests in itself outside brackets: give it a grouping too"));
  CHECK(verdict_of(CheckedText(text + R"(%grouping "{" S "}")"), "resolvable") == "proved by vpda");
}

/// The help of each finding that cannot be written.
std::string marks_advised(const std::string& text) {
  std::string summary;
  for (const Finding& finding : findings_of(CheckedText(text).check(), "unresolvable-ambiguity"))
    summary += (summary.empty() ? "" : " | ") + finding.help.at(0).substr(0, finding.help.at(0).find(';'));
  return summary;
}

TEST_CASE("a mark is advised only where the other reading stands") {
  const std::string start = R"-(%grouping "(" E ")"  E ::= x: "x" | seq: E ";" E)-";
  CHECK(marks_advised(start + R"( | list: "[" E (";" E)* "]")") == "write `E!seq` for `E` in `list`");
  CHECK(marks_advised(start + R"( | loop: "for" E "in" E (";" E)* "do")") ==
        "write `E!seq` for use 2 and 3 of `E` in `loop`");
}

TEST_CASE("a mark that mends it in every parent is one finding") {
  CHECK(marks_advised(R"-(%grouping "(" E ")"
    E ::= x: "x" | tag: E!tag!pick "~" ":"? | pick: E!tag!pick "." | neg: "-" E!tag | typed: "(" E ":" ")")-") ==
        "write `E!tag` for `E` in `typed`");
}

TEST_CASE("what stands in the way of the proof is shown, with its mark") {
  const reports::FileReport report = CheckedText(R"-(%grouping "(" E ")"
    S ::= top: E | typed: "(" E ":" ")"
    E ::= x: "x" | tag: E "~" ":"?)-")
                                         .check();
  const Finding note = findings_of(report, "undecided").at(0);
  CHECK(note.witness.value().text == "( ( x ) ~ : )");
  CHECK(note.help.at(0).starts_with("write `E!tag` for `E` in `typed`"));
}

TEST_CASE("a preference looks through parentheses") {
  const CheckedText grammar(R"-(%grouping "(" E ")"  E ::= tuple: "(" E ")" | x: "x"  %prefer tuple)-");
  REQUIRE(grammar.parse("( x )").readings.size() == 1);
  CHECK(outline(grammar.parse("( x )").readings[0].tree) == "tuple(x)");
}

TEST_CASE("a preferred child wins wherever the marks let it stand") {
  const CheckedText grammar(R"(S ::= (E!short "y" | E "z" | E!long "x")  E ::= long: "e" | short: "e"  %prefer short)");
  CHECK(outline(grammar.parse("e y").readings.at(0).tree) == "S.1(long)");
  REQUIRE(grammar.parse("e z").readings.size() == 1);
  CHECK(outline(grammar.parse("e z").readings[0].tree) == "S.1(short)");
  CHECK(verdict_of(grammar, "unambiguous") != "refuted");
}

TEST_CASE("a tree that is proved unwritable is reported, however few steps are left") {
  const CheckedText grammar(R"-(%grouping "(" C ")"
    A ::= a: C "(" "b" ")" C | close: A ")" A!a | b: B B "(" "c" A!close ")"
    B ::= short: "a" | long: "a" "(" "c" "d" ")" "[" "]"
    C ::= (B!short)* | "[" "(" "d" ")" "]" | "b" "c"+ A!b "[" "a" "]")-");
  for (const double effort : {0.01, 0.02, 0.04, 1.0}) {
    const reports::FileReport report = grammar.check({.effort = effort});
    const bool shown = std::ranges::any_of(report.findings, [](const Finding& f) { return f.witness.has_value(); });
    CHECK(shown == (property_of(report, "unambiguous").verdict == Verdict::Refuted));
  }
}

TEST_CASE("an ordered option settles its own conflict, and no other") {
  const auto verdict = [](const std::string& path) {
    const std::string text = "S ::= P 'a'? EOF\nP ::= " + path + "\n<?TOKENS?>\nEOF ::= $\n";
    return property_of(CheckedText(text, "test.bnf").check({.effort = 0.01}), "unambiguous").verdict;
  };
  CHECK(verdict("'/' ( 'a' | )") == Verdict::Refuted);
  CHECK(verdict("'/' ( 'a' / )") == Verdict::Proved);
  CHECK(verdict("'/' 'a'? ( 'b' / )") == Verdict::Unknown);
}

TEST_CASE("the familiar kinds are named, each with its smallest example") {
  CHECK(ambiguities(R"(E ::= E "-" E | "x")") == "missing-associativity: x - x - x");
  CHECK(ambiguities(R"(E ::= "~" E | E "!" | "x")") == "missing-precedence: ~ x !");
  CHECK(ambiguities(R"(S ::= "if" S | "if" S "else" S | "x")") == "dangling-else: if if x else x");
  CHECK(ambiguities(R"(S ::= "x" "y"? | "x" "z"?)") == "overlapping-alternatives: x");
  CHECK(ambiguities(R"(S ::= A*  A ::= "a"+)") == "nested-repetition: a a");
  CHECK(ambiguities(R"(S ::= "x" A?  A ::= "a"?)") == "two-ways-to-be-empty: x");
}

TEST_CASE("separate causes are separate findings") {
  const CheckedText grammar(R"(S ::= "e" E | "f" F  E ::= E "-" E | "x"  F ::= "y" | "y" "z"?)");
  CHECK(findings_of(grammar.check(), "ambiguity").size() == 2);
}

TEST_CASE("what stays open is undecided, with the length that is safe") {
  const reports::FileReport report =
      CheckedText(R"(S ::= A | B  A ::= "a" A? "b"  B ::= "a" B? "b" "b")").check({.effort = 0.01});
  const reports::Property property = property_of(report, "unambiguous");
  CHECK(property.verdict == Verdict::Unknown);
  CHECK(property.reason.find("no input of up to") != std::string::npos);
  CHECK(!findings_of(report, "undecided").empty());
}

TEST_CASE("a conflict that only needs lookahead is told from an ambiguity") {
  const CheckedText grammar("%%\ns: e 'x' 'c' | f 'x' 'd' | 'n' t;\ne: 'e';\nf: 'e';\nt: t '-' t | 'y';\n", "test.y");
  const reports::FileReport report = grammar.check();
  CHECK(findings_of(report, "lookahead-conflict").size() == 1);
  CHECK(findings_of(report, "ambiguity").size() == 1);
  CHECK(report.conflicts == reports::ConflictCounts{.shift_reduce = 1, .reduce_reduce = 1});
}

TEST_CASE("an unwritable tree is shown beside the spelling of its rival") {
  const CheckedText grammar(R"-(%grouping "(" E ")"  E ::= list: "[" E (";" E)* "]" | seq: E ";" E | x: "x")-");
  const std::vector<Finding> findings = findings_of(grammar.check(), "unresolvable-ambiguity");
  REQUIRE(findings.size() == 1);
  const reports::Witness& witness = *findings[0].witness;
  CHECK(witness.text == "[ x ; x ]");
  CHECK(outline(witness.readings[0].tree) == "list(x, x)");
  CHECK(witness.readings[0].unwritable);
  CHECK(witness.readings[1].spelling == "[ ( x ; x ) ]");
}

TEST_CASE("a declared grouping takes the place of a production of its shape") {
  const std::string grouping = R"-("(" e ")")-";
  const CheckedText flat("%%\ne: e '-' e | '(' e ')' | 'x';\n", "test.y", grouping);
  CHECK(verdict_of(flat, "resolvable") == "proved by vpda");
  CHECK(verdict_of(flat, "unambiguous") == "refuted");
  CHECK(outline(flat.parse("((x))").readings.at(0).tree) == "e.3");

  const CheckedText layers("%%\ne: e '-' e | t;\nt: t '*' f | f;\nf: '(' e ')' | 'x';\n", "test.y", grouping);
  CHECK(verdict_of(layers, "resolvable") == "proved by vpda");
  CHECK(layers.parse("(x)*((x))").readings.at(0).tree == layers.parse("x*x").readings.at(0).tree);

  const CheckedText lists("grammar T;\ne: e ';' e | '[' e (';' e)* ']' | '(' e ')' | 'x';\n", "T.g4", grouping);
  CHECK(verdict_of(lists, "resolvable") == "refuted");

  CHECK_THROWS_AS(CheckedText("%%\ns: 'x';\n", "test.y", grouping), JobError);
}

TEST_CASE("two threads find what one does") {
  for (std::uint32_t seed = 0; seed < 20; ++seed) {
    const CheckedText grammar(random_grammar(seed, {.grouping = seed % 2 == 0, .marks = true, .brackets = true}));
    const auto summary = [&](std::uint32_t jobs) {
      const reports::FileReport report = grammar.check({.effort = 0.02, .jobs = jobs});
      std::string text = std::to_string(report.steps);
      for (const reports::Property& property : report.properties) text += property.method + property.reason;
      for (const Finding& finding : report.findings) text += finding.witness ? finding.witness->text : finding.message;
      return text;
    };
    CHECK(summary(1) == summary(2));
  }
}

TEST_CASE("parse says what it expected") {
  const reports::ParseReport report = CheckedText(R"(S ::= "a" ("b" | "c")? "d")").parse("a a");
  CHECK(!report.accepted);
  CHECK(report.error_location.column == 3);
  CHECK(report.expected == std::vector<std::string>{R"("b")", R"("c")", R"("d")"});
}

TEST_CASE("parse shows each ambiguous place on its own, and in part where it has too many readings") {
  const CheckedText grammar(R"-(%grouping "(" E ")"  S ::= E ("," E)*  E ::= E "+" E | "x")-");
  std::string sum = "x";
  for (int term = 1; term < 60; ++term) sum += " + x";
  const reports::ParseReport report = grammar.parse("x + x + x , x , " + sum);
  REQUIRE(report.places.size() == 2);
  CHECK(report.places[0].text == "x + x + x");
  CHECK(std::set{*report.places[0].readings.at(0).spelling, *report.places[0].readings.at(1).spelling} ==
        std::set<std::string>{"( x + x ) + x", "x + ( x + x )"});
  CHECK(report.places[1].partial);
  CHECK(report.places[1].readings.size() == 59);
}

TEST_CASE("parse takes a number of steps in proportion to the input, on either recursion") {
  std::string input = "x";
  for (int item = 1; item < 20'000; ++item) input += " , x";
  // Its budget is linear in the input, so anything worse would run out.
  for (const char* text : {R"(L ::= L "," "x" | "x")", R"(L ::= "x" "," L | "x")"}) {
    CHECK(CheckedText(text).parse(input, {.effort = 0.1}).readings.size() == 1);
  }
}

}  // namespace
}  // namespace ambilint::testing
