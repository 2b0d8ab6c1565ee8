// The check of a grouper specification: Definition 3.1, and where that gives no guarantee, resolvability itself.
#include "analyzer/context_free/context_free.h"
#include "analyzer/grouper/ambiguities.h"
#include "analyzer/grouper/budgets.h"
#include "analyzer/grouper/fullest.h"
#include "analyzer/grouper/grouper.h"
#include "analyzer/grouper/lowering.h"
#include "analyzer/grouper/split_findings.h"
#include "analyzer/grouper/text.h"
#include "automata/interner.h"

namespace ambilint::grouper {
namespace {

using automata::Budget;
using reports::FileReport;
using reports::Finding;
using reports::Property;
using reports::Verdict;

constexpr std::uint32_t kTriesForEachLength = 60;
constexpr std::uint32_t kLongestRandomInput = 9;
constexpr std::size_t kMostBreaches = 1'000;

/// The cheap ways to a verdict, which need no grammar.
Property decide_by_forks(const CheckContext& context, const Forks& forks, Ambiguities& ambiguities,
                         FileReport& report) {
  const GrouperSpec& spec = *context.grammar.grouper;
  if (ambiguities.has_unwritable()) return {.verdict = Verdict::Refuted, .method = "forks"};
  if (forks.none()) return {.verdict = Verdict::Proved, .method = "forks"};
  Budget proving = context.budget(kStepsForFullestSpellings);
  const bool proved = forks.knows_usable() && fullest_spellings_never_fork(spec, forks.usable(), proving);
  report.steps += proving.used();
  if (proved) return {.verdict = Verdict::Proved, .method = "fullest-spelling"};

  Budget searching = context.budget(kStepsForRandomInputs);
  automata::Random random(0);
  automata::ListInterner seen;
  for (std::uint32_t tries = 0; !ambiguities.has_unwritable() && searching.spend(); ++tries) {
    const std::uint32_t operators = 3 + tries / kTriesForEachLength % (kLongestRandomInput - 2);
    const std::optional<Sequence> sequence = random_sequence(spec, forks.usable(), operators, random, searching);
    if (sequence && seen.intern(*sequence).second) ambiguities.examine(*sequence, searching);
  }
  report.steps += searching.used();
  return ambiguities.has_unwritable() ? Property{.verdict = Verdict::Refuted, .method = "random-search"} : Property();
}

/// The lowered grammar names a token by its text in quotes.
Sequence sequence_of(const reports::Witness& witness, const GrouperSpec& spec) {
  std::string text;
  for (const std::string& token : *witness.tokens) text += token.substr(1, token.size() - 2) + ' ';
  return scan(spec, text).sequence;
}

/// The engine's witnesses count only once the paper's own rules bear them out.
Property decide_as_a_grammar(const CheckContext& context, Ambiguities& ambiguities, FileReport& report) {
  const GrouperSpec& spec = *context.grammar.grouper;
  Budget lowering = context.budget(kStepsForLowering);
  const std::optional<Grammar> lowered = lower(spec, lowering);
  report.steps += lowering.used();
  if (!lowered) return {.reason = "the specification's grammar outgrew its budget; a higher `--effort` allows more"};
  if (lowered->rules[lowered->entry_points.front()].productions.empty()) {
    return {.verdict = Verdict::Proved, .method = "no-tree"};
  }
  CheckOptions options = context.options;
  options.unwanted_rules = {"resolvable-ambiguity"};
  options.known_causes.clear();
  FileReport inner;
  check_context_free({*lowered, context.sources, options, context.deadline}, inner);
  Budget confirming = context.budget(kStepsToConfirm);
  for (const Finding& finding : inner.findings) {
    if (finding.rule == "unresolvable-ambiguity") ambiguities.examine(sequence_of(*finding.witness, spec), confirming);
  }
  report.steps += inner.steps + confirming.used();

  const auto named = [&](std::string_view name) { return std::ranges::find(inner.properties, name, &Property::name); };
  Property resolvable = named("resolvable") != inner.properties.end() ? *named("resolvable") : *named("unambiguous");
  if (resolvable.verdict != Verdict::Refuted) return resolvable;
  // Without any parentheses, an ambiguous input is an unwritable tree.
  for (const Finding& finding : inner.findings) {
    if (finding.rule == "ambiguity") ambiguities.examine(sequence_of(*finding.witness, spec), confirming);
  }
  if (ambiguities.has_unwritable()) return resolvable;
  return {.reason = "a tree that seems unwritable could not be confirmed; a higher `--effort` allows more"};
}

Finding doubt_at(const Breach& breach, const Property& property, const CheckContext& context) {
  const Operator& culprit = context.grammar.grouper->operators[breach.culprit];
  return {.rule = "undecided",
          .level = reports::Level::Note,
          .message = "without the guarantee of Definition 3.1, it is not known whether every tree can be written",
          .symbol = culprit.name,
          .location = context.sources.locate(culprit.range),
          .notes = {property.reason},
          .causes = {"unwritable: not known"}};
}

void check(const CheckContext& context, FileReport& report) {
  const GrouperSpec& spec = *context.grammar.grouper;
  const std::vector<Breach> breaches = find_breaches(spec, kMostBreaches);
  report.properties.push_back(
      {"consistently-split", breaches.empty() ? Verdict::Proved : Verdict::Refuted, "definition"});
  for (const Breach& breach : breaches) report.findings.push_back(finding_for(breach, context));
  if (breaches.size() >= kMostBreaches) report.findings.back().notes.emplace_back("any later breaches are not shown");

  Property resolvable = {.reason = "no selected rule needs this analysis"};
  if (breaches.empty() && context.uses("consistent-split"))
    resolvable = {.verdict = Verdict::Proved, .method = "consistent-split"};
  const bool asked = resolvable.verdict == Verdict::Unknown &&
                     (context.wants("unresolvable-ambiguity") || context.wants("resolvable-ambiguity") ||
                      context.wants("undecided") || context.requires_proof_of("resolvable"));
  Ambiguities ambiguities(context, breaches);
  if ((asked || context.wants("resolvable-ambiguity")) && context.uses("forks")) {
    Budget fork_budget = context.budget(kStepsForForks);
    Budget example_budget = context.budget(kStepsForExamples);
    const Forks forks(spec, fork_budget);
    ambiguities.show_forks(forks, example_budget);
    report.steps += fork_budget.used() + example_budget.used();
    if (asked || ambiguities.has_unwritable()) resolvable = decide_by_forks(context, forks, ambiguities, report);
  }
  if (asked && resolvable.verdict == Verdict::Unknown) {
    resolvable = decide_as_a_grammar(context, ambiguities, report);
    if (ambiguities.has_unwritable() && resolvable.verdict != Verdict::Refuted) {
      resolvable = {.verdict = Verdict::Refuted, .method = "vpda"};
    }
    if (resolvable.verdict == Verdict::Unknown && !breaches.empty()) {
      report.findings.push_back(doubt_at(breaches.front(), resolvable, context));
    }
  }
  std::ranges::move(std::move(ambiguities).findings(), std::back_inserter(report.findings));
  resolvable.name = "resolvable";
  if (resolvable.verdict == Verdict::Unknown) resolvable.method = "none";
  report.properties.push_back(std::move(resolvable));
}

}  // namespace
}  // namespace ambilint::grouper

namespace ambilint {

void check_grouper(const CheckContext& context, reports::FileReport& report) { grouper::check(context, report); }

}  // namespace ambilint
