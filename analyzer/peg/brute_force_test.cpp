// Random PEGs against every short input, run by the definitions.
#include <doctest/doctest.h>

#include <algorithm>

#include "analyzer/testing/checked_text.h"
#include "analyzer/testing/random_peg.h"
#include "analyzer/testing/scale.h"

namespace ambilint::testing {
namespace {

using reports::Finding;
using reports::Verdict;

const std::vector<std::string> kInputs = peg_inputs(6);

struct Truth {
  std::optional<std::string> looping;
  std::optional<std::string> departing;
  std::optional<std::string> lost;
};

Truth truth_of(const RandomPeg& peg) {
  Truth truth;
  for (const std::string& input : kInputs) {
    const RandomPeg::Outcome outcome = peg.run(input);
    if (outcome.loops && !truth.looping) truth.looping = input;
    if (outcome.departs && !truth.departing) truth.departing = input;
    if (outcome.described && !outcome.accepted && !truth.lost) truth.lost = input;
  }
  return truth;
}

bool reports_a_loop(const reports::FileReport& report) {
  return std::ranges::any_of(report.findings, [](const Finding& finding) {
    return finding.rule == "left-recursion" || finding.rule == "empty-repetition" ||
           finding.rule == "unsupported-construct";
  });
}

void check_finding(const RandomPeg& peg, const Finding& finding) {
  INFO(finding.rule, ": ", finding.message);
  if (finding.rule == "exponential-backtracking") return;
  if (finding.witness) {
    const reports::Witness& witness = *finding.witness;
    INFO("witness ", witness.text);
    const RandomPeg::Outcome outcome = peg.run(witness.text, witness.start.empty() ? 0 : witness.start.back() - '0');
    CHECK((outcome.departs || outcome.loops_unordered));
    CHECK(outcome.accepted != *witness.lost);
  }
  const auto part = [&] {
    return peg.part_at(finding.location.line, finding.location.column, finding.location.end_column);
  };
  if (finding.rule == "unreachable-alternative") {
    CHECK(std::ranges::none_of(kInputs, [&, id = part()](const auto& input) { return peg.wins(id, input); }));
  } else if (finding.rule == "greedy-repetition") {
    CHECK(std::ranges::none_of(kInputs, [&, id = part()](const auto& input) { return peg.is_used(id, input); }));
  } else if (finding.rule == "prefix-capture") {
    CHECK(finding.witness.value().lost.value());
  }
}

bool shows_a_loss(const Finding& finding) {
  return finding.level == reports::Level::Error ||
         (finding.witness && *finding.witness->lost && finding.rule != "exponential-backtracking");
}

TEST_CASE("no verdict, witness or proof of a dead part contradicts brute force, and lost inputs are caught") {
  const std::uint32_t count = scaled(400);
  std::uint32_t terminating = 0;
  std::uint32_t proved = 0;
  std::uint32_t refuted = 0;
  std::uint32_t losing = 0;
  std::uint32_t missed = 0;
  for (std::uint32_t seed = 0; seed < count; ++seed) {
    const RandomPeg peg(seed);
    INFO("seed ", seed, "\n", peg.text());
    const Truth truth = truth_of(peg);
    const reports::FileReport report = CheckedText(peg.text(), "test.peg").check();
    const Verdict verdict = property_of(report, "semi-disjoint").verdict;
    if (verdict == Verdict::Proved) CHECK_MESSAGE(!truth.departing, *truth.departing);
    if (truth.looping) CHECK_MESSAGE((reports_a_loop(report) && verdict != Verdict::Proved), *truth.looping);
    for (const Finding& finding : report.findings) check_finding(peg, finding);
    if (reports_a_loop(report)) continue;
    ++terminating;
    proved += verdict == Verdict::Proved ? 1 : 0;
    refuted += verdict == Verdict::Refuted ? 1 : 0;
    if (!truth.lost) continue;
    ++losing;
    if (verdict == Verdict::Refuted && std::ranges::any_of(report.findings, shows_a_loss)) continue;
    MESSAGE("no finding shows a loss such as ", *truth.lost);
    ++missed;
  }
  MESSAGE(count, " grammars, ", terminating, " that terminate: ", proved, " proved, ", refuted, " refuted, ", losing,
          " lose a short input");
  CHECK(missed <= losing / 1000);  // none, at the default scale
  CHECK(proved > terminating / 5);
  CHECK(losing > terminating / 5);
  CHECK(proved + refuted >= terminating * 95 / 100);
}

TEST_CASE("the interpreter accepts what the definitions do") {
  for (std::uint32_t seed = 0; seed < scaled(150); ++seed) {
    const RandomPeg peg(seed);
    const CheckedText grammar(peg.text(), "test.peg");
    for (const std::string& input : peg_inputs(4)) {
      const RandomPeg::Outcome outcome = peg.run(input);
      if (!outcome.loops) CHECK_MESSAGE(grammar.parse(input).accepted == outcome.accepted, peg.text(), input);
    }
  }
}

TEST_CASE("a rule that grows a seed is parsed and judged as by running it again and again") {
  std::uint32_t modelled = 0;
  std::uint32_t losing = 0;
  std::uint32_t caught = 0;
  for (std::uint32_t seed = 0; seed < scaled(300); ++seed) {
    const RandomPeg peg(seed, true);
    INFO("seed ", seed, "\n", peg.text());
    const CheckedText grammar(peg.text() + "%whitespace <- ' '*\n", "test.peg");
    const reports::FileReport report = grammar.check();
    CHECK(findings_of(report, "left-recursion").empty());
    if (reports_a_loop(report)) continue;
    ++modelled;
    bool loses = false;
    for (const std::string& input : peg_inputs(4)) {
      const RandomPeg::Outcome outcome = peg.run(input);
      CHECK_MESSAGE(grammar.parse(input).accepted == outcome.accepted, input);
      loses = loses || (outcome.described && !outcome.accepted);
    }
    if (loses) CHECK(property_of(report, "semi-disjoint").verdict != Verdict::Proved);
    losing += loses ? 1 : 0;
    caught += loses && std::ranges::any_of(report.findings, shows_a_loss) ? 1 : 0;
    for (const Finding& finding : report.findings) {
      if (!finding.witness || finding.rule == "exponential-backtracking" ||
          finding.witness->text.find(' ') != std::string::npos)
        continue;
      const reports::Witness& witness = *finding.witness;
      const RandomPeg::Outcome outcome = peg.run(witness.text, witness.start.empty() ? 0 : witness.start.back() - '0');
      CHECK_MESSAGE((outcome.described && outcome.accepted != *witness.lost), witness.text);
    }
  }
  MESSAGE(modelled, " modelled, ", losing, " lose a short input, ", caught, " caught");
  CHECK(losing > modelled / 5);
  CHECK(caught >= losing * 95 / 100);
}

TEST_CASE("the calls that are counted are those of a parser without a cache, and most slow grammars are found") {
  constexpr std::uint64_t kMostCalls = 20'000;
  std::uint32_t slow = 0;
  std::uint32_t caught = 0;
  for (std::uint32_t seed = 0; seed < scaled(600); ++seed) {
    const RandomPeg peg(seed);
    INFO("seed ", seed, "\n", peg.text());
    const reports::FileReport report = CheckedText(peg.text(), "test.peg").check();
    if (reports_a_loop(report)) continue;
    const std::vector<Finding> found = findings_of(report, "exponential-backtracking");
    for (const Finding& finding : found) {
      const reports::Witness& witness = finding.witness.value();
      const bool whole = witness.start.empty();
      const std::uint64_t calls = peg.calls(witness.text, whole ? 0 : witness.start.back() - '0', kMostCalls);
      CHECK(peg.run(witness.text, whole ? 0 : witness.start.back() - '0').accepted != *witness.lost);
      if (calls >= kMostCalls) continue;
      const std::string counted = "makes " + std::to_string(calls + (whole ? 1 : 0)) + ",";
      CHECK_MESSAGE(finding.notes.front().find(counted) != std::string::npos, finding.notes.front(), counted);
    }
    const auto blows_up = [&](const std::string& unit) {
      std::string input;
      for (int round = 0; round < 20; ++round) input += unit;
      return peg.calls(input, 0, kMostCalls) >= kMostCalls;
    };
    if (std::ranges::none_of(peg_inputs(2), blows_up)) continue;
    ++slow;
    caught += found.empty() ? 0 : 1;
  }
  MESSAGE(slow, " slow grammars, ", caught, " found");
  CHECK(slow > 0);
  CHECK(caught >= slow / 2);  // not those that recur only in a predicate, or never match
}

TEST_CASE("a keyword is reported just when some short name is lost or misread") {
  for (std::uint32_t seed = 0; seed < scaled(60); ++seed) {
    automata::Random random(seed);
    static constexpr std::array kEnds{"", "", " ![a-z]", " ' '", " !'-'", " &' '"};
    static constexpr std::array kRules{"K ' '* Name / Name", "K / Name", "(K ' '*)? Name", "!K Name"};
    const std::string text = std::string("S <- (") + random.pick(kRules) + ") ';'\nK <- 'ab'" + random.pick(kEnds) +
                             " / 'cc'" + random.pick(kEnds) + "\nName <- [a-z]+\n";
    const CheckedText grammar(text, "test.peg");
    const bool harmed = std::ranges::any_of(peg_inputs(3), [&](const std::string& name) {
      if (name.size() < 3) return false;
      const reports::ParseReport parse = grammar.parse(name + ";");
      return !parse.accepted || std::ranges::count(parse.readings.front().tree, name, &reports::TreeNode::text) == 0;
    });
    const bool reported = std::ranges::any_of(grammar.check().findings, [](const Finding& finding) {
      return finding.level != reports::Level::Note &&
             (finding.rule == "keyword-boundary" || finding.witness.value().text.size() > 3);
    });
    CHECK_MESSAGE(reported == harmed, text);
  }
}

TEST_CASE("renaming the rules changes no verdict and no finding") {
  const auto summary = [](const std::string& text) {
    const reports::FileReport report = CheckedText(text, "test.peg").check();
    std::string result = std::to_string(static_cast<int>(property_of(report, "semi-disjoint").verdict));
    for (const Finding& finding : report.findings) {
      result += "\n" + finding.rule + " " + std::to_string(finding.location.line);
      if (finding.witness) result += " " + finding.witness->text;
    }
    return result;
  };
  for (std::uint32_t seed = 0; seed < scaled(100); ++seed) {
    const RandomPeg peg(seed);
    CHECK_MESSAGE(summary(peg.text()) == summary(peg.text("white_space_")), peg.text());
  }
}

}  // namespace
}  // namespace ambilint::testing
