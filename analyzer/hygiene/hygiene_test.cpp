#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>

#include "analyzer/hygiene/derivable.h"
#include "analyzer/hygiene/hygiene.h"
#include "analyzer/testing/read_text.h"
#include "automata/random.h"

namespace ambilint {
namespace {

std::vector<reports::Finding> findings_of(const testing::ReadText& read) {
  reports::FileReport report;
  check_hygiene({read.result.grammar, read.sources, {}}, report);
  return report.findings;
}

std::string causes(std::string text, std::string notation = "ebnf") {
  std::string all;
  for (const reports::Finding& finding : findings_of(testing::read_text("g", std::move(text), std::move(notation)))) {
    all += (all.empty() ? "" : ", ") + finding.causes.at(0);
  }
  return all;
}

TEST_CASE("an unused rule is reported once, with what only it uses") {
  CHECK(causes("S ::= 'a' T  T ::= 'b'").empty());
  CHECK(causes("S ::= 'a'  B ::= 'b'  A ::= B") == "unused-rule A");
  CHECK(causes("S ::= 'a'  A ::= B | 'a'  B ::= A") == "unused-rule A");
  const auto findings = findings_of(testing::read_text("g.ebnf", "S ::= 'a'\nA ::= B\nB ::= 'b'"));
  CHECK(findings.at(0).level == reports::Level::Warning);
  CHECK(findings.at(0).location.line == 2);
  CHECK(findings.at(0).notes.at(0) == "it leads to `B`, which cannot be reached either");
}

TEST_CASE("where any rule may be an entry point, an unused one is a note") {
  const auto read =
      testing::read_overlay({{"g.abnf", "a = ALPHA\nb = DIGIT\n"}}, {.paths = {"g.abnf"}, .start = {"a"}});
  const auto findings = findings_of(read);
  REQUIRE(findings.size() == 1);
  CHECK(findings[0].symbol == "b");
  CHECK(findings[0].level == reports::Level::Note);
  CHECK(causes("a ::= b - c  b ::= d  d ::= [a-z]  c ::= 'x'  ws ::= ' '+", "w3c-ebnf").empty());
}

TEST_CASE("an unproductive rule is reported, and not those that merely need it") {
  CHECK(causes("S ::= A 'x'  A ::= B  B ::= 'b' B") == "unproductive-rule B");
  CHECK(causes("S ::= A  A ::= 'a' B  B ::= 'b' A") == "unproductive-rule A");
  CHECK(causes("S ::= S B  B ::= 'b' B") == "unproductive-rule B, unproductive-rule S");
  CHECK(causes("S ::= 'a' S?").empty());
}

TEST_CASE("marks count, and a grouping gets round them") {
  CHECK(causes("S ::= 'x' E!leaf  E ::= leaf: 'y'") == "unproductive-rule S");
  CHECK(causes("S ::= 'x' E!leaf  E ::= leaf: 'y'  %grouping '(' E ')'").empty());
}

TEST_CASE("in a PEG, left recursion is another check's") {
  CHECK(causes("a = [\"x\"] a \"y\"", "abnf-peg").empty());
  CHECK(causes("a = \"x\" a", "abnf-peg") == "unproductive-rule a");
}

TEST_CASE("a rule with variants is at fault only if all of them are") {
  auto read = testing::read_text("g.ebnf", "S ::= A | B  A ::= 'a' A  B ::= 'b'");
  read.result.grammar.rules[2].origin = 1;
  CHECK(findings_of(read).empty());
  read = testing::read_text("g.ebnf", "S ::= 's' | B  A ::= 'a' A  B ::= 'b' B");
  read.result.grammar.rules[2].origin = 1;
  REQUIRE(findings_of(read).size() == 1);
  CHECK(findings_of(read)[0].symbol == "A");
}

TEST_CASE("unsupported constructs of one kind in one rule are one finding") {
  CHECK(causes("a = <x y> <y z> b\nb = <z z>", "abnf") ==
        "unsupported-construct a: a description in prose, unsupported-construct b: a description in prose");
}

TEST_CASE("a chain of 20,000 rules has one cause") {
  std::string chain;
  for (int link = 0; link < 20'000; ++link) chain += fmt::format("R{} ::= R{}\n", link, link + 1);
  CHECK(causes(chain + "R20000 ::= R20000") == "unproductive-rule R20000");
  CHECK(causes("S ::= 'a'\n" + chain + "R20000 ::= 'b'") == "unused-rule R0");
}

bool derives(const Grammar& grammar, const Expr& expr, const std::vector<bool>& productive) {
  const auto child_derives = [&](const Expr& child) { return derives(grammar, child, productive); };
  if (expr.kind == ExprKind::Choice) return std::ranges::any_of(expr.children, child_derives);
  if (expr.kind == ExprKind::Repeat && expr.min == 0) return true;
  if (expr.kind != ExprKind::Rule) return std::ranges::all_of(expr.children, child_derives);
  return std::ranges::any_of(grammar.rules[expr.id].productions, [&](ProductionId id) {
    return productive[id] && std::ranges::count(expr.barred, id) == 0;
  });
}

TEST_CASE("productive rules are those that plain iteration finds") {
  automata::Random random(1);
  const auto term = [&] {
    const std::uint32_t rule = random.below(4);
    const std::string mark = random.percent(50) ? fmt::format("!R{}.{}", rule, 1 + random.below(2)) : "";
    return random.percent(25) ? "'t'" : fmt::format("R{}{}{}", rule, mark, random.pick(std::string_view("    ?+")));
  };
  int unproductive = 0;
  for (int round = 0; round < 300; ++round) {
    std::string text;
    for (int line = 0; line < 8; ++line) {
      text += fmt::format("R{} ::= {}", line % 4, term());
      text += " (" + term();
      text += " | " + term() + ")\n";
    }
    const auto read = testing::read_text("g.ebnf", text);
    REQUIRE(read.result.findings.empty());
    const Grammar& grammar = read.result.grammar;
    std::vector<bool> productive(8);
    for (int step = 0; step < 64; ++step)
      productive[step % 8] = derives(grammar, grammar.productions[step % 8].body, productive);
    const DerivableRules found(grammar, DerivableRules::Input::Any);
    for (RuleId rule = 0; rule < 4; ++rule) {
      CHECK_MESSAGE(found.contains(rule) == derives(grammar, Expr::rule(rule, {}), productive), text);
      unproductive += found.contains(rule) ? 0 : 1;
    }
  }
  CHECK(unproductive > 100);
}

}  // namespace
}  // namespace ambilint
