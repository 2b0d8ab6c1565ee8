// Every condition, verdict, witness, spelling and fix for seeded random specifications, held against the paper's rules.
#include <doctest/doctest.h>

#include <algorithm>

#include "analyzer/context_free/context_free.h"
#include "analyzer/grouper/lowering.h"
#include "analyzer/testing/checked_text.h"
#include "analyzer/testing/paper_grouper.h"
#include "analyzer/testing/scale.h"

namespace ambilint::testing {
namespace {

using reports::Verdict;
using Breaches = std::set<std::pair<std::string, int>>;
using Strings = std::set<std::string>;

constexpr std::uint32_t kNodesOfSmallTrees = 5;
constexpr std::size_t kMostNodesSpelled = 9;
constexpr std::size_t kMostReadings = 10;
const std::string kName = "random.grouper.toml";

Breaches breaches_in(const reports::FileReport& report) {
  Breaches breaches;
  for (const auto& finding : findings_of(report, "inconsistent-split"))
    breaches.emplace(finding.symbol, *finding.condition);
  return breaches;
}

Strings trees_in(const std::vector<reports::Reading>& readings) {
  Strings trees;
  for (const reports::Reading& reading : readings) trees.insert(bracketed(reading.tree));
  return trees;
}

std::string spaced(const std::string& input) {
  std::string text;
  for (const char letter : input) text += {letter, ' '};
  return text;
}

void hold(PaperGrouper& paper, const std::string& input, const std::vector<reports::Reading>& readings) {
  INFO("input: ", input);
  if (!readings.empty() && readings.front().tree.size() > 2 * kMostNodesSpelled) return;
  CHECK(trees_in(readings).size() == readings.size());
  CHECK(std::ranges::includes(paper.trees_of(input), trees_in(readings)));
  for (const reports::Reading& reading : readings) {
    const std::string tree = bracketed(reading.tree);
    INFO("reading: ", tree);
    if (reading.unwritable) CHECK(paper.spelling_of(tree).value_or("") == "");
    if (!reading.spelling) continue;
    CHECK(paper.trees_of(without_blanks(*reading.spelling)) == Strings{tree});
    CHECK(without_blanks(*reading.spelling).size() == paper.spelling_of(tree).value_or("").size());
  }
}

Verdict hold(PaperGrouper& paper, const reports::FileReport& report) {
  const reports::Property resolvable = property_of(report, "resolvable");
  INFO("by ", resolvable.method);
  if (resolvable.verdict == Verdict::Proved) CHECK(paper.unwritable_tree(kNodesOfSmallTrees).value_or("") == "");
  const std::vector<reports::Finding> errors = findings_of(report, "unresolvable-ambiguity");
  CHECK((resolvable.verdict == Verdict::Refuted) == !errors.empty());
  for (const reports::Finding& error : errors) CHECK(error.witness->readings.front().unwritable);
  for (const reports::Finding& finding : report.findings) {
    if (finding.witness) hold(paper, without_blanks(finding.witness->text), finding.witness->readings);
  }
  return resolvable.verdict;
}

/// A partial resolution has the same operators, and all its trees have the chosen one at the top.
void hold_top_choice(PaperGrouper& paper, const reports::Reading& choice) {
  const auto top_of = [](const std::string& tree) {
    std::size_t letters = 0;
    int depth = 0;
    for (const char letter : tree) {
      depth += letter == '[' ? 1 : letter == ']' ? -1 : 0;
      if (letter != '[' && letter != ']' && depth == 1) break;
      letters += letter != '[' && letter != ']' ? 1 : 0;
    }
    return letters;
  };
  const Strings& trees = paper.trees_of(without_blanks(*choice.spelling));
  CHECK(trees.contains(bracketed(choice.tree)));
  for (const std::string& tree : trees) CHECK(top_of(tree) == top_of(bracketed(choice.tree)));
}

}  // namespace

TEST_CASE("conditions and verdicts are those of the paper's definitions") {
  std::map<Verdict, std::uint32_t> of_breaching;
  for (std::uint32_t seed = 0; seed < scaled(400); ++seed) {
    PaperGrouper paper(seed);
    INFO("seed ", seed, ":\n", paper.toml());
    const CheckedText text(paper.toml(), kName);
    const reports::FileReport report = text.check();
    CHECK(breaches_in(report) == paper.breaches());
    CHECK(property_of(report, "consistently-split").verdict ==
          (paper.breaches().empty() ? Verdict::Proved : Verdict::Refuted));
    const Verdict verdict = hold(paper, report);
    if (!paper.breaches().empty()) ++of_breaching[verdict];

    // Without the theorem, or without any shortcut, the verdict is the same.
    if (seed % 4 > 1) continue;
    const Verdict slow = hold(
        paper, text.check({.effort = 0.1, .disabled_methods = {"consistent-split", seed % 4 == 0 ? "forks" : ""}}));
    CHECK((slow == verdict || slow == Verdict::Unknown || verdict == Verdict::Unknown));
  }
  MESSAGE("of those that break a condition: ", of_breaching[Verdict::Proved], " proved, ",
          of_breaching[Verdict::Refuted], " refuted, ", of_breaching[Verdict::Unknown], " unknown");
  CHECK(of_breaching[Verdict::Refuted] > 0);
  CHECK(of_breaching[Verdict::Proved] + of_breaching[Verdict::Refuted] >= 4 * of_breaching[Verdict::Unknown]);
}

TEST_CASE("the parser finds the trees that the paper's rules and the lowered grammar do") {
  std::map<std::size_t, std::uint32_t> inputs_by_trees;
  for (std::uint32_t seed = 0; seed < scaled(400); ++seed) {
    PaperGrouper paper(seed);
    INFO("seed ", seed, ":\n", paper.toml());
    const CheckedText text(paper.toml(), kName);
    automata::Budget budget(10'000'000);
    const Grammar lowered = grouper::lower(*text.grammar().grouper, budget).value();
    for (std::uint32_t operators = 2; operators <= 9; ++operators) {
      const std::string input = paper.random_input(operators);
      INFO("input: ", input);
      const std::size_t count = paper.trees_of(input).size();
      ++inputs_by_trees[std::min<std::size_t>(count, 2)];
      const reports::ParseReport report = text.parse(spaced(input));
      CHECK(report.accepted == (count > 0));
      CHECK(report.readings.size() == std::min(count, kMostReadings));
      CHECK(report.places.empty() == (count < 2));
      hold(paper, input, report.readings);
      for (const reports::AmbiguousPlace& place : report.places) {
        if (!place.partial || without_blanks(place.text) != input) continue;
        for (const reports::Reading& choice : place.readings) {
          if (choice.spelling) hold_top_choice(paper, choice);
        }
      }

      if (lowered.rules[lowered.entry_points.front()].productions.empty()) {
        CHECK(count == 0);
        continue;
      }
      const reports::ParseReport plain =
          parse_context_free({lowered, Sources(), {.effort = 0.1}}, spaced(input), "input");
      CHECK(plain.accepted == report.accepted);
      CHECK(std::ranges::includes(paper.trees_of(input), trees_in(plain.readings)));
      if (count <= kMostReadings) CHECK(trees_in(plain.readings) == trees_in(report.readings));
    }
  }
  for (const std::size_t trees : {0, 1, 2}) CHECK(inputs_by_trees[trees] > scaled(100));
}

TEST_CASE("each change that a breach proposes mends that breach") {
  std::uint32_t tried = 0;
  const CheckOptions split_only{.unwanted_rules = {"unresolvable-ambiguity", "resolvable-ambiguity", "undecided"}};
  for (std::uint32_t seed = 0; seed < scaled(400); ++seed) {
    const std::string toml = PaperGrouper(seed).toml();
    INFO("seed ", seed, ":\n", toml);
    for (const reports::Finding& breach : CheckedText(toml, kName).check(split_only).findings) {
      CHECK(!breach.fixes.empty());
      for (const reports::Fix& fix : breach.fixes) {
        INFO(fix.description);
        const std::string mended = apply_edits(toml, fix.edits).value();
        CHECK(!breaches_in(CheckedText(mended, kName).check(split_only)).contains({breach.symbol, *breach.condition}));
        ++tried;
      }
    }
  }
  CHECK(tried > scaled(200));
}

}  // namespace ambilint::testing
