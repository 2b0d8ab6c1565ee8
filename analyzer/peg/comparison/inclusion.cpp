#include "analyzer/peg/comparison/inclusion.h"

#include <ranges>

namespace ambilint::peg {
namespace {

Claim claim_of(Relation relation, Inclusion::Aim aim, TermId term, NodeId node, std::uint32_t third) {
  return {static_cast<std::uint32_t>(relation), term, node, third, (aim.wider * 2) + (aim.for_trees ? 1 : 0)};
}

struct Rounds {
  TermId body;
  std::uint32_t min;
  std::uint32_t max;
};

/// The ways to see `id` as a repetition.
std::vector<Rounds> as_rounds(Terms& terms, TermId id) {
  if (id == Terms::kEmpty) return {{Terms::kFail, 0, 0}};
  std::vector<Rounds> ways;
  const Term term = terms[id];
  if (term.kind == TermKind::Repeat) ways.push_back({term.first, term.rest, term.most});
  if (term.kind == TermKind::Else) {
    const std::vector<TermId> alternatives = terms.list(TermKind::Else, id);
    if (alternatives.back() == Terms::kEmpty)
      ways.push_back({terms.choice(std::span(alternatives).first(alternatives.size() - 1)), 0, 1});
  }
  if (term.kind == TermKind::Then) {
    const Term last = terms[terms.list(TermKind::Then, id).back()];
    if (last.kind == TermKind::Repeat && terms.repeat(last.first, 1, kUnbounded) == id)
      ways.push_back({last.first, 1, kUnbounded});
  }
  ways.push_back({id, 1, 1});
  return ways;
}

}  // namespace

Claim Inclusion::claim(Aim aim, TermId term, NodeId node, std::uint32_t from) const {
  // For trees, what stands for a rule that grows must stay whole.
  const Program& program = program_for(aim);
  const bool is_grown = program[node].role != Role::Written;
  return claim_of(Relation::Includes, aim, term, is_grown || from > 0 ? node : program.unwrapped(node), from);
}

bool Inclusion::may_fit(TermId narrow, TermId wide) const {
  const Outlook& small = terms_.outlook(narrow);
  const Outlook& large = terms_.outlook(wide);
  return (small.consumes & ~large.consumes).none() && small.length >= large.length;
}

void Inclusion::add_equal(Aim aim, TermId narrow, TermId wide, std::vector<Plan>& plans) const {
  const Equality::Pair pair = aim.wider == 1 ? Equality::Pair{narrow, wide} : Equality::Pair{wide, narrow};
  if (!equality_.may_be_equal(pair)) return;
  plans.push_back({{{Equality::claim(aim.for_trees ? Relation::TreesRewritingOld : Relation::Matches, pair)}}});
  if (aim.for_trees) plans.push_back({{{Equality::claim(Relation::TreesRewritingNew, pair)}}});
}

std::optional<std::vector<Plan>> Inclusion::plan(const Subgoal& subgoal, std::uint32_t stage) {
  const auto& [word, term, node, third, mode] = subgoal.claim;
  const Aim aim = {mode / 2, mode % 2 == 1};
  const auto relation = static_cast<Relation>(word);
  if (relation != Relation::Includes) {
    if (stage > 0) return std::nullopt;
    return relation == Relation::Placed ? place(aim, term, third, node) : clear(aim, term, node, third);
  }
  std::vector<Plan> plans;
  if (stage == 0) {
    if (term == Terms::kFail) return std::vector<Plan>(1);
    if (third == 0 && !may_fit(term, terms_.of(aim.wider, node))) return std::nullopt;
    if (third == 0) add_equal(aim, term, terms_.of(aim.wider, node), plans);
    return plans;
  }
  if (stage > 1 || (aim.for_trees && program_for(aim)[node].role != Role::Written)) return std::nullopt;

  plans = into_node(aim, term, node, third);
  const Term own = terms_[term];
  // A guard that only the narrower grammar has.
  if (own.kind == TermKind::Not) plans.push_back({{{claim(aim, Terms::kEmpty, node, third)}}});
  if (own.kind == TermKind::Then && terms_[own.first].kind == TermKind::Not)
    plans.push_back({{{claim(aim, own.rest, node, third)}}});
  const bool opens = own.kind == TermKind::Call ? !aim.for_trees || !versions_[1 - aim.wider]->is_shown(own.first)
                                                : own.kind == TermKind::Grown && !aim.for_trees;
  if (opens) plans.push_back({{{claim(aim, terms_.unfolded(term), node, third)}}});
  return plans;
}

std::vector<Plan> Inclusion::into_node(Aim aim, TermId term, NodeId node, std::uint32_t from) {
  const Program& program = program_for(aim);
  switch (program[node].kind) {
    case NodeKind::Chars:
      return std::vector<Plan>(terms_[term].kind == TermKind::Chars ? 1 : 0);  // it was seen to fit
    case NodeKind::Sequence:
      return into_items(aim, term, node, from);
    case NodeKind::Repeat:
      return into_repetition(aim, term, node);
    case NodeKind::Choice: {
      Plan plan;
      const std::size_t count = terms_.list(TermKind::Else, term).size();
      for (std::uint32_t at = 0; at < count; ++at)
        plan.goals.push_back({claim_of(Relation::Placed, aim, term, node, at)});
      return {plan};
    }
    case NodeKind::Call:
      return into_rule(aim, term, node);
    default:
      return {};
  }
}

/// For trees, a rule is paired with its namesake. A new rule may hold what was there before, but not a rule that is
/// gone, which may live on under another name.
std::vector<Plan> Inclusion::into_rule(Aim aim, TermId term, NodeId call) {
  const Version& wide = *versions_[aim.wider];
  const Version& narrow = *versions_[1 - aim.wider];
  const RuleId rule = wide.program()[call].callee;
  const NodeId body = wide.program().root(rule);
  const RuleId own = terms_[term].kind == TermKind::Call ? terms_[term].first : kNone;
  const auto is_namesake = [&] {
    return terms_.shape(term) == terms_.shape(terms_.of(aim.wider, call)) &&
           wide.is_shown(rule) == narrow.is_shown(own) &&
           equality_.keeps_order_of_alternatives(aim.wider == 1 ? own : rule, aim.wider == 1 ? rule : own);
  };
  const bool is_new =
      !narrow.has_rule(wide.program().name(rule)) && (own == kNone || wide.has_rule(narrow.program().name(own)));
  std::vector<Plan> plans;
  if (own != kNone && (!aim.for_trees || is_namesake())) plans.push_back({{{claim(aim, terms_.unfolded(term), body)}}});
  if (!aim.for_trees || !wide.is_shown(rule) || is_new) plans.push_back({{{claim(aim, term, body)}}});
  return plans;
}

std::vector<NodeId> Inclusion::items_of(Aim aim, NodeId sequence) const {
  const Program& program = program_for(aim);
  std::vector<NodeId> items;
  std::vector<NodeId> pending = {sequence};
  while (!pending.empty()) {
    const NodeId id = pending.back();
    pending.pop_back();
    if (program[id].kind != NodeKind::Sequence) {
      items.push_back(id);
      continue;
    }
    for (const NodeId child : std::views::reverse(program[id].children)) pending.push_back(program.unwrapped(child));
  }
  return items;
}

std::vector<Plan> Inclusion::into_items(Aim aim, TermId term, NodeId sequence, std::uint32_t from) {
  const std::vector<NodeId> items = items_of(aim, sequence);
  if (from == items.size()) return std::vector<Plan>(term == Terms::kEmpty ? 1 : 0);
  const std::vector<TermId> own = terms_.list(TermKind::Then, term);
  const TermId wide = terms_.of(aim.wider, items[from]);
  const std::size_t most = terms_[wide].kind == TermKind::Chars ? std::min<std::size_t>(own.size(), 1) : own.size();
  std::vector<Plan> plans;
  for (std::size_t turn = 0; turn <= most; ++turn) {
    const std::size_t count = (turn + 1) % (most + 1);  // none comes last
    const TermId front = terms_.sequence(std::span(own).first(count));
    if (!may_fit(front, wide)) continue;
    const TermId rest = terms_.sequence(std::span(own).subspan(count));
    plans.push_back({{{claim(aim, front, items[from])}, {claim(aim, rest, sequence, from + 1)}}});
  }
  return plans;
}

std::vector<Plan> Inclusion::into_repetition(Aim aim, TermId term, NodeId repetition) {
  const Node& node = program_for(aim)[repetition];
  const NodeId body = node.children.front();
  std::vector<Plan> plans;
  for (const Rounds& rounds : as_rounds(terms_, term)) {
    if (rounds.min < node.min || rounds.max > node.max) continue;
    Plan plan = {{{claim(aim, rounds.body, body)}}};
    // Short of one limit that both have, the narrower one stops because its body fails.
    const TermId failed = rounds.max == node.max ? rounds.body : Terms::kFail;
    if (rounds.min < node.max)
      plan.goals.push_back({claim_of(Relation::Cleared, {aim.wider}, failed, body, repetition)});
    plans.push_back(std::move(plan));
  }
  return plans;
}

std::vector<Plan> Inclusion::place(Aim aim, TermId term, std::uint32_t index, NodeId choice) {
  const std::vector<TermId> own = terms_.list(TermKind::Else, term);
  const std::vector<NodeId>& ways = program_for(aim)[choice].children;
  const auto is_twin = [&](NodeId way) { return terms_.shape(terms_.of(aim.wider, way)) == terms_.shape(own[index]); };
  const bool has_twin = std::ranges::any_of(ways, is_twin);
  const Outlook& outlook = terms_.outlook(own[index]);
  std::vector<Plan> plans;
  for (const NodeId way : ways) {
    if ((has_twin && !is_twin(way)) || !may_fit(own[index], terms_.of(aim.wider, way))) continue;
    Plan plan = {{{claim(aim, own[index], way)}}};
    for (const NodeId rival : std::span(ways).first(program_for(aim)[way].index)) {
      const Lookahead contested = terms_.outlook(terms_.of(aim.wider, rival)).possible() & outlook.possible();
      if (contested.none()) continue;
      std::vector<TermId> failed(own.begin(), own.begin() + index);
      std::erase_if(failed, [&](TermId id) { return (terms_.outlook(id).possible() & contested).none(); });
      plan.goals.push_back({claim_of(Relation::Cleared, {aim.wider}, terms_.choice(failed), rival, way)});
    }
    plans.push_back(std::move(plan));
  }
  return plans;
}

std::vector<Plan> Inclusion::clear(Aim aim, TermId failed, NodeId rival, NodeId way) {
  const TermId wide = terms_.of(aim.wider, rival);
  std::vector<TermId> candidates = terms_.list(TermKind::Else, failed);
  if (candidates.size() > 1) candidates.push_back(failed);
  const auto twin = std::ranges::find(candidates, terms_.shape(wide), [&](TermId id) { return terms_.shape(id); });
  if (twin != candidates.end()) candidates = {*twin};
  std::vector<Plan> plans;
  for (const TermId narrow : candidates) add_equal(aim, narrow, wide, plans);
  plans.push_back({.proviso = [this, aim, rival, way] { return versions_[aim.wider]->never_passes_over(rival, way); }});
  return plans;
}

}  // namespace ambilint::peg
