// The check of a context-free grammar: runs the two analyses and turns their results into verdicts and findings.
#include "analyzer/context_free/budgets.h"
#include "analyzer/context_free/context_free.h"
#include "analyzer/context_free/findings/ambiguity_findings.h"
#include "analyzer/context_free/findings/finding_parts.h"
#include "analyzer/context_free/findings/open_findings.h"
#include "analyzer/context_free/generated/generated.h"
#include "analyzer/context_free/network/prepare.h"
#include "automata/side_by_side.h"

namespace ambilint {
namespace {

using reports::FileReport;
using reports::Finding;
using reports::Property;
using reports::Verdict;

constexpr std::string_view kNotAsked = "no selected rule needs this analysis";

void add(FileReport& report, std::vector<Finding> findings) {
  std::ranges::move(findings, std::back_inserter(report.findings));
}

/// A proof about the model is none about the grammar if something that it reaches was left out of the model.
void add(FileReport& report, Property property, const Language& language) {
  const Grammar& grammar = language.grammar;
  std::vector<bool> reached(grammar.rules.size());
  for (const Body& body : language.network.bodies) {
    reached[grammar.origin_of_rule(language.network.nonterminal(body.nonterminal).rule)] = true;
  }
  for (const Unsupported& construct : grammar.unsupported) {
    if (property.verdict != Verdict::Proved || !construct.weakens_proofs) continue;
    if (construct.rule != kNone && !reached[grammar.origin_of_rule(construct.rule)]) continue;
    property.verdict = Verdict::Unknown;
    property.reason = "it holds for what is modelled, but " + construct.what + " is not";
  }
  if (property.verdict == Verdict::Unknown) property.method = "none";
  report.properties.push_back(std::move(property));
}

void report_too_large(const CheckContext& context, ProductionId production, bool has_grouping, FileReport& report) {
  const FindingParts parts(context);
  const std::string reason =
      (production == kNone ? "the grammar's tables outgrew their budget"
                           : "the automaton of " + parts.title(production) + " outgrew its budget") +
      "; a higher `--effort` allows more";
  if (has_grouping) report.properties.push_back({.name = "resolvable", .method = "none", .reason = reason});
  report.properties.push_back({.name = "unambiguous", .method = "none", .reason = reason});
  const ProductionId place = context.grammar.origin_of(production == kNone ? 0 : production);
  report.findings.push_back(parts.at(place, "undecided", reports::Level::Note, reason));
}

class Check {
 public:
  Check(const CheckContext& context, const Language& language, FileReport& report)
      : context_(context), language_(language), report_(report), workbench_(language) {
    attach_generated_parser(context, workbench_);
  }

  void without_grouping() {
    const bool asked = context_.wants("ambiguity") || context_.wants("undecided") ||
                       context_.wants("lookahead-conflict") || context_.requires_proof_of("unambiguous");
    if (!asked) {
      add(report_, {.name = "unambiguous", .reason = std::string(kNotAsked)}, language_);
      return check_generated_parser(context_, workbench_, {}, report_);
    }
    const Unambiguity result = decide_unambiguity(context_, language_);
    add(report_, ambiguity_findings(result, context_, workbench_));
    add(report_, undecided_findings(result, context_, language_));
    conclude(result);
  }

  void with_grouping() {
    const bool asked = context_.wants("unresolvable-ambiguity") || context_.wants("resolvable-ambiguity") ||
                       context_.wants("undecided") || context_.requires_proof_of("resolvable") ||
                       context_.requires_proof_of("unambiguous");
    if (!asked) {
      add(report_, {.name = "resolvable", .reason = std::string(kNotAsked)}, language_);
      add(report_, {.name = "unambiguous", .reason = std::string(kNotAsked)}, language_);
      return check_generated_parser(context_, workbench_, {}, report_);
    }
    Unambiguity unambiguity;
    Resolvability resolvability;
    UnwritableTrees trees(workbench_, context_.options.max_findings);
    // An unambiguous grammar is resolvable, so that proof stops the other analysis and sets aside what it did.
    automata::Cancellation unambiguous = false;
    automata::side_by_side(
        context_.options.jobs,
        [&] {
          unambiguity = decide_unambiguity(context_, language_);
          unambiguous = unambiguity.verdict == Verdict::Proved;
        },
        [&] { resolvability = decide_resolvability(context_, language_, trees, unambiguous); });
    if (unambiguous) resolvability = {};
    const bool found_by_product = !trees.found().empty();
    const bool proved = resolvability.proved || unambiguous;

    Budget examples_budget = context_.budget(found_by_product ? 2 * language_.once_decided(kStepsForOtherExamples / 2)
                                                              : kStepsForOtherExamples);
    for (const Example* example : proved ? std::vector<const Example*>() : shortest_first(unambiguity)) {
      if (!examples_budget.exhausted()) trees.examine(example->sentence, examples_budget);
    }
    Speller speller(workbench_);
    Budget spelling_budget = context_.budget(kStepsForSpellings);
    if (context_.wants("resolvable-ambiguity")) {
      add(report_, resolvable_ambiguity_findings(unambiguity, context_, speller, proved, trees, spelling_budget));
    }
    Budget rival_budget = context_.budget(kStepsForSpellings);
    add(report_, unresolvable_findings(trees, context_, speller, rival_budget));
    report_.steps += resolvability.steps + examples_budget.used() + spelling_budget.used() + rival_budget.used();

    Property resolvable{.name = "resolvable"};
    if (!trees.found().empty()) {
      resolvable = {resolvable.name, Verdict::Refuted, found_by_product ? "vpda" : unambiguity.method};
      if (unambiguity.verdict == Verdict::Unknown) unambiguity = {.verdict = Verdict::Refuted, .method = "vpda"};
    } else if (proved) {
      resolvable = {resolvable.name, Verdict::Proved, resolvability.proved ? "vpda" : unambiguity.method};
    } else {
      resolvable.reason = reason_for_doubt(resolvability, context_);
      add(report_, undecided_findings(resolvability, context_, workbench_));
    }
    add(report_, std::move(resolvable), language_);
    if (unambiguity.verdict == Verdict::Unknown) add(report_, undecided_findings(unambiguity, context_, language_));
    conclude(unambiguity);
  }

 private:
  static std::vector<const Example*> shortest_first(const Unambiguity& result) {
    std::vector<const Example*> examples;
    examples.reserve(result.examples.size());
    for (const auto& [conflict, example] : result.examples) examples.push_back(&example);
    std::ranges::sort(examples, {}, [](const Example* example) {
      return std::tuple<std::size_t, const Word&>(example->sentence.word.size(), example->sentence.word);
    });
    return examples;
  }

  void conclude(const Unambiguity& result) {
    if (context_.grammar.conventions.generator.is_lr()) add(report_, lookahead_findings(result, context_));
    const bool open = result.verdict == Verdict::Unknown;
    add(report_, {"unambiguous", result.verdict, result.method, open ? reason_for_doubt(result, language_) : ""},
        language_);
    report_.steps += result.steps;
    check_generated_parser(context_, workbench_, result, report_);
  }

  const CheckContext& context_;
  const Language& language_;
  FileReport& report_;
  Workbench workbench_;
};

}  // namespace

void check_context_free(const CheckContext& context, FileReport& report) {
  const bool has_grouping = std::ranges::any_of(context.grammar.productions, &Production::grouping);
  const Prepared prepared = prepare(context, LrTableUse::Always);
  report.steps += prepared.steps;
  if (!prepared.language) return report_too_large(context, prepared.too_large, has_grouping, report);
  const Language& language = *prepared.language;
  if (language.table && context.grammar.conventions.generator.is_lr())
    report.conflicts = language.table->conflict_counts();
  Check check(context, language, report);
  if (has_grouping) {
    check.with_grouping();
  } else {
    check.without_grouping();
  }
}

}  // namespace ambilint
