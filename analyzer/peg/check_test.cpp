// Which rule each kind of overlap gets, and what its finding says.
#include <doctest/doctest.h>

#include "analyzer/testing/checked_text.h"

namespace ambilint::testing {
namespace {

using reports::Finding;
using reports::Level;
using reports::Verdict;

reports::FileReport checked(const std::string& text, const std::string& name = "g.peg") {
  return CheckedText(text, name).check();
}

Verdict verdict_of(const reports::FileReport& report) { return property_of(report, "semi-disjoint").verdict; }

/// The errors and warnings, as `rule in Symbol: witness`.
std::string faults(const std::string& text, const std::string& name = "g.peg") {
  std::string result;
  for (const Finding& finding : checked(text, name).findings) {
    if (finding.level == Level::Note) continue;
    result += (result.empty() ? "" : "; ") + finding.rule + " in " + finding.symbol;
    if (finding.witness) result += ": " + finding.witness->text;
  }
  return result;
}

/// It loses an input, and gets only notes, one of them of that kind.
void check_excused(const std::string& text, const std::string& kind) {
  INFO(text);
  CHECK(faults(text) == "");
  const std::vector<Finding> notes = findings_of(checked(text), "overlapping-alternatives");
  CHECK(std::ranges::any_of(notes, [&](const Finding& note) { return note.kind == kind && *note.witness->lost; }));
}

TEST_CASE("a fault gets the first rule that fits") {
  CHECK(faults("S <- 'a' / 'ab'") == "unreachable-alternative in S: ab");
  CHECK(faults("S <- 'a' / 'b' / [ab] 'c'") == "unreachable-alternative in S: ac");
  CHECK(faults("S <- 'a'* 'a'") == "greedy-repetition in S: a");
  CHECK(faults("S <- Name Name\nName <- [a-z]+") == "greedy-repetition in S: aa");
  CHECK(faults("S <- ('aa' / 'a') 'a'") == "prefix-capture in S: aa");
  CHECK(faults("S <- A 'a'\nA <- 'aa' / 'a'") == "prefix-capture in A: aa");
  CHECK(faults("S <- A 'c'\nA <- 'b'* 'c'?") == "prefix-capture in A: c");
  CHECK(faults("S <- 'a'? 'a'") == "prefix-capture in S: a");
}

TEST_CASE("the loser is the place of a finding, and the winner is related to it") {
  const Finding finding = checked("S <- 'x' / 'a'\n   / 'ab'").findings.at(0);
  CHECK(finding.location == reports::Location{"g.peg", 2, 6, 2, 10});
  CHECK(finding.related.at(0).location == reports::Location{"g.peg", 1, 12, 1, 15});
}

TEST_CASE("what cannot match is reported where the cause lies, not at each use") {
  CHECK(faults("S <- Item (';' Item)* / Item '!'\nItem <- Word '='?\nWord <- [a-z-]* [a-z]") ==
        "greedy-repetition in Word: a");
}

TEST_CASE("predicates are exact") {
  CHECK(verdict_of(checked("S <- '\"' (!'\"' .)* '\"'")) == Verdict::Proved);
  CHECK(verdict_of(checked("S <- K / !K [a-z]+\nK <- 'if' ![a-z]")) == Verdict::Proved);
  CHECK(verdict_of(checked("S <- &(A 'c') 'a'+ B !.\nA <- 'a' A? 'b'\nB <- 'b' B? 'c'")) != Verdict::Refuted);
}

TEST_CASE("loops are errors, and leave nothing proved") {
  CHECK(faults("S <- T 'a' / 'b'\nT <- 'c'? S") == "left-recursion in S");
  CHECK(faults("S <- ('a'?)*") == "empty-repetition in S");
  CHECK(faults("S <- T+ 'x'\nT <- &('b' 'c') / 'd'") == "empty-repetition in S");
  CHECK(faults("S <- (&'a' 'a'*)*") == "");
  CHECK(verdict_of(checked("S <- 'a' !T\nT <- T 'b'")) == Verdict::Unknown);
}

const std::string kPeglib = "\n%whitespace <- ' '*";

TEST_CASE("where the tool grows a seed, left recursion is no fault, and hides none") {
  CHECK(verdict_of(checked("S <- S '+' 'a' / 'a'" + kPeglib)) == Verdict::Proved);
  CHECK(faults("S <- 'a' / S '+' 'a'" + kPeglib) == "unreachable-alternative in S: a+a");
  CHECK(faults("S <- S '+' / S '++' / 'a'" + kPeglib) == "unreachable-alternative in S: a++");
  CHECK(faults("S <- 'b' / S '+' / 'a'" + kPeglib) == "prefix-capture in S: b+");
  CHECK(faults("S <- T 'b'\nT <- T 'b' / 'a'" + kPeglib) == "greedy-repetition in T: ab");
}

TEST_CASE("a grown tree leans left, through the rules of its cycle") {
  const CheckedText grammar("E <- Add / Sub / N\nAdd <- E '+' N\nSub <- E '-' N\nN <- [0-9]" + kPeglib, "g.peg");
  const reports::ParseReport parse = grammar.parse("1+2-3");
  std::string shape;
  for (const reports::TreeNode& node : parse.readings.at(0).tree)
    shape += node.rule.empty() ? node.text + " " : node.rule + std::to_string(node.child_count) + " ";
  CHECK(shape == "E1 Sub3 E1 Add3 E1 N1 1 + N1 2 - N1 3 ");
}

TEST_CASE("no tree is shown that hangs on a code predicate") {
  const CheckedText grammar("S <- 'a' &{ 1 } / &'a' 'a'", "g.peg");
  CHECK_THROWS_WITH(std::ignore = grammar.parse("a"), doctest::Contains("not modelled"));
}

TEST_CASE("a list that pest rewrites is quoted with both its parentheses") {
  const CheckedText grammar(R"(r = { (ANY | (("a" ~ ",")* ~ "a")) ~ "b" })", "g.pest");
  const auto dead = findings_of(grammar.check(), "unreachable-alternative");
  REQUIRE(dead.size() == 1);
  CHECK(dead[0].message.starts_with(R"(`(("a" ~ ",")* ~ "a")`)"));
}

TEST_CASE("a left recursion on which the tools differ is only noted, and nothing is proved") {
  for (const std::string text : {"S <- A / B\nA <- B 'x' / 'a'\nB <- A 'y' / 'b'", "S <- 'b'? S 'x' / 'a'"}) {
    const reports::FileReport report = checked(text + kPeglib);
    CHECK(findings_of(report, "unsupported-construct").size() == 1);
    CHECK(verdict_of(report) != Verdict::Proved);
  }
}

TEST_CASE("a rule that is read twice is a fault only if it nests there") {
  const std::string atom = "\nA <- '(' S ')' / 'x'";
  CHECK(faults("S <- A '+' S / A" + atom) == "exponential-backtracking in S: ((((x))))");
  CHECK(faults("S <- (A ',')* A" + atom) == "exponential-backtracking in S: ((((x))))");
  CHECK(faults("S <- &A A" + atom) == "exponential-backtracking in S: ((((x))))");
  CHECK(faults("T <- S '+' S / S\nS <- A" + atom) == "");
  CHECK(faults("S <- S '+' A / A" + atom + kPeglib) == "");
}

TEST_CASE("a parser with a cache reads nothing twice") {
  CHECK(faults("package p\ntype P Peg {}\nS <- A '+' S / A\nA <- '(' S ')' / 'x'") == "");
}

TEST_CASE("pest factors the last two alternatives itself") {
  const std::string atom = R"( a = { "[" ~ s ~ "]" | "x" } top = { s })";
  CHECK(faults(R"(s = { a ~ "+" | a ~ "-" })" + atom, "g.pest") == "");
  CHECK(faults(R"(s = { a ~ "+" | a ~ "-" | "y" })" + atom, "g.pest").starts_with("exponential-backtracking in s"));
}

TEST_CASE("a list of keywords is one finding, and a prefix of one word is none") {
  const std::string name = "\nName <- [a-z]+";
  const auto found = findings_of(checked("S <- ('no' / 'all') ' '* Name / Name" + name), "keyword-boundary");
  REQUIRE(found.size() == 1);
  CHECK(found.front().causes.size() == 2);
  CHECK(faults("S <- 'on' Name / Name" + name) == "");
}

TEST_CASE("a second fault at a choice is not hidden by the first") {
  const std::string found = faults("S <- A ';'\nA <- '1' / '(' A ')' / E\nE <- T ('+' T)*\nT <- [0-9] / '(' E ')'");
  CHECK_MESSAGE(std::ranges::count(found, '+') == 2, found);
  CHECK_MESSAGE(found.find(")+") != std::string::npos, found);
}

TEST_CASE("a name that is spelled as a keyword is a note") {
  check_excused("S <- ('nil' ![a-z] / [a-z]+ '!'?) ';'", "reserved-word");
}

TEST_CASE("an input that nobody would write is a note") {
  check_excused("S <- 'while' _ [0-9]+ _ Name / Name '='\nName <- [a-z] [a-z0-9]*\n_ <- ' '*", "run-together");
  check_excused("S <- Block / E ';'\nE <- T ('<' T)?\nT <- Block / [0-9]\nBlock <- '{' '}'", "block-first");
  check_excused("S <- [0-9] ' ' 'as' ![a-z] / [0-9] ' ' [a-z]+ '!'", "reserved-word");
  CHECK(faults("S <- Block / Block? 'x;'\nBlock <- '{' '}'") == "prefix-capture in S: {}x;");
}

TEST_CASE("a dead alternative is a note if nothing is lost or misread") {
  for (const std::string text : {"S <- 'a' / 'b' / 'a'", "S <- !K [a-z] / K2\nK <- '1' / '12'\nK2 <- '3'"}) {
    CHECK(faults(text) == "");
    CHECK(findings_of(checked(text), "unreachable-alternative").size() == 1);
  }
  CHECK(faults("S = 'a' { return 1; } / 'a' { return 2; }", "g.peggy") == "unreachable-alternative in S: a");
  CHECK(faults("S <- !(K ';') .*\nK <- '1' / '12'").starts_with("unreachable-alternative in K"));
}

TEST_CASE("what one edit mends is one finding, with every cause") {
  const auto causes = [](const std::string& text, const std::string& rule) {
    std::vector<std::size_t> counts;
    for (const Finding& finding : findings_of(checked(text), rule)) counts.push_back(finding.causes.size());
    return counts;
  };
  using Counts = std::vector<std::size_t>;
  CHECK(causes("S <- '<' / '>' / '<=' / '>='", "unreachable-alternative") == Counts{2});
  CHECK(causes("S <- D / '0x' D / '0b' D / A / A '!'\nD <- [0-9]\nA <- 'a'", "unreachable-alternative") ==
        Counts{2, 1});
  CHECK(causes("S <- '(' (K / N) ')' / '[' (K / N) ']'\nK <- 'nil'\nN <- [a-z]+", "prefix-capture") == Counts{2});
}

TEST_CASE("an example has blanks between its words, and names that differ") {
  CHECK(faults("S <- 'let' _ N _ '=' _ N _ ('<' / '<<') [0-9]\nN <- [a-z]+\n_ <- ' '*") ==
        "unreachable-alternative in S: let a=b<<1");
}

TEST_CASE("a long alternative is counted, and never cut off") {
  const std::string items = "'one' 'two' 'three' 'four' 'five' 'six' 'seven' 'eight'";
  CHECK(checked("S <- 'one' / " + items).findings.at(0).message ==
        "alternative 2 in `S` can never succeed: `'one'` always matches first");
}

TEST_CASE("the help names an edit, and that edit mends the grammar") {
  struct Case {
    std::string before, help, after;
  };
  const std::string name = "\nN <- [a-z]+";
  const std::string atom = "\nA <- '(' S ')' / 'x'";
  for (const Case& each : std::vector<Case>{
           {"S <- ('nil' / N) ';'" + name, "write `![a-z]` after it", "S <- ('nil' ![a-z] / N) ';'" + name},
           {"S <- ('aa' / 'a') 'a'", "write `&'a'` after it", "S <- ('aa' &'a' / 'a') 'a'"},
           {"S <- 'a'? 'a'", "write `('a' &'a')?`", "S <- ('a' &'a')? 'a'"},
           {"S <- '[' .* ']'", "write `(!']' .)*`", "S <- '[' (!']' .)* ']'"},
           {"S <- [a-z-]* [a-z]", "write `([a-z-] &([a-z-] / [a-z]))*`", "S <- ([a-z-] &([a-z-] / [a-z]))* [a-z]"},
           {"S <- (N ';')* 'end' ';'" + name, "write `!('end' ![a-z])` before it",
            "S <- (!('end' ![a-z]) N ';')* 'end' ';'" + name},
           {"S <- '1' / [0-9] ('+' [0-9])*", "write `!'+'` after it", "S <- '1' !'+' / [0-9] ('+' [0-9])*"},
           {"S <- [0-9]+ / [0-9]* '.'", "move `[0-9]* '.'` before `[0-9]+`", "S <- [0-9]* '.' / [0-9]+"},
           {"S <- N ('..' N / ';')\nN <- [0-9] '.' / [0-9]", "write `!\".\"` after it",
            "S <- N ('..' N / ';')\nN <- [0-9] '.' !\".\" / [0-9]"},
           {"S <- 'a'* / 'b'", "put it last", "S <- 'b' / 'a'*"},
           {"S <- A '+' S / A" + atom, "write `A ('+' S)?`", "S <- A ('+' S)?" + atom}}) {
    INFO(each.before);
    const std::vector<Finding> findings = checked(each.before).findings;
    const auto fault = std::ranges::find_if(findings, [](const Finding& one) { return one.level != Level::Note; });
    REQUIRE(fault != findings.end());
    CHECK_MESSAGE(fault->help.at(0).find(each.help) != std::string::npos, fault->help.at(0));
    CHECK(faults(each.after) == "");
  }
}

TEST_CASE("an input that is lost if a code predicate holds is a note, and gives no verdict") {
  const reports::FileReport report = checked("S = 'a' &{ return x; } / 'ab'", "g.peggy");
  const Finding finding = findings_of(report, "prefix-capture").at(0);
  CHECK((finding.kind == "conditional" && finding.level == Level::Note && finding.witness->text == "ab"));
  CHECK(verdict_of(report) == Verdict::Unknown);
}

TEST_CASE("what every scanner does is a note, even if an input is lost") {
  check_excused("S <- Name _ 'in' _ Name\nName <- [a-z]+\n_ <- ' '*", "longest-match");
  check_excused("S <- Number _ Name\nNumber <- [0-9]+ 'e' [0-9]+ / [0-9]+\nName <- [a-z] [0-9]\n_ <- ' '*",
                "longest-match");
  check_excused("S <- 'a' Op _ '='? 'b' / 'c' Op _ '=' 'b'\nOp <- '<=' / '<'\n_ <- ' '*", "longest-match");
  check_excused(R"(S <- '"' ('\\"' / [^"])* '"')", "quoted-text");
}

TEST_CASE("a keyword ahead of a name is a warning only if an input is lost") {
  CHECK(faults("S <- ('if' ![a-z] / [a-z]+) ';'") == "");
  CHECK(faults("S <- ('if' / [a-z]+) ';'") == "prefix-capture in S: ifa;");
  CHECK(faults("S <- 'x ' 'as'? _ [a-z] [a-z0-9]*\n_ <- ' '*") == "prefix-capture in S: x as1");
}

TEST_CASE("a point that splits a range operator is no longest match") {
  CHECK(faults("S <- N _ '..' _ N\nN <- [0-9]+ '.' [0-9]* / [0-9]+\n_ <- ' '*") == "prefix-capture in N: 1..1");
}

TEST_CASE("implicit white space starves a blank that is required, but not one that is repeated") {
  CHECK(faults(R"(s = { "a" ~ " " ~ "b" } WHITESPACE = _{ " " })", "g.pest") == "greedy-repetition in s: a b");
  CHECK(faults(R"(s = { WHITESPACE* ~ "a" } WHITESPACE = _{ " " })", "g.pest") == "");
}

TEST_CASE("a code predicate weakens only what passes through it") {
  CHECK(verdict_of(checked("S = 'a' &{ return x; } / 'b'", "g.peggy")) == Verdict::Proved);
  CHECK(verdict_of(checked("S = 'a' &{ return x; } / 'ab'", "g.peggy")) == Verdict::Unknown);
  CHECK(faults("S = 'a' &{ return x; } / 'ab'", "g.peggy") == "");
  CHECK(faults("S = 'c' &{ return x; } / 'a' / 'ab'", "g.peggy") == "unreachable-alternative in S: ab");
}

TEST_CASE("what a computed count repeats is checked too") {
  CHECK(verdict_of(checked("S = n:N T|n|\nN = [0-9]\nT = ('aa' / 'a') 'a'", "g.peggy")) == Verdict::Unknown);
}

TEST_CASE("behind a code predicate, a witness starts at an inner rule and refutes nothing") {
  const reports::FileReport report = checked("S = &{ return x; } T\nT = ('aa' / 'a') 'a'", "g.peggy");
  CHECK(verdict_of(report) == Verdict::Unknown);
  CHECK(findings_of(report, "prefix-capture").at(0).witness->start == "T");
}

}  // namespace
}  // namespace ambilint::testing
