#include "analyzer/commands/compare/proofs/bounds.h"

#include "analyzer/commands/compare/proofs/lossless.h"
#include "analyzer/commands/expand/lr_precedence.h"
#include "analyzer/commands/expand/parentheses.h"

namespace ambilint::comparison {
namespace {

using expansion::Strata;
using Method = Generator::Method;

Strata by_entry_point(Strata strata, const Grammar& grammar, const Network& network) {
  const std::vector<std::uint32_t> entries = std::exchange(strata.entries, {});
  for (const RuleId rule : grammar.entry_points) {
    const auto found =
        std::ranges::find(network.entries, rule, [&](BodyId body) { return network.rule_of_entry(body); });
    strata.entries.push_back(found == network.entries.end() ? kNone : entries[found - network.entries.begin()]);
  }
  return strata;
}

std::optional<Strata> without_marks(Grammar grammar, Budget& budget) {
  // Precedence climbing finds a tree for each input of the rule as it is written, so its variants can go too.
  const bool climbs = grammar.conventions.generator.method == Method::FirstViable;
  bool had_marks = false;
  for (Production& production : grammar.productions) {
    for_each_expr(production.body, [&](Expr& expr) {
      had_marks |= !std::exchange(expr.barred, {}).empty();
      if (climbs && expr.kind == ExprKind::Rule) expr.id = grammar.origin_of_rule(expr.id);
    });
  }
  const Compiled compiled = had_marks ? compile(grammar, budget) : Compiled();
  if (!compiled.network) return std::nullopt;
  return by_entry_point(expansion::strata_of_marks(grammar, *compiled.network, budget), grammar, *compiled.network);
}

std::optional<Strata> tidied(Strata strata, const Language& language, Budget& budget) {
  std::vector<bool> absent;
  absent.reserve(language.network.terminals.size());
  for (const Terminal& terminal : language.network.terminals) absent.push_back(terminal.in_no_input);
  const bool has_one_root_each = strata.entries.size() == language.network.entries.size();
  strata = expansion::simplified(std::move(strata), language.grammar, absent, budget);
  if (budget.exhausted() || !has_one_root_each || strata.entries.size() != language.network.entries.size())
    return std::nullopt;
  return by_entry_point(std::move(strata), language.grammar, language.network);
}

/// Whether the parser accepts each text that its rules and its precedence describe, conflicts apart.
bool follows_its_rules(Side& side) {
  const Grammar& grammar = side.grammar();
  const Method method = grammar.conventions.generator.method;
  if (std::ranges::any_of(grammar.productions, [](const Production& each) { return each.preference != 0; }))
    return false;
  if (grammar.lexical && grammar.lexical->contextual)
    return method == Method::Earley && grammar.lexical->preferences.empty();
  return method == Method::None || side.workbench().generated() != nullptr;
}

bool names_the_end(const Language& language) {
  return std::ranges::any_of(language.network.all_edges, [&](const Edge& edge) {
    const TokenId token =
        language.network.is_terminal(edge.symbol) ? language.network.terminals[edge.symbol].token : kNone;
    return token != kNone && language.grammar.tokens[token].end_of_input;
  });
}

}  // namespace

bool has_plain_lr_parser(Side& side) {
  const Language& language = side.language();
  return side.grammar().conventions.generator.method == Method::Lr && follows_its_rules(side) &&
         !names_the_end(language) && std::ranges::none_of(language.network.bodies, &Body::conditional) &&
         language.groupings.pairs.empty();
}

std::vector<Bound> bounds_of(Side& side, Budget& budget) {
  const Language& language = side.language();
  const Generator& generator = side.grammar().conventions.generator;
  const bool follows = follows_its_rules(side) && !(generator.is_lr() && names_the_end(language));
  std::vector<Bound> bounds;
  if (std::optional<Strata> plain = without_marks(side.grammar(), budget))
    bounds.push_back({std::move(*plain), follows && generator.method == Method::FirstViable});

  const bool has_conflicts = generator.is_lr() && !language.table->conflicted_states().empty();
  const bool is_exact = !generator.is_lr() || (!has_conflicts && language.precedence() == nullptr) ||
                        (has_plain_lr_parser(side) && loses_no_input(language, budget));
  Strata written = expansion::strata_of_marks(side.grammar(), language.network, budget);
  if (budget.exhausted()) return {};
  if (!language.groupings.pairs.empty() && !generator.is_lr()) {
    // A grammar that writes its parentheses as rules gives each pair one owner.
    BudgetShare share(budget, budget.left() / 2);
    Strata sunk = expansion::with_parentheses_sunk(written, language, share);
    if (std::optional<Strata> tidy = share.exhausted() ? std::nullopt : tidied(std::move(sunk), language, share))
      bounds.push_back({std::move(*tidy), follows});
  }
  bounds.push_back({by_entry_point(std::move(written), side.grammar(), language.network), follows && is_exact,
                    language.precedence() == nullptr});
  if (language.precedence() == nullptr) return bounds;
  if (std::optional<Strata> ranked = tidied(expansion::strata_of_lr_precedence(language, budget), language, budget))
    bounds.push_back({std::move(*ranked), follows && (is_exact || !has_conflicts), true});
  return bounds;
}

}  // namespace ambilint::comparison
