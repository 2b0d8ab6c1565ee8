#include "analyzer/peg/comparison/equality.h"

#include "analyzer/peg/comparison/lookahead.h"

namespace ambilint::peg {
namespace {

constexpr std::array<Side, 2> kSides = {0, 1};

Equality::Pair with_side(Side side, TermId own, TermId other) {
  return side == 0 ? Equality::Pair{own, other} : Equality::Pair{other, own};
}

/// The first item of a sequence, and the others.
std::pair<TermId, TermId> front_and_rest(const Terms& terms, TermId id) {
  return terms[id].kind == TermKind::Then ? std::pair(terms[id].first, terms[id].rest) : std::pair(id, Terms::kEmpty);
}

std::vector<TermId> without_entry(std::vector<TermId> list, std::size_t index) {
  list.erase(list.begin() + index);
  return list;
}

}  // namespace

bool Equality::may_be_equal(Pair pair, std::uint32_t where) const {
  const Outlook& old = terms_.outlook(pair[0]);
  const Outlook& now = terms_.outlook(pair[1]);
  const Lookahead differences =
      (old.consumes ^ now.consumes) | (old.certain & ~now.possible()) | (now.certain & ~old.possible());
  return (differences & terms_.lookahead(where)).none();
}

/// There are only so many pairs of written terms, so the depth can start afresh at each.
Subgoal Equality::part(const Goal& goal, Pair pair, std::uint32_t where) const {
  const bool is_written = terms_.is_written(pair[0]) && terms_.is_written(pair[1]);
  return {claim(goal.relation, pair, where), is_written ? 0 : goal.depth};
}

Subgoal Equality::rewritten(const Goal& goal, Side side, TermId term) const {
  Goal deeper = goal;
  ++deeper.depth;
  return part(deeper, with_side(side, term, goal.pair[1 - side]), goal.where);
}

std::optional<std::vector<Plan>> Equality::plan(const Subgoal& subgoal, std::uint32_t stage) {
  const Claim& words = subgoal.claim;
  const Goal goal = {static_cast<Relation>(words[0]), {words[1], words[2]}, words[3], subgoal.depth};
  std::vector<Plan> plans;
  switch (stage) {
    case 0:
      if (goal.pair[0] == goal.pair[1]) return std::vector<Plan>(1);
      if (!may_be_equal(goal.pair, goal.where)) return std::nullopt;
      if (goal.for_trees() && !terms_.has_nodes(goal.pair[0]) && !terms_.has_nodes(goal.pair[1])) {
        return std::vector<Plan>{{{{claim(Relation::Matches, goal.pair), goal.depth}}}};
      }
      return by_parts(goal);
    case 1:
      return by_alternatives(goal);
    case 2:
      wanted_depth_ = wanted_depth_ || goal.depth >= limits_.depth;
      if (goal.depth >= limits_.depth || limits_.goals == 0) return std::nullopt;
      --limits_.goals;
      for (const Side side : kSides) cut_differently(goal, side, plans);
      for (const Side side : kSides) open_call(goal, side, plans);
      for (const Side side : kSides) factor(goal, side, plans);
      return plans;
    case 3:
      for (const Side side : kSides) drop_dead_alternative(goal, side, plans);
      return plans;
    case 4:
      return goal.for_trees() ? plans : by_lookahead(goal);
    default:
      return std::nullopt;
  }
}

std::vector<Plan> Equality::by_parts(const Goal& goal) {
  const Term old = terms_[goal.pair[0]];
  const Term now = terms_[goal.pair[1]];
  if (old.kind != now.kind) return {};
  const Pair firsts = {old.first, now.first};
  switch (old.kind) {
    case TermKind::Chars:
      return std::vector<Plan>(1);  // they have the same outlook
    case TermKind::Then:
      return {{{part(goal, firsts, goal.where), part(goal, {old.rest, now.rest}, Terms::kAnywhere)}}};
    case TermKind::Else:
      if (terms_.shape(old.first) != terms_.shape(now.first)) return {};
      return {{{part(goal, firsts, goal.where), part(goal, {old.rest, now.rest}, goal.where)}}};
    case TermKind::Repeat:
    case TermKind::Grown:
      if (old.rest != now.rest || old.most != now.most) return {};
      return {{{part(goal, firsts, Terms::kAnywhere)}}};
    case TermKind::Not:
      return {{{{claim(Relation::Matches, firsts), goal.depth}}}};
    case TermKind::Call:
      return by_bodies(goal);
    default:
      return {};
  }
}

std::vector<Plan> Equality::by_bodies(const Goal& goal) {
  const Pair bodies = {terms_.unfolded(goal.pair[0]), terms_.unfolded(goal.pair[1])};
  if (!goal.for_trees()) return {{{{claim(Relation::Matches, bodies)}}}};
  const RuleId old_rule = terms_[goal.pair[0]].first;
  const RuleId new_rule = terms_[goal.pair[1]].first;
  const bool is_one_rule = terms_.shape(goal.pair[0]) == terms_.shape(goal.pair[1]) &&
                           versions_[0]->is_shown(old_rule) == versions_[1]->is_shown(new_rule);
  if (!is_one_rule && !(may_lose_node(0, old_rule) && may_lose_node(1, new_rule))) return {};
  if (!keeps_order_of_alternatives(old_rule, new_rule)) return {};
  return {{{{claim(Relation::TreesRewritingOld, bodies)}}}, {{{claim(Relation::TreesRewritingNew, bodies)}}}};
}

bool Equality::may_lose_node(Side side, RuleId rule) {
  const Version& own = *versions_[side];
  if (!own.is_shown(rule) || !versions_[1 - side]->has_rule(own.program().name(rule))) return true;
  wanted_other_side_ = wanted_other_side_ || side != limits_.inlining;
  return side == limits_.inlining;
}

bool Equality::keeps_order_of_alternatives(RuleId old_rule, RuleId new_rule) {
  const auto alternatives_of = [&](Side side, RuleId rule) -> const std::vector<NodeId>& {
    const Program& program = versions_[side]->program();
    return program[program.root(rule)].children;
  };
  std::map<std::uint32_t, NodeId> by_shape;
  for (const NodeId id : alternatives_of(1, new_rule)) by_shape.emplace(terms_.shape(terms_.of(1, id)), id);
  std::set<NodeId, std::greater<>> passed;  // a later alternative has a higher id
  for (const NodeId id : alternatives_of(0, old_rule)) {
    const auto same = by_shape.find(terms_.shape(terms_.of(0, id)));
    if (same == by_shape.end() || !passed.insert(same->second).second) continue;
    for (auto other = passed.begin(); *other > same->second; ++other) {
      if (!are_disjoint(1, terms_.of(1, *other), terms_.of(1, same->second))) return false;
    }
  }
  return true;
}

bool Equality::are_disjoint(Side side, TermId first, TermId second) {
  if ((terms_.outlook(first).possible() & terms_.outlook(second).possible()).none()) return true;
  const NodeId one = terms_.node_of(side, first);
  const NodeId other = terms_.node_of(side, second);
  return one != kNone && other != kNone && versions_[side]->are_disjoint(one, other);
}

/// The first alternative of one side is paired with one of the other that could stand first too.
std::vector<Plan> Equality::by_alternatives(const Goal& goal) {
  if (terms_[goal.pair[0]].kind != TermKind::Else || terms_[goal.pair[1]].kind != TermKind::Else) return {};
  const std::array lists = {terms_.list(TermKind::Else, goal.pair[0]), terms_.list(TermKind::Else, goal.pair[1])};
  const auto has_shape = [&](Side side, TermId like) {
    return std::ranges::any_of(lists[side], [&](TermId id) { return terms_.shape(id) == terms_.shape(like); });
  };
  std::vector<Plan> plans;
  for (const Side side : kSides) {
    const Term own = terms_[goal.pair[side]];
    const std::vector<TermId>& others = lists[1 - side];
    // One that is written alike is the only candidate worth the while, and for trees the only right one.
    const bool has_twin = has_shape(1 - side, own.first);
    for (std::size_t at = 0; at < others.size(); ++at) {
      const Pair pair = with_side(side, own.first, others[at]);
      if ((has_twin && terms_.shape(pair[0]) != terms_.shape(pair[1])) || !may_be_equal(pair, goal.where)) continue;
      if (!has_twin && has_shape(side, others[at])) continue;
      const Pair rests = with_side(side, own.rest, terms_.choice(without_entry(others, at)));
      const auto can_stand_first = [this, side, earlier = std::vector(others.begin(), others.begin() + at),
                                    moved = others[at]] {
        return std::ranges::all_of(earlier, [&](TermId id) { return are_disjoint(1 - side, id, moved); });
      };
      plans.push_back({{part(goal, pair, goal.where), part(goal, rests, goal.where)}, can_stand_first});
    }
  }
  return plans;
}

/// The first item of a sequence is paired with several of the other side.
void Equality::cut_differently(const Goal& goal, Side side, std::vector<Plan>& plans) {
  const Term own = terms_[goal.pair[side]];
  if (own.kind != TermKind::Then) return;
  const std::vector<TermId> items = terms_.list(TermKind::Then, goal.pair[1 - side]);
  const std::uint32_t wanted = terms_.outlook(own.first).length;
  std::uint32_t length = 0;
  for (std::size_t count = 0; count <= items.size() && length <= wanted; ++count) {
    if (count != 1 && length == wanted) {
      const Pair fronts = with_side(side, own.first, terms_.sequence(std::span(items).first(count)));
      const Pair rests = with_side(side, own.rest, terms_.sequence(std::span(items).subspan(count)));
      if (may_be_equal(fronts, goal.where))
        plans.push_back({{part(goal, fronts, goal.where), part(goal, rests, Terms::kAnywhere)}});
    }
    if (count < items.size()) length = add_lengths(length, terms_.outlook(items[count]).length);
  }
}

/// Opens what is the whole term, or the whole of its first or second alternative.
void Equality::open_call(const Goal& goal, Side side, std::vector<Plan>& plans) {
  const std::vector<TermId> alternatives = terms_.list(TermKind::Else, goal.pair[side]);
  for (std::size_t at = 0; at < std::min<std::size_t>(alternatives.size(), 2); ++at) {
    const Term term = terms_[alternatives[at]];
    if (goal.for_trees() && term.kind != TermKind::Repeat) {
      if (term.kind != TermKind::Call) continue;
      if (versions_[side]->is_shown(term.first) && !(goal.rewrites(side) && may_lose_node(side, term.first))) continue;
    }
    std::vector<TermId> opened = alternatives;
    opened[at] = terms_.unfolded(opened[at]);
    if (opened[at] != alternatives[at]) plans.push_back({{rewritten(goal, side, terms_.choice(opened))}});
  }
}

/// `x a / x b` is `x (a / b)`, since `x` matches in one way only.
void Equality::factor(const Goal& goal, Side side, std::vector<Plan>& plans) {
  if (!goal.rewrites(side) || terms_[goal.pair[side]].kind != TermKind::Else) return;
  const std::vector<TermId> alternatives = terms_.list(TermKind::Else, goal.pair[side]);
  const auto [front, rest] = front_and_rest(terms_, alternatives.front());
  const auto next = std::find_if(alternatives.begin() + 1, alternatives.end(),
                                 [&, shared = front](TermId id) { return front_and_rest(terms_, id).first == shared; });
  if (next == alternatives.end()) return;
  std::vector<TermId> factored = without_entry(alternatives, next - alternatives.begin());
  factored.front() = terms_.then(front, terms_.otherwise(rest, front_and_rest(terms_, *next).second));
  const auto can_move_up = [this, side, between = std::vector(alternatives.begin() + 1, next), moved = *next] {
    return std::ranges::all_of(between, [&](TermId id) { return are_disjoint(side, id, moved); });
  };
  plans.push_back({{rewritten(goal, side, terms_.choice(factored))}, can_move_up});
}

void Equality::drop_dead_alternative(const Goal& goal, Side side, std::vector<Plan>& plans) {
  if (!goal.rewrites(side)) return;
  const std::vector<TermId> alternatives = terms_.list(TermKind::Else, goal.pair[side]);
  std::map<std::uint32_t, int> copies_opposite;
  for (const TermId id : terms_.list(TermKind::Else, goal.pair[1 - side])) ++copies_opposite[terms_.shape(id)];
  Lookahead covered;
  Lookahead taken;
  for (std::size_t at = 0; at < alternatives.size(); ++at) {
    const TermId loser = alternatives[at];
    const Lookahead possible = terms_.outlook(loser).possible();
    if (copies_opposite[terms_.shape(loser)]-- <= 0 && (possible & ~covered).none()) {
      std::vector<NodeId> rivals;
      bool is_plainly_dead = (possible & ~taken).none();
      for (const TermId rival : std::span(alternatives).first(at)) {
        const NodeId node = terms_.node_of(side, rival);
        if (node != kNone && (terms_.outlook(rival).possible() & possible).any()) rivals.push_back(node);
        is_plainly_dead = is_plainly_dead || rival == loser;
      }
      const auto is_dead = [this, side, is_plainly_dead, rivals, node = terms_.node_of(side, loser)] {
        return is_plainly_dead || (node != kNone && versions_[side]->is_pre_empted(node, rivals));
      };
      plans.push_back({{rewritten(goal, side, terms_.choice(without_entry(alternatives, at)))}, is_dead});
    }
    covered |= possible;
    taken |= terms_.outlook(loser).certain;
  }
}

/// Takes each kind of next character apart, and then looks into what stands first.
std::vector<Plan> Equality::by_lookahead(const Goal& goal) {
  const Lookahead& next = terms_.lookahead(goal.where);
  const auto before = [&](const Lookahead& set) -> Subgoal {
    const Pair pair = {narrowed(terms_, goal.pair[0], set), narrowed(terms_, goal.pair[1], set)};
    return {claim(Relation::Matches, pair, terms_.intern(set)), goal.depth};
  };
  for (const TermId term : goal.pair) {
    const std::optional<Lookahead> told = telling_part(terms_, term, next);
    if (told) return {{{before(*told), before(next & ~*told)}}};
  }
  if (const Subgoal simpler = before(next); simpler.claim != claim(goal.relation, goal.pair, goal.where)) {
    return {{{simpler}}};
  }
  std::vector<Plan> plans;
  for (const Side side : kSides) {
    const TermId unfolded = with_front_unfolded(terms_, goal.pair[side]);
    if (unfolded != goal.pair[side]) plans.push_back({{rewritten(goal, side, unfolded)}});
  }
  return plans;
}

}  // namespace ambilint::peg
