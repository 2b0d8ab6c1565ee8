#include "analyzer/context_free/findings/ambiguity_findings.h"

#include <fmt/core.h>

#include "analyzer/context_free/budgets.h"
#include "analyzer/context_free/findings/explanation.h"
#include "analyzer/context_free/findings/harm.h"
#include "analyzer/context_free/findings/mark_fixes.h"
#include "automata/cover.h"

namespace ambilint {
namespace {

using reports::Finding;
using reports::Level;

constexpr std::size_t kExamplesTriedForSpellings = 3;

struct Case {
  const Example* example;
  ProductionPair conflict;
  Cause cause;
  std::string key;
};

/// Cases with one cure, the best example first.
struct Group {
  ProductionId shared = kNone;
  std::vector<Case> cases;
};

bool is_about_operators(const Cause& cause) {
  return cause.kind == AmbiguityKind::Associativity || cause.kind == AmbiguityKind::Precedence ||
         cause.kind == AmbiguityKind::DanglingElse;
}

void add_groups(const std::vector<Case>& cases, std::vector<Group>& groups) {
  std::map<std::tuple<bool, std::uint32_t, std::uint32_t>, std::size_t> group_of;
  std::vector<const Case*> operators;
  std::vector<ProductionPair> operator_pairs;
  const auto unordered = [](const Cause& cause) {
    return ProductionPair(std::min(cause.first, cause.second), std::max(cause.first, cause.second));
  };
  std::set<ProductionPair> competing_operators;
  for (const Case& one : cases) {
    const Cause& cause = one.cause;
    if (is_about_operators(cause)) competing_operators.insert(unordered(cause));
    // A longer example between the same two operators shows nothing new.
    if (competing_operators.contains(unordered(cause))) {
      operators.push_back(&one);
      operator_pairs.emplace_back(cause.first, cause.second);
      continue;
    }
    const auto key = cause.kind == AmbiguityKind::AdjacentBlanks
                         ? std::tuple(true, cause.involved, cause.involved)
                         : std::tuple(false, unordered(cause).first, unordered(cause).second);
    const auto [found, added] = group_of.try_emplace(key, groups.size());
    if (added) groups.emplace_back();
    groups[found->second].cases.push_back(one);
  }
  for (const automata::CoverGroup& covered : automata::cover(operator_pairs)) {
    Group& group = groups.emplace_back(Group{covered.shared});
    for (const std::size_t member : covered.members) group.cases.push_back(*operators[member]);
  }
}

std::vector<Group> groups_of(const Unambiguity& result, const Language& language, const FindingParts& parts) {
  std::array<std::vector<Case>, 2> fresh_and_known;
  for (const auto& [conflict, example] : result.examples) {
    fresh_and_known[parts.is_known(conflict) ? 1 : 0].push_back(
        {&example, conflict, cause_of(example.first, example.second, language), parts.cause_key(conflict)});
  }
  std::vector<Group> groups;
  for (std::vector<Case>& cases : fresh_and_known) {
    std::ranges::sort(cases, {}, [](const Case& one) {
      return std::tuple(one.example->sentence.word.size(), one.cause.kind, std::string_view(one.key));
    });
    add_groups(cases, groups);
  }
  return groups;
}

std::string users_of(ProductionId production, const Example& example) {
  const auto first = std::ranges::count(example.first.nodes, production, &Derivation::Node::production);
  const auto second = std::ranges::count(example.second.nodes, production, &Derivation::Node::production);
  if (first == second) return "both readings use this";
  return fmt::format("reading {} uses this{}", first > second ? 1 : 2,
                     std::min(first, second) > 0 ? " more often" : "");
}

Finding describe(const Group& group, const Case& shown, const CheckContext& context, Workbench& workbench) {
  const FindingParts parts(context);
  Cause cause = shown.cause;
  // A grouping is never what an author has to change.
  const bool second_is_culprit = cause.kind == AmbiguityKind::Precedence
                                     ? cause.second == group.shared
                                     : context.grammar.productions[cause.first].grouping;
  if (second_is_culprit) std::swap(cause.first, cause.second);
  Explanation explanation = explain(cause, context.grammar, parts);
  Finding finding =
      parts.at(cause.first, "ambiguity", context.grammar.conventions.ambiguity, std::move(explanation.message));
  finding.kind = std::move(explanation.kind);
  finding.help.push_back(std::move(explanation.cure));
  finding.witness = parts.witness(*shown.example, workbench);
  finding.fixes = fixes_for(cause, context);
  finding.caption = users_of(cause.first, *shown.example);
  parts.relate(finding, cause.second, users_of(cause.second, *shown.example));
  if (!is_about_operators(cause) && cause.kind != AmbiguityKind::AdjacentBlanks) {
    parts.relate(finding, shown.conflict.first, users_of(shown.conflict.first, *shown.example));
    parts.relate(finding, shown.conflict.second, users_of(shown.conflict.second, *shown.example));
  }
  std::set<ProductionId> others;
  for (const Case& one : group.cases) {
    finding.causes.push_back(one.key);
    for (const ProductionId party : {one.cause.first, one.cause.second}) {
      if (party != cause.first && party != cause.second && others.insert(party).second) {
        parts.relate(finding, party, "the same happens with this");
      }
    }
  }
  std::ranges::sort(finding.causes);
  if (!others.empty()) {
    finding.notes.push_back(
        fmt::format("the same happens with {} more alternative{}", others.size(), others.size() == 1 ? "" : "s"));
  }
  return finding;
}

bool is_accepted(const Group& group, const Language& language) {
  const Grammar& grammar = language.grammar;
  if (language.table && grammar.conventions.expected_conflicts == language.table->conflict_counts()) return true;
  return std::ranges::all_of(group.cases, [&](const Case& one) {
    return grammar.productions[one.cause.first].ambiguity_accepted ||
           grammar.productions[one.cause.second].ambiguity_accepted;
  });
}

/// The idiom that the generated parser follows on the example; empty if it follows none, or it is not known.
std::string_view idiom_in(const Example& example, const Harm& harm, const CheckContext& context, Workbench& workbench) {
  const Network& network = workbench.language().network;
  Budget budget = context.budget(kStepsToChoose);
  const ParserRun run = workbench.generated()->run(
      {example.sentence.word}, workbench.write(example.sentence.word).value().text, example.sentence.entry, budget);
  // A tree over another cut of the text cannot be compared token by token.
  if (run.outcome != ParserRun::Outcome::Accepts || !run.tree[0].same_span(example.first[0])) return {};
  const std::vector<std::uint32_t> chosen = signature(run.tree, network);
  std::string_view idiom;
  for (const Derivation* loser : {&example.first, &example.second}) {
    if (signature(*loser, network) == chosen) continue;
    idiom = harm.idiom(run.tree, *loser);
    if (idiom.empty()) break;
  }
  return idiom;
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
  std::optional<Harm> harm;
  if (workbench.generated() != nullptr && !result.examples.empty()) harm.emplace(workbench.language());
  for (const Group& group : groups_of(result, workbench.language(), FindingParts(context))) {
    // The first case that is no idiom is the one to show.
    std::string_view idiom;
    const auto harmful = std::ranges::find_if(group.cases, [&](const Case& one) {
      const std::string_view own = harm ? idiom_in(*one.example, *harm, context, workbench) : std::string_view();
      if (idiom.empty()) idiom = own;
      return own.empty();
    });
    const bool harmless = harmful == group.cases.end();
    Finding& finding =
        findings.emplace_back(describe(group, harmless ? group.cases.front() : *harmful, context, workbench));
    if (harmless) {
      finding.level = Level::Note;
      finding.notes.push_back(fmt::format("this is usually meant: {}", idiom));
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
  for (const Group& group : groups_of(result, workbench.language(), FindingParts(context))) {
    for (const Case& shown : std::span(group.cases).first(std::min(group.cases.size(), kExamplesTriedForSpellings))) {
      Finding finding = describe(group, shown, context, workbench);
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
  for (const Unwritable& tree : trees.found()) {
    Finding finding = parts.at(tree.production, "unresolvable-ambiguity", Level::Error,
                               "no parentheses can select this reading of " + parts.title(tree.production));
    finding.caption = "this reading cannot be written";
    parts.relate(finding, tree.rival, "it always also reads as this");
    finding.causes = {"unwritable: " + parts.cause_key({tree.production, tree.rival})};
    finding.witness = parts.witness(tree.example, speller.workbench());
    std::vector<reports::Reading>& readings = finding.witness->readings;
    readings[0].unwritable = true;
    add_spelling(readings[1], tree.example.second, tree.example.sentence.entry, speller, budget);
    finding.fixes = fixes_for(tree, context, speller.workbench().language());
    finding.help.push_back(readings[1].spelling && !finding.fixes.empty()
                               ? "bar the other reading with a mark; it can then still be written in parentheses"
                               : "change the syntax so that the two readings differ in a token, or remove one of them");
    findings.push_back(std::move(finding));
  }
  return findings;
}

}  // namespace ambilint
