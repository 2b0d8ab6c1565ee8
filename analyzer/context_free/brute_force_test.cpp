// Every verdict, witness and spelling for seeded random grammars, held against brute force.
#include <doctest/doctest.h>

#include <algorithm>
#include <array>

#include "analyzer/testing/checked_text.h"
#include "analyzer/testing/enumeration.h"
#include "analyzer/testing/random_grammar.h"
#include "analyzer/testing/scale.h"
#include "automata/random.h"

namespace ambilint::testing {
namespace {

using reports::Verdict;

constexpr std::size_t kLongestWitnessChecked = 14;
constexpr std::size_t kManyTrees = 12;
constexpr std::size_t kTreesSpelled = 6;
constexpr double kEffort = 0.02;

const std::set<std::string> kMethods{
    "lalr", "lr1", "noncanonical", "vpda", "conflict-search", "random-search", "exhaustive-search"};

GrammarStyle style_for(std::uint32_t seed, bool grouping) {
  return {.grouping = grouping, .marks = seed % 3 != 0, .brackets = seed % 4 >= 2, .preferences = seed % 7 == 0};
}

CheckOptions only(const std::string& method) {
  CheckOptions options{.effort = kEffort, .disabled_methods = kMethods};
  options.disabled_methods.erase(method);
  return options;
}

class Judge {
 public:
  explicit Judge(const Grammar& grammar) : brute_(grammar) {
    for (std::size_t length = 3; length <= 9; length += 2) {
      std::optional<std::map<Tokens, Trees>> more = brute_.inputs_up_to(length);
      if (!more) break;
      inputs_ = std::move(*more);
    }
  }

  [[nodiscard]] const std::map<Tokens, Trees>& inputs() const { return inputs_; }
  [[nodiscard]] Enumeration& brute() { return brute_; }

  void hold(const reports::FileReport& report) {
    for (const reports::Property& property : report.properties) {
      INFO(property.name, " by ", property.method);
      if (property.verdict == Verdict::Proved && property.name == "unambiguous") hold_unambiguous();
      if (property.verdict == Verdict::Proved && property.name == "resolvable") hold_resolvable();
      if (property.verdict == Verdict::Refuted) {
        CHECK(std::ranges::any_of(report.findings, [](const reports::Finding& f) { return f.witness.has_value(); }));
      }
    }
    for (const reports::Finding& finding : report.findings) {
      if (finding.witness) hold(finding.witness->text, finding.witness->readings);
    }
  }

  void hold(const std::string& text, const std::vector<reports::Reading>& readings) {
    const Tokens input = brute_.tokens_in(text);
    if (input.size() > kLongestWitnessChecked) return;
    INFO("input: ", text);
    const Trees trees = brute_.trees_of(input, kManyTrees);
    Trees shown;
    for (const reports::Reading& reading : readings) {
      INFO("reading: ", outline(reading.tree));
      const TreeId tree = brute_.tree_for(reading.tree);
      CHECK(shown.insert(tree).second);
      CHECK((trees.size() >= kManyTrees || trees.contains(tree)));
      if (reading.unwritable) CHECK(brute_.text_of(shortest_spelling(tree).value_or(U"")) == "");
      if (reading.spelling) hold_spelling(tree, brute_.tokens_in(*reading.spelling));
    }
    CHECK(trees.size() >= shown.size());
  }

 private:
  void hold_unambiguous() {
    for (const auto& [input, trees] : inputs_) {
      if (trees.size() == 1) continue;
      FAIL_CHECK("two trees for ", brute_.text_of(input));
      return;
    }
  }

  void hold_resolvable() {
    std::multimap<std::size_t, std::pair<TreeId, Tokens>> rivalled;
    for (const auto& [input, trees] : inputs_) {
      for (const TreeId tree : trees.size() > 1 ? trees : Trees()) rivalled.insert({input.size(), {tree, input}});
    }
    Trees tried;
    for (const auto& [length, example] : rivalled) {
      if (tried.size() == kTreesSpelled) break;
      if (!tried.insert(example.first).second || !brute_.placements(example.first, 2)) continue;
      CHECK_MESSAGE(shortest_spelling(example.first), "a tree of ", brute_.text_of(example.second));
    }
  }

  void hold_spelling(TreeId tree, const Tokens& spelling) {
    if (spelling.size() > kLongestWitnessChecked) return;
    INFO("spelling: ", brute_.text_of(spelling));
    CHECK((brute_.trees_of(spelling) == Trees{tree}));
    if (const std::optional<Tokens> shortest = shortest_spelling(tree)) CHECK(spelling.size() <= shortest->size());
  }

  std::optional<Tokens> shortest_spelling(TreeId tree) {
    const auto [known, added] = spellings_.try_emplace(tree);
    if (!added) return known->second;
    std::optional<std::vector<Tokens>> inputs = brute_.placements(tree, 2);
    if (!inputs) inputs = brute_.placements(tree, 1);
    for (const Tokens& input : inputs.value_or(std::vector<Tokens>())) {
      if (brute_.trees_of(input) == Trees{tree}) return known->second = input;
    }
    return std::nullopt;
  }

  Enumeration brute_;
  std::map<Tokens, Trees> inputs_;
  std::map<TreeId, std::optional<Tokens>> spellings_;
};

TEST_CASE("each method alone agrees with brute force on ambiguity") {
  std::map<std::string, std::uint32_t> decided_by;
  for (std::uint32_t seed = 0; seed < scaled(150); ++seed) {
    const std::string text = random_grammar(seed, style_for(seed, false));
    INFO("seed ", seed, "\n", text);
    const CheckedText grammar(text);
    Judge judge(grammar.grammar());
    std::set<Verdict> verdicts;
    for (const std::string& method : kMethods) {
      const reports::FileReport report = grammar.check(only(method));
      judge.hold(report);
      const reports::Property property = property_of(report, "unambiguous");
      verdicts.insert(property.verdict);
      if (property.verdict != Verdict::Unknown) ++decided_by[property.method];
    }
    CHECK(!(verdicts.contains(Verdict::Proved) && verdicts.contains(Verdict::Refuted)));
  }
  for (const std::string& method : kMethods) CHECK_MESSAGE(decided_by[method] > scaled(15), method);
}

TEST_CASE("resolvability agrees with brute force") {
  std::map<Verdict, std::uint32_t> count;
  for (std::uint32_t seed = 0; seed < scaled(120); ++seed) {
    const std::string text = random_grammar(seed, style_for(seed, true));
    INFO("seed ", seed, "\n", text);
    const CheckedText grammar(text);
    const reports::FileReport report = grammar.check({.effort = kEffort});
    Judge(grammar.grammar()).hold(report);
    const Verdict verdict = property_of(report, "resolvable").verdict;
    CHECK((verdict == Verdict::Refuted) == !findings_of(report, "unresolvable-ambiguity").empty());
    ++count[verdict];
  }
  CHECK(count[Verdict::Proved] > scaled(30));
  CHECK(count[Verdict::Refuted] > scaled(15));
  CHECK(count[Verdict::Unknown] < scaled(12));
}

TEST_CASE("the proofs agree with brute force where two brackets share their closer") {
  std::uint32_t proved = 0;
  for (std::uint32_t seed = 0; seed < scaled(80); ++seed) {
    const bool grouping = seed % 2 == 0;
    const std::string text =
        random_grammar(seed, {.grouping = grouping, .marks = seed % 3 == 0, .shared_closer = true});
    INFO("seed ", seed, "\n", text);
    const CheckedText grammar(text);
    Judge judge(grammar.grammar());
    judge.hold(grammar.check(only("noncanonical")));
    const reports::FileReport report = grammar.check(only("vpda"));
    judge.hold(report);
    proved += property_of(report, grouping ? "resolvable" : "unambiguous").verdict == Verdict::Proved ? 1 : 0;
  }
  CHECK(proved > scaled(25));
}

TEST_CASE("parse agrees with brute force") {
  for (std::uint32_t seed = 0; seed < scaled(60); ++seed) {
    const std::string text = random_grammar(seed + 1'000'000, style_for(seed, seed % 5 < 2));
    INFO("seed ", seed, "\n", text);
    const CheckedText grammar(text);
    Judge judge(grammar.grammar());
    std::vector<Tokens> inputs;
    for (const auto& [input, trees] : judge.inputs()) inputs.push_back(input);
    automata::Random random(seed);
    for (std::uint32_t round = 0; round < 4 && !inputs.empty(); ++round) {
      Tokens input = random.pick(inputs);
      if (round % 2 == 1 && !input.empty()) input[random.below(input.size())] = random.pick(input);
      const std::string written = judge.brute().text_of(input);
      INFO("input: ", written);
      const reports::ParseReport report = grammar.parse(written, {.effort = kEffort});
      const Trees trees = judge.brute().trees_of(input, kManyTrees);
      CHECK(report.readings.size() == std::min<std::size_t>(trees.size(), 10));
      CHECK(report.places.empty() == (trees.size() < 2));
      if (trees.size() < 4) judge.hold(written, report.readings);
    }
  }
}

TEST_CASE("renaming, reordering or leaving out a method turns no verdict round") {
  for (std::uint32_t seed = 0; seed < scaled(60); ++seed) {
    const GrammarStyle style = style_for(seed, seed % 5 < 3);
    std::vector<std::string> lines = random_grammar_lines(seed + 2'000'000, style);
    automata::Random random(seed);
    std::string text;
    std::string reordered;
    for (const std::string& line : lines) text += line + "\n";
    for (std::size_t at = lines.size(); at-- > 0;) {
      std::swap(lines[at], lines[random.below(at + 1)]);
      reordered += lines[at] + "\n";
    }
    // Names decide the order of the tables, so these reverse it.
    std::string renamed = text;
    for (std::size_t at = 1; at < renamed.size(); ++at) {
      if (renamed[at] >= '0' && renamed[at] <= '9') renamed[at] = '9' - (renamed[at] - '0');
      if (renamed[at - 1] == '"' && renamed[at] >= 'a' && renamed[at] <= 'e') renamed[at] = 'z' - (renamed[at] - 'a');
    }
    INFO("seed ", seed, "\n", text);
    const CheckedText grammar(text);
    const std::string method = *std::next(kMethods.begin(), seed % kMethods.size());
    const std::array reports{grammar.check({.effort = kEffort}), CheckedText(reordered).check({.effort = kEffort}),
                             CheckedText(renamed).check({.effort = kEffort}),
                             grammar.check({.effort = kEffort, .disabled_methods = {method}})};
    for (const reports::Property& property : reports[0].properties) {
      std::set<Verdict> verdicts;
      for (const reports::FileReport& report : reports) verdicts.insert(property_of(report, property.name).verdict);
      CHECK(!(verdicts.contains(Verdict::Proved) && verdicts.contains(Verdict::Refuted)));
    }
  }
}

}  // namespace
}  // namespace ambilint::testing
