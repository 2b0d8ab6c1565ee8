// The paper's construction, on its own examples and against `check`, which reaches its verdict another way.
#include "analyzer/commands/draw/encoding.h"

#include <doctest/doctest.h>

#include "analyzer/context_free/context_free.h"
#include "analyzer/testing/checked_text.h"
#include "analyzer/testing/random_grammar.h"
#include "analyzer/testing/scale.h"

namespace ambilint::testing {
namespace {

const std::string kEveryRuleGrouped = "%grouping \"(\" * \")\"\n";

bool finds_two_trees(const Grammar& grammar) {
  Budget budget(10'000'000);
  const Network network = compile(drawing::without_disambiguation(grammar), budget).network.value();
  return drawing::compare_with_skipping_copy(drawing::encode_trees(network, budget).value(), budget)
      .value()
      .finds_two_trees();
}

bool finds_two_trees(const std::string& rules) {
  return finds_two_trees(CheckedText(kEveryRuleGrouped + rules).grammar());
}

}  // namespace

TEST_CASE("the halves differ only where a tree cannot be written") {
  const std::string lists = R"(E ::= "[" (E (";" E)*)? "]" | E "+" E | "n")";
  CHECK(!finds_two_trees(lists));
  CHECK(finds_two_trees(lists + R"( | E ";" E)"));
}

TEST_CASE("a chain of unit steps has one pair of brackets") {
  CHECK(!finds_two_trees(R"(S ::= A | "y"  A ::= B  B ::= "x")"));
  CHECK(finds_two_trees(R"(S ::= A | B  A ::= C  B ::= C  C ::= "x")"));
  CHECK(finds_two_trees(R"(S ::= S | "x")"));
  CHECK(!finds_two_trees(R"(S ::= A ("," A)*  A ::= "x")"));
}

TEST_CASE("the trimmed product agrees with `check` on the paper's class of grammars") {
  std::array<std::uint32_t, 2> compared = {};
  for (std::uint32_t seed = 0; seed < scaled(300); ++seed) {
    const std::string rules = random_grammar(seed, {});
    INFO(rules);
    const CheckedText text(kEveryRuleGrouped + rules);
    const reports::Verdict verdict = property_of(text.check({.effort = 0.02}), "resolvable").verdict;
    if (verdict == reports::Verdict::Unknown) continue;
    CHECK(finds_two_trees(text.grammar()) == (verdict == reports::Verdict::Refuted));
    ++compared[verdict == reports::Verdict::Refuted ? 1 : 0];
  }
  CHECK(std::ranges::min(compared) > scaled(30));
}

}  // namespace ambilint::testing
