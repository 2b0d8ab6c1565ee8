#include "analyzer/context_free/findings/ambiguity_findings.h"

#include <fmt/core.h>

#include "analyzer/context_free/budgets.h"
#include "analyzer/context_free/findings/alternative_edits.h"
#include "analyzer/context_free/findings/explanation.h"
#include "analyzer/context_free/findings/finding_parts.h"
#include "analyzer/context_free/findings/mark_fixes.h"
#include "analyzer/context_free/network/production_text.h"

namespace ambilint {
namespace {

using reports::Finding;
using reports::Level;

constexpr std::size_t kExamplesTriedForSpellings = 3;

bool is_accepted(const Group& group, const Language& language) {
  const Grammar& grammar = language.grammar;
  if (language.table && grammar.conventions.expected_conflicts == language.table->conflict_counts()) return true;
  return std::ranges::all_of(group.cases, [&](const Case& one) {
    return grammar.productions[one.cause.first].ambiguity_accepted ||
           grammar.productions[one.cause.second].ambiguity_accepted;
  });
}

/// A production that only spells out a grouping of its rule, and that one tree of `example` has more often; and that
/// grouping.
std::optional<ProductionPair> repeated_grouping(const Example& example, const Grammar& grammar) {
  const auto uses = [](const Derivation& tree, ProductionId id) {
    return std::ranges::count(tree.nodes, id, &Derivation::Node::production);
  };
  for (ProductionId grouping = 0; grouping < grammar.productions.size(); ++grouping) {
    const Production& declared = grammar.productions[grouping];
    if (!declared.grouping || declared.origin != kNone) continue;
    for (const ProductionId id : grammar.rules[declared.rule].productions) {
      if (grammar.productions[id].grouping || uses(example.first, id) == uses(example.second, id)) continue;
      if (expr_text(grammar, grammar.productions[id].body) == expr_text(grammar, declared.body))
        return {{id, grouping}};
    }
  }
  return std::nullopt;
}

/// Where there are no parentheses to put round the inner `if`, the cure is the same as in a grammar without any.
void offer_nearest(Finding& finding, const Example& example, const CheckContext& context, Workbench& workbench) {
  if (context.grammar.conventions.marks != Conventions::Marks::Inline) return;
  const Cause cause = cause_of(example.first, example.second, workbench.language());
  if (cause.kind != AmbiguityKind::DanglingElse) return;
  const Case one{std::make_shared<Example>(example), {cause.first, cause.second}, cause};
  Finding explained = explain({cause.first, false, {one}}, one, context, workbench);
  finding.kind = explained.kind;
  finding.message = explained.message + ", and no parentheses can say which";
  finding.help = std::move(explained.help);
  finding.fixes = std::move(explained.fixes);
}

void blame_repeated_grouping(Finding& finding, const ProductionPair& twins, const CheckContext& context) {
  const FindingParts parts(context);
  const std::string title = parts.title(twins.first);
  Finding moved = parts.at(twins.first, finding.rule, finding.level,
                           title + " repeats the grouping, so no parentheses can select it");
  moved.caption = "this reading cannot be written";
  parts.relate(moved, twins.second, "this reads the same parentheses");
  moved.causes = std::move(finding.causes);
  moved.witness = std::move(finding.witness);
  moved.help = {fmt::format("remove {}, or the grouping if parentheses are to leave a node in the tree", title)};
  if (auto fix = removal_of(whole_range(context.grammar.productions[twins.first]), "remove " + title, context))
    moved.fixes.push_back(std::move(*fix));
  finding = std::move(moved);
}

/// If there is none, gives the evidence.
std::optional<Example> add_spelling(reports::Reading& reading, const Derivation& tree, std::uint32_t entry,
                                    Speller& speller, Budget& budget) {
  BudgetShare share(budget, kStepsToSpell);
  Workbench& workbench = speller.workbench();
  Spelling spelling = speller.spell(tree, Start::of_entry(workbench.language().network, entry), share);
  reading.unwritable = spelling.impossible;
  if (spelling.impossible) return std::move(spelling.evidence);
  if (std::optional<WrittenText> text = spelling.written ? workbench.write(spelling.written->word) : std::nullopt) {
    reading.spelling = std::move(text->text);
  }
  return std::nullopt;
}

}  // namespace

std::vector<Finding> ambiguity_findings(const Unambiguity& result, const CheckContext& context, Workbench& workbench) {
  std::vector<Finding> findings;
  for (const Group& group : groups_of(result, context, workbench)) {
    const Case& shown = group.cases.front();
    Finding& finding = findings.emplace_back(explain(group, shown, context, workbench));
    if (!shown.idiom.empty()) {
      finding.level = Level::Note;
      finding.notes.push_back(fmt::format("this seldom does harm: {}", shown.idiom));
    }
    if (is_accepted(group, workbench.language())) finding.level = Level::Note;
    for (reports::Reading& reading : finding.witness->readings) reading.unwritable = true;
  }
  return findings;
}

std::vector<Finding> resolvable_ambiguity_findings(const Unambiguity& result, const CheckContext& context,
                                                   Speller& speller, bool all_resolvable, UnwritableTrees& unwritable,
                                                   Budget& budget) {
  Workbench& workbench = speller.workbench();
  std::vector<Finding> findings;
  for (const Group& group : groups_of(result, context, workbench)) {
    for (const Case& shown : std::span(group.cases).first(std::min(group.cases.size(), kExamplesTriedForSpellings))) {
      Finding finding = explain(group, shown, context, workbench);
      std::vector<reports::Reading>& readings = finding.witness->readings;
      const Example& example = *shown.example;
      std::optional<Example> evidence =
          add_spelling(readings[0], example.first, example.sentence.entry, speller, budget);
      if (!evidence) evidence = add_spelling(readings[1], example.second, example.sentence.entry, speller, budget);
      if (evidence) {
        unwritable.examine(example.sentence, budget);
        if (unwritable.found().empty()) unwritable.keep(std::move(*evidence));
        continue;
      }
      finding.level = Level::Note;
      finding.rule = "resolvable-ambiguity";
      finding.help.front() = "users can choose with parentheses; to choose for them, " + finding.help.front();
      if (!all_resolvable && !(readings[0].spelling && readings[1].spelling)) {
        finding.rule = "undecided";
        finding.help = {"it is not known whether parentheses can select both readings; a higher `--effort` may tell"};
      }
      findings.push_back(std::move(finding));
      break;
    }
  }
  return findings;
}

std::vector<Finding> unresolvable_findings(const UnwritableTrees& trees, const CheckContext& context, Speller& speller,
                                           Budget& budget) {
  const FindingParts parts(context);
  std::vector<Finding> findings;
  std::map<std::pair<std::string, bool>, std::size_t> by_cure;
  for (const Unwritable& tree : trees.found()) {
    Finding finding = parts.at(tree.production, "unresolvable-ambiguity", Level::Error,
                               "no parentheses can select this reading of " + parts.title(tree.production));
    finding.caption = "this reading cannot be written";
    parts.relate(finding, tree.rival, "it always also reads as this");
    finding.causes = {"unwritable: " + parts.cause_key({tree.production, tree.rival})};
    const std::optional<ProductionPair> twins = repeated_grouping(tree.example, context.grammar);
    finding.fixes = fixes_for(tree, context, speller.workbench().language());
    const bool has_mark = !finding.fixes.empty() && !finding.fixes.front().authors_choice;
    const std::string cure = twins      ? parts.title(twins->first)
                             : has_mark ? finding.fixes.front().description
                                        : parts.cause_key({tree.part, tree.rival});
    const bool known = context.options.known_causes.contains(finding.causes.front());
    if (const auto [earlier, added] = by_cure.try_emplace({cure, known}, findings.size()); !added) {
      findings[earlier->second].causes.push_back(finding.causes.front());
      continue;
    }
    finding.witness = parts.witness(tree.example, speller.workbench());
    std::vector<reports::Reading>& readings = finding.witness->readings;
    readings[0].unwritable = true;
    add_spelling(readings[1], tree.example.second, tree.example.sentence.entry, speller, budget);
    finding.help.push_back(help_for(tree, finding.fixes, context));
    if (!twins && !readings[1].spelling) offer_nearest(finding, tree.example, context, speller.workbench());
    if (twins) blame_repeated_grouping(finding, *twins, context);
    findings.push_back(std::move(finding));
  }
  return findings;
}

}  // namespace ambilint
