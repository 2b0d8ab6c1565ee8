// `ambilint draw`: picks the grammar's part and the automaton, and says what the picture leaves out.
#include <fmt/core.h>

#include "analyzer/commands/budgets.h"
#include "analyzer/commands/commands.h"
#include "analyzer/commands/draw/diagrams.h"
#include "analyzer/context_free/context_free.h"
#include "analyzer/grouper/grouper.h"
#include "analyzer/source/source.h"

namespace ambilint::drawing {
namespace {

constexpr std::size_t kMostArrows = 200'000;

template <class Result>
Result within_budget(std::optional<Result> result) {
  if (result) return std::move(*result);
  throw JobError(
      "the automaton outgrew its budget; `--start` with an inner rule asks for less, and `--effort` allows more");
}

/// The rules of that name, which are several if a reader made variants.
std::vector<RuleId> rules_named(std::string_view name, const Grammar& grammar) {
  std::vector<RuleId> rules;
  std::vector<std::string_view> names;
  for (RuleId id = 0; id < grammar.rules.size(); ++id) {
    names.emplace_back(grammar.rules[id].name);
    if (names.back() == name) rules.push_back(id);
  }
  if (!rules.empty()) return rules;
  const std::string_view closest = closest_name(name, names);
  throw JobError(fmt::format("there is no rule `{}` to draw{}", name,
                             closest.empty() ? "" : fmt::format("; did you mean `{}`?", closest)));
}

/// `name` is a rule, a label, or empty for all.
std::vector<bool> bodies_named(std::string_view name, const Grammar& grammar, const Network& network) {
  std::vector<bool> shown;
  for (const Body& body : network.bodies) {
    const Production* production =
        body.production == kNone ? nullptr : &grammar.productions[grammar.origin_of(body.production)];
    shown.push_back(production != nullptr &&
                    (name.empty() || production->label == name || grammar.rules[production->rule].name == name));
  }
  return shown;
}

Network network_for(std::string_view rule, Grammar& grammar, Budget& budget) {
  Network network = within_budget(compile(grammar, budget).network);
  if (std::ranges::count(bodies_named(rule, grammar, network), true) > 0) return network;
  if (rule.empty()) throw JobError("the grammar has no tree, so there is nothing to draw");
  // No entry point uses it, so it is drawn as one itself.
  const auto labelled = std::ranges::find(grammar.productions, rule, &Production::label);
  grammar.entry_points =
      labelled == grammar.productions.end() ? rules_named(rule, grammar) : std::vector{labelled->rule};
  network = within_budget(compile(grammar, budget).network);
  if (std::ranges::count(bodies_named(rule, grammar, network), true) > 0) return network;
  throw JobError(fmt::format("`{}` has no tree, so there is nothing to draw", rule));
}

/// Why the paper's procedure does not decide this grammar, or nothing.
std::string_view departure_from_the_paper(const Grammar& grammar, const Network& network) {
  std::vector<bool> grouped(grammar.rules.size());
  std::vector<bool> brackets(grammar.tokens.size());
  for (const Production& production : grammar.productions) {
    if (!production.grouping) continue;
    grouped[production.rule] = true;
    brackets[production.body.children.front().id] = brackets[production.body.children.back().id] = true;
  }
  for (const Body& body : network.bodies) {
    if (body.production == kNone) continue;
    const Production& production = grammar.productions[body.production];
    if (!grouped[production.rule]) return "every rule is drawn as if it had a grouping";
    bool filtered = production.preference != 0 || production.precedence || production.origin != kNone;
    bool literal = false;
    for_each_expr(production.body, [&](const Expr& expr) {
      filtered = filtered || !expr.barred.empty();
      literal = literal || (expr.kind == ExprKind::Token && brackets[expr.id]);
    });
    if (filtered) return "marks, precedence and preferences are left out";
    if (literal) return "ordinary parentheses are drawn as unlike those of a grouping";
  }
  return "";
}

automata::Diagram diagram_of(const Grammar& written, std::string_view kind, std::string_view rule, Budget& budget) {
  const bool of_productions = kind == "dfa" || kind == "items";
  if (!of_productions && kind != "vpda" && kind != "product" && kind != "trimmed") {
    throw JobError(fmt::format("unknown automaton `{}`; there are dfa, vpda, product, trimmed and items", kind));
  }
  Grammar grammar = of_productions ? written : without_disambiguation(written);
  const Network network = network_for(rule, grammar, budget);
  const Subject subject = {network, Captions(grammar, network), bodies_named(rule, grammar, network)};
  if (of_productions) return kind == "dfa" ? dfa_diagram(subject) : item_diagram(subject);
  const Encoding encoding = within_budget(encode_trees(network, budget));
  automata::Diagram diagram =
      kind == "vpda" ? vpda_diagram(subject, encoding)
                     : product_diagram(subject, encoding, within_budget(compare_with_skipping_copy(encoding, budget)),
                                       kind == "product" ? Trimmed::Greyed : Trimmed::LeftOut);
  if (const std::string_view departure = departure_from_the_paper(written, network); !departure.empty()) {
    diagram.title += fmt::format("\nOnly `check` decides this grammar: {}", departure);
  }
  return diagram;
}

}  // namespace
}  // namespace ambilint::drawing

namespace ambilint {

std::string draw_automaton(const CheckContext& context, std::string_view kind, std::string_view rule) {
  Budget budget = context.budget(kStepsToDraw);
  std::optional<Grammar> lowered;
  if (context.grammar.kind == GrammarKind::Grouper) {
    lowered = drawing::within_budget(grouper::lower(*context.grammar.grouper, budget));
  }
  automata::Diagram diagram = drawing::diagram_of(lowered ? *lowered : context.grammar, kind, rule, budget);
  if (context.grammar.kind == GrammarKind::Peg)
    diagram.title += "\nChoices are drawn as unordered, and predicates are left out";
  if (static_cast<double>(diagram.arrows.size()) > drawing::kMostArrows * context.options.effort) {
    throw JobError(fmt::format("the picture would have {} arrows; `--rule` narrows it, and `--effort` allows more",
                               diagram.arrows.size()));
  }
  return automata::to_dot(diagram);
}

}  // namespace ambilint
