#include "analyzer/commands/compare/proofs/prover.h"

#include "analyzer/commands/compare/budgets.h"
#include "analyzer/commands/compare/proofs/same_rules.h"
#include "analyzer/commands/compare/proofs/summaries.h"
#include "analyzer/commands/compare/proofs/tables_in_step.h"

namespace ambilint::comparison {
namespace {

/// A tree can gain nodes on one side only, or else two of them might overlap. And nodes of common rules can be in
/// surplus on one side only, or else one stretch might go to two different ones.
constexpr std::array<Liberties, 4> kTreeKeeping{{{true, true, Descent::None, true, false},
                                                 {false, false, Descent::Any, false, true},
                                                 {false, false, Descent::Uncommon, true, false},
                                                 {false, true, Descent::None, false, true}}};
/// The part of the usual effort that goes into showing a grammar unambiguous.
constexpr double kEffortForUnambiguity = 0.1;

/// What the model leaves out of one grammar and not of the other, if that may bear on its inputs.
std::string unshared_construct(const Pairing& pairing) {
  std::array<std::set<std::pair<std::string, std::string>>, 2> constructs;
  for (const int side : {0, 1}) {
    const CheckContext& context = pairing.from[side].own.context();
    for (const Unsupported& construct : context.grammar.unsupported) {
      if (!construct.weakens_proofs) continue;
      std::string text(context.sources.text(construct.range));
      std::erase_if(text, [](char byte) { return byte == ' ' || byte == '\t' || byte == '\n'; });
      constructs[side].emplace(construct.what, std::move(text));
    }
  }
  std::vector<std::pair<std::string, std::string>> unshared;
  std::ranges::set_symmetric_difference(constructs[0], constructs[1], std::back_inserter(unshared));
  return unshared.empty() ? "" : unshared.front().first;
}

/// Derivations do not see labels, so inputs could pass unseen between two labelled alternatives that were both edited.
bool may_trade_labels(const Pairing& pairing) {
  std::map<std::pair<std::string, std::string>, std::array<std::set<std::string>, 2>> bodies;
  for (const int side : {0, 1}) {
    const Grammar& grammar = pairing.from[side].own.grammar();
    for (const Production& production : grammar.productions) {
      if (!production.labelled || production.origin != kNone) continue;
      Expr body = production.body;
      for_each_expr(body, [&](Expr& expr) {
        if (expr.kind != ExprKind::Rule) return;
        const bool is_common = pairing.from[side].other.rule_named(grammar.rules[expr.id].name) != kNone;
        if (!is_common || grammar.origin_of_rule(expr.id) == production.rule) expr.id = production.rule;
      });
      bodies[{grammar.rules[production.rule].name, production.label}][side].insert(pairing.names.text_of(side, body));
    }
  }
  std::set<std::string> edited;
  return std::ranges::any_of(bodies, [&](const auto& labelled) {
    const auto& [old, now] = labelled.second;
    return !old.empty() && !now.empty() && old != now && !edited.insert(labelled.first.first).second;
  });
}

}  // namespace

Prover::Prover(const Pairing& pairing) : pairing_(pairing), context_(pairing.now.context()) {}

template <class Work>
auto Prover::spend(std::uint64_t steps, const Work& work) {
  Budget budget = context_.budget(steps / thrift_);
  auto result = work(budget);
  steps_ += budget.used();
  return result;
}

void Prover::credit(Change change, const char* method) {
  if (methods_[change].empty()) methods_[change] = method;
}

std::string Prover::obstacle_in(const Direction& direction) const {
  if (pairing_.old.is_peg() != pairing_.now.is_peg()) return "a PEG is proved equal only to another PEG";
  if (pairing_.old.is_peg()) return "the rules differ by more than the proof for PEGs can follow";
  if (const std::string construct = unshared_construct(pairing_); !construct.empty())
    return construct + " is not modelled, and is not the same in both";
  return direction.translation.obstacle;
}

std::string Prover::obstacle(Change change) const {
  if (std::string found = obstacle_in(pairing_.from[change == kAddedInput ? 1 : 0]); !found.empty()) return found;
  if (change == kChangedTree)
    return "the rules differ, and a grammar has inputs with several readings or nodes that the other cannot match";
  const std::optional<std::vector<Bound>>& other = bounds_[1 - change];
  if (other && std::ranges::none_of(*other, &Bound::is_exact))
    return std::string("the ") + (change == kAddedInput ? "old" : "new") + " parser may reject inputs of its own rules";
  return change == kAddedInput ? "the new rules could not be derived from the old ones"
                               : "the old rules could not be derived from the new ones";
}

void Prover::try_quick_proofs() {
  if (pairing_.old.is_peg() && pairing_.now.is_peg() && context_.uses("peg-likeness")) {
    const PegLikeness likeness = prove_pegs_alike(pairing_.old.context(), context_);
    if (likeness.keeps_inputs) credit(kRemovedInput, "peg-likeness");
    if (likeness.adds_no_inputs) credit(kAddedInput, "peg-likeness");
    if (likeness.keeps_trees) credit(kChangedTree, "peg-likeness");
  }
  for (const Direction& direction : pairing_.from) {
    if (!obstacle_in(direction).empty()) continue;
    if (context_.uses("same-rules") && has_same_rules(direction)) {
      credit(static_cast<Change>(direction.side), "same-rules");
      credit(kChangedTree, "same-rules");
    } else if (has_plain_lr_parser(direction.own)) {
      try_lr_tables(direction);
    }
  }
}

void Prover::try_lr_tables(const Direction& direction) {
  std::vector<Conflict>& forks = forks_[direction.side];
  if (has_plain_lr_parser(direction.other) && pairing_.tokens.by_token && context_.uses("tables-in-step")) {
    TablesInStep tables = spend(kStepsForTables, [&](Budget& budget) { return run_tables_in_step(direction, budget); });
    forks = std::move(tables.forks);
    const auto has_one = [](const std::vector<std::uint32_t>& counterparts) { return counterparts.size() == 1; };
    const bool pairs_all = std::ranges::count(pairing_.tokens.doubtful[direction.side], true) == 0;
    if ((tables.proved || (tables.keeps_trees && pairs_all)) && std::ranges::all_of(direction.counterparts, has_one))
      credit(kChangedTree, "tables-in-step");
    if (tables.proved) return credit(static_cast<Change>(direction.side), "tables-in-step");
  }
  if (!forks.empty()) return;
  const LrActions actions(direction.own.language());
  std::set<StateId> seen;
  for (const Contest& contest : actions.contests()) {
    for (const LrItem& reduction : contest.reductions) {
      if (seen.insert(reduction.state).second)
        forks.push_back(fork_at(actions, contest.state, reduction, contest.terminal));
    }
  }
}

const std::vector<Bound>& Prover::bounds(int side) {
  if (!bounds_[side])
    bounds_[side] = spend(kStepsForSketch, [&](Budget& budget) { return bounds_of(pairing_.from[side].own, budget); });
  return *bounds_[side];
}

bool Prover::derives(const Direction& direction, Rewriting rewriting) {
  if (!context_.uses("derivation")) return false;
  const Letters letters(direction);
  const auto attempt = [&](const Bound& upper, const Bound& lower, Budget& budget) {
    std::optional<Sketch> own = sketch_of(upper.strata, direction, true, letters, budget);
    std::optional<Sketch> other = sketch_of(lower.strata, direction, false, letters, budget);
    for (std::optional<Sketch>* sketch : {&own, &other}) {
      if (*sketch && rewriting == Rewriting::Flat) *sketch = flattened(std::move(**sketch), budget);
      if (*sketch && rewriting == Rewriting::NoUnitSteps) *sketch = without_unit_steps(**sketch, budget);
    }
    if (!own || !other) return false;
    RuleTable table(*own, *other, letters, budget);
    return !budget.exhausted() &&
           spend(kStepsPerInclusion, [&](Budget& share) { return is_included(*own, *other, table, {}, share); });
  };
  for (const Bound& lower : bounds(1 - direction.side)) {
    for (const Bound& upper : bounds(direction.side)) {
      if (lower.is_exact && spend(kStepsForSketch, [&](Budget& budget) { return attempt(upper, lower, budget); }))
        return true;
    }
  }
  return false;
}

bool Prover::derives_each_tree(const Direction& direction) {
  const auto has_one = [](const std::vector<std::uint32_t>& counterparts) { return counterparts.size() == 1; };
  if (!obstacle_in(direction).empty() || !std::ranges::all_of(direction.counterparts, has_one)) return false;
  const std::vector<Bound>& own_bounds = bounds(direction.side);
  const std::vector<Bound>& other_bounds = bounds(1 - direction.side);
  if (own_bounds.empty() || other_bounds.empty() || !own_bounds.back().has_same_trees ||
      !other_bounds.back().has_same_trees || !other_bounds.back().is_exact) {
    return false;
  }
  const Letters letters(direction);
  return spend(kStepsForSketch, [&](Budget& budget) {
    const std::optional<Sketch> own = sketch_of(own_bounds.back().strata, direction, true, letters, budget);
    const std::optional<Sketch> other = sketch_of(other_bounds.back().strata, direction, false, letters, budget);
    if (!own || !other) return false;
    RuleTable table(*own, *other, letters, budget);
    return !budget.exhausted() && std::ranges::any_of(kTreeKeeping, [&](const Liberties& liberties) {
      return spend(kStepsPerInclusion / 4,
                   [&](Budget& share) { return is_included(*own, *other, table, liberties, share); });
    });
  });
}

bool Prover::is_unambiguous(int side) {
  const Side& grammar = pairing_.from[side].own;
  if (grammar.grammar().lexical && grammar.grammar().lexical->contextual) return false;
  CheckOptions options = context_.options;
  options.effort *= kEffortForUnambiguity;
  options.max_findings = 1;
  const CheckContext context{grammar.grammar(), grammar.context().sources, options, context_.deadline};
  const Prepared prepared = grammar.language().table ? Prepared() : prepare(context, LrTableUse::Always);
  if (!grammar.language().table && !prepared.language) return false;
  const Unambiguity result = decide_unambiguity(context, prepared.language ? *prepared.language : grammar.language());
  steps_ += prepared.steps + result.steps;
  return result.verdict == reports::Verdict::Proved;
}

bool Prover::keeps_trees() {
  if (!context_.uses("derivation") || may_trade_labels(pairing_)) return false;
  const auto maps = [&](int side) { return !methods_[side].empty() && derives_each_tree(pairing_.from[side]); };
  const std::array mapped{maps(0), maps(1)};
  const auto keeps_all_trees = [](const Side& side) {
    return side.grammar().conventions.generator.method == Generator::Method::None;
  };
  if (mapped[0] && mapped[1] && keeps_all_trees(pairing_.old) && keeps_all_trees(pairing_.now)) return true;
  return (mapped[0] || mapped[1]) && is_unambiguous(0) && is_unambiguous(1);
}

void Prover::try_to_rule_out(Change change) {
  if (!methods_[change].empty()) return;
  if (change == kChangedTree) {
    if (keeps_trees()) credit(change, "derivation");
    return;
  }
  const Direction& direction = pairing_.from[change];
  if (!obstacle_in(direction).empty()) return;
  for (const Rewriting rewriting : {Rewriting::None, Rewriting::Flat, Rewriting::NoUnitSteps}) {
    if (derives(direction, rewriting)) return credit(change, "derivation");
  }
  if (!has_plain_lr_parser(direction.other) || !pairing_.tokens.by_token || !context_.uses("table-summaries")) return;
  const bool own_is_lr = has_plain_lr_parser(direction.own);
  if (spend(kStepsForSummaries, [&](Budget& budget) { return is_accepted_by_table(direction, own_is_lr, budget); }))
    credit(change, "table-summaries");
}

}  // namespace ambilint::comparison
