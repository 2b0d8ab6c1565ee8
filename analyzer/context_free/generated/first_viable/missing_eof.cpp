// `missing-eof`: a start rule after which the parser stops quietly, whatever is left.
#include <fmt/core.h>

#include "analyzer/context_free/generated/first_viable/first_viable.h"

namespace ambilint::first_viable {
namespace {

/// Sizing up each of more rules than this would take quadratic time; the real start rule comes early in a file.
constexpr std::size_t kMostRulesSizedUp = 200;

/// A grammar names no start rule, and most rules that nothing uses are merely left over. Unless the user has named
/// them, only the one that reaches most rules counts, and not even that if one with `EOF` reaches half as many.
std::vector<RuleId> open_start_rules(const Grammar& grammar, const Decisions& decisions,
                                     const std::vector<bool>& open_ended) {
  std::vector<RuleId> entries;
  entries.reserve(grammar.entry_points.size());
  for (const RuleId entry : grammar.entry_points) entries.push_back(grammar.origin_of_rule(entry));
  const auto is_closed = [&](RuleId rule) { return !open_ended[decisions.start_of(rule)]; };
  if (entries != outermost_rules(grammar)) {
    std::erase_if(entries, is_closed);
    return entries;
  }
  const automata::Graph uses = rule_uses(grammar);
  RuleId best = kNone;
  std::size_t best_weight = 0;
  for (const RuleId entry : std::span(entries).first(std::min(entries.size(), kMostRulesSizedUp))) {
    std::vector<bool> reached(uses.size());
    const std::size_t size = mark_reached(uses, entry, reached).size();
    const std::size_t weight = is_closed(entry) ? 4 * size + 1 : 2 * size;
    if (weight <= best_weight) continue;
    best = entry;
    best_weight = weight;
  }
  return best == kNone || is_closed(best) ? std::vector<RuleId>() : std::vector{best};
}

reports::Fix fix_for(RuleId id, const CheckContext& context, const Decisions& decisions,
                     const std::vector<bool>& open_ended) {
  const Rule& rule = context.grammar.rules[id];
  if (!decisions.calls_of(id).empty()) {
    const std::string name = rule.name + "_eof";
    const SourceRange before{rule.range.file, rule.range.begin, rule.range.begin};
    return {fmt::format("add the start rule `{}`, and call that", name),
            {{context.sources.locate(before), fmt::format("{} : {} EOF ;\n\n", name, rule.name)}}};
  }
  reports::Fix fix{fmt::format("end `{}` with `EOF`", rule.name)};
  for (const PointId way : decisions[decisions.start_of(id)].onward) {
    const SourceRange range = context.grammar.productions[decisions[way].production].range;
    if (open_ended[way]) fix.edits.push_back({context.sources.locate({range.file, range.end, range.end}), " EOF"});
  }
  return fix;
}

}  // namespace

void report_missing_eof(const CheckContext& context, const Decisions& decisions, const Language& language,
                        reports::FileReport& report) {
  const Grammar& grammar = context.grammar;
  std::vector<bool> readable(language.network.terminals.size(), true);
  if (decisions.end_token() != kNone) readable[decisions.end_token()] = false;
  const std::vector<bool> open_ended = decisions.finishing(readable);
  for (const RuleId id : open_start_rules(grammar, decisions, open_ended)) {
    const Rule& rule = grammar.rules[id];
    report.findings.push_back(
        {.rule = "missing-eof",
         .level = reports::Level::Warning,
         .message = fmt::format("the start rule `{}` can stop before the end of the input", rule.name),
         .symbol = rule.name,
         .location = context.sources.locate(rule.range),
         .caption = "this need not reach `EOF`",
         .notes = {fmt::format("{} then ignores the rest, and reports no error", grammar.conventions.generator.name)},
         .help = {"end the rule that your program calls with `EOF`; if that is another one, name it with `--start`"},
         .causes = {"missing-eof " + rule.name},
         .fixes = {fix_for(id, context, decisions, open_ended)}});
  }
}

}  // namespace ambilint::first_viable
