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

/// `describe` words a finding, given its production, the first that it competes with, and how many pairs it is for.
/// The pairs of a finding share what `unit_of` makes of a production.
template <class Unit, class Describe>
std::vector<Finding> findings_for(const std::set<ProductionPair>& conflicts, const FindingParts& parts,
                                  const Unit& unit_of, const Describe& describe) {
  std::vector<Finding> findings;
  for (const bool known : {false, true}) {
    std::map<std::string, ProductionPair> by_key;
    for (const ProductionPair& pair : conflicts) {
      if (parts.is_known(pair) == known) by_key.emplace(parts.cause_key(pair), pair);
    }
    std::vector<ProductionPair> pairs;
    std::vector<ProductionPair> units;
    for (const auto& [key, pair] : by_key) {
      pairs.push_back(pair);
      units.emplace_back(unit_of(pair.first), unit_of(pair.second == kNone ? pair.first : pair.second));
    }
    for (const automata::CoverGroup& group : automata::cover(units)) {
      const auto own_first = [&](std::size_t member) {
        const auto [one, other] = pairs[member];
        return units[member].first == group.shared ? ProductionPair(one, other) : ProductionPair(other, one);
      };
      const ProductionPair shown = own_first(group.members.front());
      Finding& finding = findings.emplace_back(describe(shown.first, shown.second, group.members.size()));
      for (const std::size_t member : group.members) {
        const auto [own, other] = own_first(member);
        finding.causes.push_back(parts.cause_key(pairs[member]));
        parts.relate(finding, own, "this has a rival too");
        parts.relate(finding, other, own == shown.first ? "it competes with this" : "this is such a rival");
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

/// They have one cause, and more effort does not remove it.
Finding guarded_finding(const std::vector<ProductionPair>& pairs, const FindingParts& parts) {
  const auto [own, other] = pairs.front();
  Finding finding = parts.at(
      own, "undecided", reports::Level::Note,
      pairs.size() == 1
          ? competitors(parts, own, other) + " compete under a condition that is not modelled"
          : fmt::format("{} pairs of alternatives compete under conditions that are not modelled", pairs.size()));
  finding.kind = "condition";
  std::set<std::string> causes;
  for (const ProductionPair& pair : pairs) {
    causes.insert(parts.cause_key(pair));
    parts.relate(finding, pair.first, "this competes too");
    parts.relate(finding, pair.second, "this competes too");
  }
  finding.causes.assign(causes.begin(), causes.end());
  finding.notes.emplace_back("no example may go through a predicate or an exception, and none was found without");
  finding.help.emplace_back("check a copy without them to see which readings they must rule out");
  return finding;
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
  const auto rule_of = [&](ProductionId id) { return context.grammar.productions[id].rule; };
  std::set<ProductionPair> unguarded;
  std::ranges::set_difference(result.open, result.guarded, std::inserter(unguarded, unguarded.end()));
  std::vector<Finding> findings =
      findings_for(unguarded, parts, rule_of, [&](ProductionId own, ProductionId other, std::size_t pairs) {
        Finding finding = parts.at(
            own, "undecided", reports::Level::Note,
            competitors(parts, own, other) + " compete, and it is not known whether some input has both readings");
        if (pairs > 1)
          finding.notes.push_back(fmt::format("{} is in {} such pairs", parts.rule_title(rule_of(own)), pairs));
        return finding;
      });
  if (result.open.empty() && result.verdict == reports::Verdict::Unknown) {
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
  for (const bool known : {false, true}) {
    std::vector<ProductionPair> pairs;
    std::ranges::copy_if(result.guarded, std::back_inserter(pairs),
                         [&](const ProductionPair& pair) { return parts.is_known(pair) == known; });
    if (!pairs.empty()) findings.push_back(guarded_finding(pairs, parts));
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
  return findings_for(result.harmless, parts, std::identity(), [&](ProductionId own, ProductionId other, std::size_t) {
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
