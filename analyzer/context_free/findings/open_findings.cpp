#include "analyzer/context_free/findings/open_findings.h"

#include <fmt/core.h>

#include "analyzer/context_free/findings/finding_parts.h"
#include "analyzer/context_free/findings/mark_fixes.h"
#include "automata/cover.h"

namespace ambilint {
namespace {

using reports::Finding;

constexpr std::string_view kMoreEffort = "a higher `--effort` searches further and tries finer proofs";
constexpr std::size_t kMostForksReported = 10;

std::string how_far(const Unambiguity& result, const Grammar& grammar) {
  if (!result.safe_length) return "";
  return fmt::format("no input of up to {} {} is ambiguous", *result.safe_length,
                     grammar.over_characters ? "characters" : "tokens");
}

/// `describe` words a finding, given its production and the first that it competes with.
template <class Describe>
std::vector<Finding> findings_for(const std::set<ProductionPair>& conflicts, const FindingParts& parts,
                                  const Describe& describe) {
  std::vector<Finding> findings;
  for (const bool known : {false, true}) {
    std::map<std::string, ProductionPair> by_key;
    for (const ProductionPair& pair : conflicts) {
      if (parts.is_known(pair) == known) by_key.emplace(parts.cause_key(pair), pair);
    }
    std::vector<ProductionPair> pairs;
    pairs.reserve(by_key.size());
    for (const auto& [key, pair] : by_key) pairs.push_back(pair);
    for (const automata::CoverGroup& group : automata::cover(pairs)) {
      const auto other = [&](std::size_t member) {
        return pairs[member].first == group.shared ? pairs[member].second : pairs[member].first;
      };
      Finding& finding = findings.emplace_back(describe(group.shared, other(group.members.front())));
      for (const std::size_t member : group.members) {
        finding.causes.push_back(parts.cause_key(pairs[member]));
        parts.relate(finding, other(member), "it competes with this");
      }
    }
  }
  return findings;
}

std::string competitors(const FindingParts& parts, ProductionId own, ProductionId other) {
  return own == other ? "two ways to read " + parts.title(own) : parts.title(own) + " and " + parts.title(other);
}

std::string way_to_proof(const Resolvability& result, const CheckContext& context) {
  if (!result.rivalled.empty()) return "the `undecided` notes show each such reading, and how to bar it";
  if (result.nesting == kNone || result.out_of_budget) return std::string(kMoreEffort);
  const std::string rule = FindingParts(context).rule_title(result.nesting);
  return fmt::format("the proof cannot follow {} where it nests in itself outside brackets: give it a grouping too",
                     rule);
}

}  // namespace

std::string reason_for_doubt(const Unambiguity& result, const Language& language) {
  std::string reason =
      language.table
          ? fmt::format("{} pair{} of competing alternatives could be neither told apart nor shown ambiguous",
                        result.open.size(), result.open.size() == 1 ? "" : "s")
          : "the LR automaton outgrew its budget, and no search found an ambiguous input";
  if (result.met_unwritable)
    reason += "; some tokens have two trees, but no text was found that the lexer cuts into them";
  if (result.safe_length) reason += "; " + how_far(result, language.grammar);
  return fmt::format("{}; {}", reason, kMoreEffort);
}

std::string reason_for_doubt(const Resolvability& result, const CheckContext& context) {
  const std::string doubt =
      result.in_doubt.empty()
          ? std::string(result.out_of_budget ? "the proof outgrew its budget"
                                             : "precedence may reject an input with all its parentheses")
          : "even with all its parentheses a tree may have a second reading, at " +
                FindingParts(context).title(*result.in_doubt.begin());
  return fmt::format("{}, but no tree was found that cannot be written; {}", doubt, way_to_proof(result, context));
}

std::vector<Finding> undecided_findings(const Unambiguity& result, const CheckContext& context,
                                        const Language& language) {
  const FindingParts parts(context);
  std::vector<Finding> findings = findings_for(result.open, parts, [&](ProductionId own, ProductionId other) {
    return parts.at(
        own, "undecided", reports::Level::Note,
        competitors(parts, own, other) + " compete, and it is not known whether some input has both readings");
  });
  if (findings.empty() && result.verdict == reports::Verdict::Unknown) {
    const Rule& start = context.grammar.rules[context.grammar.entry_points.front()];
    findings.push_back({.rule = "undecided",
                        .level = reports::Level::Note,
                        .message = "it is not known whether the grammar is ambiguous",
                        .symbol = start.name,
                        .location = context.sources.locate(start.range),
                        .notes = {reason_for_doubt(result, language)}});
    return findings;
  }
  for (Finding& finding : findings) {
    if (result.safe_length) finding.notes.push_back(how_far(result, context.grammar));
    finding.help.emplace_back(kMoreEffort);
  }
  return findings;
}

std::vector<Finding> undecided_findings(const Resolvability& result, const CheckContext& context,
                                        Workbench& workbench) {
  const FindingParts parts(context);
  std::vector<Finding> findings;
  std::set<std::string> helps;
  for (const Unwritable& tree : result.rivalled) {
    if (findings.size() == kMostForksReported) break;
    std::string help = help_for(tree, fixes_for(tree, context, workbench.language()), context);
    if (!workbench.write(tree.example.sentence.word) || !helps.insert(help).second) continue;
    Finding& finding = findings.emplace_back(
        parts.at(tree.production, "undecided", reports::Level::Note,
                 "even with all its parentheses " + parts.title(tree.production) + " has a second reading"));
    parts.relate(finding, tree.rival, "it also reads as this");
    finding.causes = {"unwritable: " + parts.cause_key({tree.production, tree.rival})};
    finding.witness = parts.witness(tree.example, workbench);
    finding.notes.emplace_back(
        "fewer parentheses may shut that out, but the proof needs one spelling that always does");
    finding.help.push_back(std::move(help));
  }
  // The other forks may well have the same causes.
  if (!findings.empty()) return findings;
  for (const ProductionId production : result.in_doubt) {
    if (findings.size() == kMostForksReported) break;
    Finding& finding = findings.emplace_back(
        parts.at(production, "undecided", reports::Level::Note,
                 "it is not known whether every tree with " + parts.title(production) + " can be written"));
    finding.causes = {"unwritable: " + parts.cause_key({production, production})};
    finding.notes.emplace_back(
        "with all its parentheses such a tree may have a second reading; fewer may shut that out");
    finding.help.push_back(way_to_proof(result, context));
  }
  return findings;
}

std::vector<Finding> lookahead_findings(const Unambiguity& result, const CheckContext& context) {
  const FindingParts parts(context);
  return findings_for(result.harmless, parts, [&](ProductionId own, ProductionId other) {
    Finding finding = parts.at(own, "lookahead-conflict", reports::Level::Note,
                               "the conflict between " + competitors(parts, own, other) + " is no ambiguity");
    finding.notes.emplace_back(
        "no input can be read both ways here, but an LALR(1) parser has to choose before it can tell");
    const Generator& generator = context.grammar.conventions.generator;
    const bool is_bison = generator.name == "Bison";
    const std::string delay = fmt::format("write out {} where it is used, so that the choice comes later",
                                          parts.rule_title(context.grammar.productions[own].rule));
    if (generator.method == Generator::Method::Glr) {
      finding.help.push_back("the GLR parser tries both, so nothing is lost; to spare it that, " + delay);
    } else {
      finding.help.push_back(is_bison && result.method == "lr1" ? "`%define lr.type ielr` removes the conflict"
                             : is_bison                         ? delay + ", or use `%glr-parser`"
                                                                : delay);
    }
    return finding;
  });
}

}  // namespace ambilint
