#include "analyzer/readers/antlr/annotations.h"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/grammar/grammar.h"
#include "analyzer/readers/common/budgets.h"
#include "automata/interner.h"

namespace ambilint::antlr {
namespace {

/// Walks the automaton of the labelled symbols against itself. True also if the steps run out.
bool may_label_in_two_ways(const Expr& body, std::span<const Mention> parts) {
  automata::Budget budget(kStepsToCompareLabels);
  automata::TupleInterner<3> symbols;  // the kind, the token or rule, the label
  const auto labelled_symbol = [&](const Expr& leaf) {
    budget.spend(parts.size());
    auto part = std::ranges::find_if(parts, [&](const Mention& each) {
      return each.range.begin <= leaf.range.begin && leaf.range.end <= each.range.end;
    });
    if (part != parts.end()) part = std::ranges::find(parts, part->text, &Mention::text);
    const auto label = static_cast<std::uint32_t>(part - parts.begin());
    return std::vector{symbols.intern({static_cast<std::uint32_t>(leaf.kind), leaf.id, label}).first};
  };
  const std::optional<automata::Dfa> dfa = minimal_dfa(body, labelled_symbol, budget);
  if (!dfa) return true;
  automata::TupleInterner<3> pairs;  // two states, and whether the ways to them differ
  pairs.intern({0, 0, 0});
  for (std::uint32_t at = 0; at < pairs.size(); ++at) {
    const auto [first, second, differ] = pairs[at];
    if (differ != 0 && dfa->accepting(first) && dfa->accepting(second)) return true;
    std::multimap<std::pair<std::uint32_t, std::uint32_t>, automata::Edge> others;
    for (const automata::Edge edge : dfa->states[second].edges) {
      others.emplace(std::pair(symbols[edge.symbol][0], symbols[edge.symbol][1]), edge);
    }
    for (const automata::Edge edge : dfa->states[first].edges) {
      for (auto [other, end] = others.equal_range({symbols[edge.symbol][0], symbols[edge.symbol][1]}); other != end;
           ++other) {
        pairs.intern({edge.target, other->second.target, other->second.symbol == edge.symbol ? differ : 1});
        budget.spend();
      }
    }
    if (!budget.spend(others.size() + dfa->states[first].edges.size())) return true;
  }
  return false;
}

}  // namespace

void report_idle_associativities(const RuleText& rule, GrammarBuilder& builder) {
  const auto report = [&](const Mention& option, bool needless, std::string_view reason) -> reports::Finding& {
    reports::Finding& finding = builder.report(
        "ineffective-declaration", needless ? reports::Level::Note : reports::Level::Warning, option.range,
        fmt::format("`<assoc={}>` has no effect: {}", option.text, reason), rule.name.text);
    finding.causes = {fmt::format("assoc={} in {}: {}", option.text, rule.name.text, reason)};
    return finding;
  };
  for (const Alternative& alternative : rule.alternatives) {
    const auto [left, right, right_associative] = alternative.shape;
    for (const Mention& option : alternative.inner_associativities) {
      const bool needless = option.text != "right" || right_associative || (right && !left);
      reports::Finding& finding = report(option, needless, "ANTLR reads it only at the start of a rule's alternative");
      if (needless || !left || !right || alternative.associativity) {
        finding.help = {"remove it"};
        continue;
      }
      const SourceRange start{alternative.range.file, alternative.range.begin, alternative.range.begin};
      finding.notes.emplace_back("so this operator groups to the left");
      finding.fixes.push_back(
          {"move it to the start of the alternative",
           {{builder.sources().locate(start), "<assoc=right> "}, {builder.sources().locate(option.range), ""}}});
    }
    if (!alternative.associativity || (left && right)) continue;
    // With an operand on the right alone, it groups to the right anyway.
    report(*alternative.associativity, alternative.associativity->text != "right" || right,
           fmt::format("the alternative does not both begin and end with `{}`", rule.name.text))
        .help = {fmt::format(
        "remove it; or, for a chain that groups to the right, write the alternative as `{0} … {0}`", rule.name.text)};
  }
}

void note_rival_labels(Grammar& grammar, ProductionId production, std::span<const Mention> labelled_parts) {
  const Production& written = grammar.productions[production];
  if (!may_label_in_two_ways(written.body, labelled_parts)) return;
  grammar.unsupported.push_back(
      {.range = written.range,
       .rule = written.rule,
       .what = "a choice of labels for the same symbols",
       .effect = "two ways through this alternative may fill different labels, so nothing is proved",
       .weakens_proofs = true});
}

}  // namespace ambilint::antlr
