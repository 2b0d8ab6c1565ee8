#include "analyzer/commands/check/fix_trials.h"

#include <doctest/doctest.h>

namespace ambilint {
namespace {

/// What a trial says of rewriting the first line of a grammar with one unused rule; empty if the fix does not hold.
std::string outcome_of_rewriting(const std::string& line, const std::set<std::string>& unwanted_rules = {}) {
  const AnalysisRequest request = {.read = {{"g.ebnf"}},
                                   .options = {.unwanted_rules = unwanted_rules},
                                   .overlay = {{"g.ebnf", "Start ::= 'x'\nSpare ::= 'y'\n"}}};
  const CheckRun run = run_checks(request, nullptr);
  REQUIRE(run.report.findings.size() == 1);
  const std::optional<Trial> trial =
      FixTrials(request, run, nullptr)
          .attempt(run.report.findings.front(), {"rewrite it", {{{"g.ebnf", 1, 1, 1, 14}, line}}});
  return trial ? trial->edited.at("g.ebnf") : "";
}

TEST_CASE("a fix holds if its finding is gone and nothing is worse") {
  CHECK(outcome_of_rewriting("Start ::= 'x' | Spare") == "Start ::= 'x' | Spare\nSpare ::= 'y'\n");
}

TEST_CASE("a fix that leaves its finding does not hold") { CHECK(outcome_of_rewriting("Start ::= 'z'").empty()); }

TEST_CASE("a fix that breaks the syntax does not hold, even if another notation would read it") {
  CHECK(outcome_of_rewriting("Start ::= Spare (").empty());
  CHECK(outcome_of_rewriting("Start ::= Spare [a-z]").empty());
}

TEST_CASE("a fix that adds a fault does not hold, even of a rule that is not selected") {
  CHECK(outcome_of_rewriting("Start ::= Spare Undefined").empty());
  CHECK(outcome_of_rewriting("Start ::= Spare | 'y'").empty());
  CHECK(outcome_of_rewriting("Start ::= Spare | 'y'", {"ambiguity", "undecided"}).empty());
}

TEST_CASE("a fix holds if it only brings to light a tree that could not be written before") {
  const AnalysisRequest request = unrestricted({.read = {{"g.ebnf"}}, .overlay = {{"g.ebnf", R"-(%grouping "(" E ")"
    E ::= x: "x" | seq: E ";" E | list: "[" E ";" E "]" | one: "[" E "]" | a: "y" | b: "y")-"}}});
  CheckRun run = run_checks(request, nullptr);
  std::vector<reports::Finding>& findings = run.report.findings;
  REQUIRE(std::erase_if(findings, [](const reports::Finding& one) { return one.witness.value().text == "y"; }) > 0);
  const auto fault = std::ranges::find(findings, "unresolvable-ambiguity", &reports::Finding::rule);
  REQUIRE(fault != findings.end());
  CHECK(FixTrials(request, run, nullptr).attempt(*fault, fault->fixes.at(0)));
}

TEST_CASE("a fix that loses a proof does not hold") {
  // The second has no fault, but its automaton is too large to build.
  std::string line = "Start ::= Spare ('a' | 'b')* 'a'";
  CHECK_FALSE(outcome_of_rewriting(line).empty());
  for (int place = 0; place < 40; ++place) line += " ('a' | 'b')";
  CHECK(outcome_of_rewriting(line).empty());
}

}  // namespace
}  // namespace ambilint
