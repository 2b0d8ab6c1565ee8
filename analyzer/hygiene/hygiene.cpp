// Rules that are never used or can match nothing, and constructs that are not modelled. One fault often drags other
// rules with it, so each finding stands at a cause and names what follows from it.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "analyzer/grammar/grammar.h"
#include "analyzer/hygiene/derivable.h"
#include "analyzer/hygiene/hygiene.h"

namespace ambilint {
namespace {

constexpr std::size_t kMostListed = 5;

class Hygiene {
 public:
  Hygiene(const CheckContext& context, reports::FileReport& report)
      : grammar_(context.grammar), sources_(context.sources), report_(report), uses_(rule_uses(grammar_)) {}

  void report_unused() {
    std::vector<RuleId> roots = grammar_.entry_points;
    for (RuleId& root : roots) root = grammar_.origin_of_rule(root);
    if (roots.empty()) return;
    const std::string start =
        roots.size() == 1 ? fmt::format("`{}`", grammar_.rules[roots.front()].name) : "an entry point";
    for (RuleId rule = 0; rule < grammar_.rules.size(); ++rule) {
      if (grammar_.rules[rule].lexical) roots.push_back(grammar_.origin_of_rule(rule));
    }
    std::vector<bool> accounted_for = automata::reachable_from(uses_, roots);
    for (const RuleId rule : users_first(uses_)) {
      if (accounted_for[rule] || !is_written(rule)) continue;
      std::vector<RuleId> dragged = mark_reached(uses_, rule, accounted_for);
      std::erase_if(dragged, [&](RuleId other) { return other == rule || !is_written(other); });
      reports::Finding& finding =
          add("unused-rule", grammar_.conventions.unused_rule, rule,
              fmt::format("`{}` is never used: it cannot be reached from {}", grammar_.rules[rule].name, start));
      if (!dragged.empty())
        finding.notes.push_back(fmt::format("it leads to {}, which cannot be reached either", listed(dragged)));
      finding.help.emplace_back("use it or remove it; if it is another entry point, name it with --start");
    }
  }

  /// From the bottom up, a rule is at fault if it would match nothing even with all those below it mended.
  void report_unproductive() {
    DerivableRules productive(grammar_, DerivableRules::Input::Any);
    std::vector<std::vector<RuleId>> variants(grammar_.rules.size());
    for (RuleId rule = 0; rule < variants.size(); ++rule) variants[grammar_.origin_of_rule(rule)].push_back(rule);
    const auto is_dead = [&](RuleId rule) {
      return std::ranges::none_of(variants[rule], [&](RuleId variant) { return productive.contains(variant); });
    };
    std::vector<bool> dead(variants.size());
    for (RuleId rule = 0; rule < dead.size(); ++rule) dead[rule] = !variants[rule].empty() && is_dead(rule);
    if (std::ranges::count(dead, true) == 0) return;

    automata::Graph needs = uses_;
    for (std::vector<RuleId>& used : needs) std::erase_if(used, [&](RuleId rule) { return !dead[rule]; });
    const std::vector<bool> left_to_peg_check =
        grammar_.kind == GrammarKind::Peg ? left_recursive() : std::vector<bool>(dead.size());
    for (const RuleId rule : used_first(needs)) {
      if (!dead[rule] || !is_written(rule) || !is_dead(rule)) continue;
      if (!left_to_peg_check[rule]) explain_unproductive(rule, needs[rule]);
      for (const RuleId variant : variants[rule]) productive.assume(variant);
    }
  }

  void report_unsupported() {
    std::map<std::pair<RuleId, std::string_view>, std::size_t> finding_of;
    std::set<std::pair<SourceRange, std::string_view>> seen;  // variants copy their origin's
    for (const Unsupported& construct : grammar_.unsupported) {
      if (!seen.emplace(construct.range, construct.what).second) continue;
      const RuleId rule = construct.rule == kNone ? kNone : grammar_.origin_of_rule(construct.rule);
      const auto [known, added] = finding_of.try_emplace({rule, construct.what}, report_.findings.size());
      if (!added) {
        std::vector<reports::Related>& related = report_.findings[known->second].related;
        if (related.size() < kMostListed) related.push_back({"also here", sources_.locate(construct.range)});
        continue;
      }
      const std::string name = rule == kNone ? "" : grammar_.rules[rule].name;
      report_.findings.push_back(
          {.rule = "unsupported-construct",
           .level = reports::Level::Note,
           .message = fmt::format("{}{} is not modelled: {}", construct.what,
                                  name.empty() ? "" : fmt::format(" in `{}`", name), construct.effect),
           .symbol = name,
           .location = sources_.locate(construct.range),
           .causes = {fmt::format("unsupported-construct {}: {}", name, construct.what)}});
    }
  }

 private:
  [[nodiscard]] bool is_written(RuleId id) const {
    const Rule& rule = grammar_.rules[id];
    return rule.origin == kNone && !rule.helper && !sources_.is_built_in(rule.range.file);
  }

  reports::Finding& add(const std::string& lint, reports::Level level, RuleId id, std::string message) {
    const Rule& rule = grammar_.rules[id];
    return report_.findings.emplace_back(reports::Finding{.rule = lint,
                                                          .level = level,
                                                          .message = std::move(message),
                                                          .symbol = rule.name,
                                                          .location = sources_.locate(rule.range),
                                                          .causes = {fmt::format("{} {}", lint, rule.name)}});
  }

  [[nodiscard]] std::string listed(std::vector<RuleId> rules) const {
    std::ranges::sort(rules);
    rules.erase(std::ranges::unique(rules).begin(), rules.end());
    std::string text;
    for (std::size_t index = 0; index < std::min(rules.size(), kMostListed); ++index) {
      text += fmt::format("{}`{}`", index == 0 ? "" : ", ", grammar_.rules[rules[index]].name);
    }
    return rules.size() > kMostListed ? fmt::format("{} and {} more", text, rules.size() - kMostListed) : text;
  }

  void explain_unproductive(RuleId id, std::vector<RuleId> needed) {
    const Rule& rule = grammar_.rules[id];
    bool has_alternatives = false;
    bool has_marks = false;
    for (const ProductionId production : rule.productions) {
      if (grammar_.productions[production].grouping) continue;
      has_alternatives = true;
      for_each_expr(grammar_.productions[production].body,
                    [&](const Expr& part) { has_marks = has_marks || !part.barred.empty(); });
    }
    std::erase_if(needed, [&](RuleId other) { return other == id || !is_written(other); });
    const std::string reason =
        !has_alternatives ? "it has no alternatives"
        : has_marks       ? "each alternative recurses without end, or its marks bar everything that could finish it"
        : needed.empty()  ? fmt::format("each alternative needs another `{}`, without end", rule.name)
                          : fmt::format("it recurses without end, through {}", listed(needed));
    add("unproductive-rule", reports::Level::Error, id, fmt::format("`{}` matches no input: {}", rule.name, reason))
        .help.emplace_back(has_marks ? "add an alternative that ends the recursion, drop a mark, or declare a grouping"
                           : has_alternatives ? "add an alternative that ends the recursion"
                                              : "give it an alternative, or remove it");
  }

  /// Adds the rules that `expr` may call before it has read anything. True if it may read nothing at all.
  bool collect_first_calls(const Expr& expr, const DerivableRules& nullable, std::vector<RuleId>& calls) const {
    const auto passes = [&](const Expr& child) { return collect_first_calls(child, nullable, calls); };
    if (expr.kind == ExprKind::Sequence) return std::ranges::all_of(expr.children, passes);
    if (expr.kind == ExprKind::Rule) {
      calls.push_back(grammar_.origin_of_rule(expr.id));
      return nullable.contains(expr.id);
    }
    const bool some_child_passes = std::ranges::count_if(expr.children, passes) > 0;
    if (expr.kind == ExprKind::Choice || (expr.kind == ExprKind::Repeat && expr.min > 0)) return some_child_passes;
    return expr.kind != ExprKind::Token && expr.kind != ExprKind::Chars;
  }

  [[nodiscard]] std::vector<bool> left_recursive() const {
    const DerivableRules nullable(grammar_, DerivableRules::Input::Empty);
    automata::Graph calls(grammar_.rules.size());
    for (const Production& production : grammar_.productions) {
      collect_first_calls(production.body, nullable, calls[grammar_.origin_of_rule(production.rule)]);
    }
    const std::vector<std::uint32_t> component = automata::strong_components(calls);
    std::vector<bool> recursive(calls.size());
    for (RuleId rule = 0; rule < calls.size(); ++rule) {
      recursive[rule] =
          std::ranges::any_of(calls[rule], [&](RuleId called) { return component[called] == component[rule]; });
    }
    return recursive;
  }

  const Grammar& grammar_;
  const Sources& sources_;
  reports::FileReport& report_;
  automata::Graph uses_;
};

}  // namespace

void check_hygiene(const CheckContext& context, reports::FileReport& report) {
  Hygiene hygiene(context, report);
  // A grouper's rules are made up, and its own check speaks of operators.
  if (context.grammar.kind != GrammarKind::Grouper) {
    if (context.wants("unproductive-rule")) hygiene.report_unproductive();
    if (context.wants("unused-rule")) hygiene.report_unused();
  }
  if (context.wants("unsupported-construct")) hygiene.report_unsupported();
}

void note_guessed_entry_points(const CheckContext& context, reports::FileReport& report) {
  const Grammar& grammar = context.grammar;
  const bool is_specification = grammar.kind == GrammarKind::ContextFree &&
                                grammar.conventions.unused_rule == reports::Level::Note &&
                                grammar.conventions.generator.method == Generator::Method::None;
  for (std::size_t at = 1; is_specification && at < grammar.entry_points.size(); ++at) {
    const Rule& rule = grammar.rules[grammar.entry_points[at]];
    report.findings.push_back(
        {.rule = "unused-rule",
         .level = reports::Level::Note,
         .message = fmt::format("no rule uses `{}`, so it is taken as an entry point, beside `{}`", rule.name,
                                grammar.rules[grammar.entry_points.front()].name),
         .symbol = rule.name,
         .location = context.sources.locate(rule.range),
         .help = {"use it if it was meant to be part of another rule, or name the entry points with --start"},
         .causes = {"entry point " + rule.name}});
  }
}

}  // namespace ambilint
