#include "analyzer/context_free/ambiguity/conflict_inputs.h"

#include <queue>

namespace ambilint {
namespace {

using CostQueue =
    std::priority_queue<std::pair<Cost, std::uint32_t>, std::vector<std::pair<Cost, std::uint32_t>>, std::greater<>>;

/// Only this many symbols on either side of the conflict are varied.
constexpr std::size_t kNearConflict = 4;

}  // namespace

ConflictInputs::ConflictInputs(const Language& language, Budget& budget)
    : language_(language),
      network_(language.network),
      yields_(language.certain),
      table_(*language.table),
      lr_(table_.automaton()),
      sampler_(language, 0),
      distance_(lr_.nodes.size(), kImpossible) {
  measure_distances(budget);
}

void ConflictInputs::measure_distances(Budget& budget) {
  CostQueue queue;
  const auto offer = [&](NodeId node, Cost cost) {
    if (cost >= distance_[node]) return;
    distance_[node] = cost;
    queue.emplace(cost, node);
  };
  automata::Graph successors(lr_.nodes.size());
  std::vector<std::vector<Edge>> callees(lr_.nodes.size());  // the return state, and the node called
  for (NodeId node = 0; node < lr_.nodes.size(); ++node) {
    for (const LrAutomaton::Caller& caller : lr_.callers[node])
      callees[caller.from.node].push_back({caller.target, node});
    if (!lr_.is_kernel(node) || !yields_.used(lr_.nodes[node].item)) continue;
    const Symbol symbol = lr_.states[lr_.nodes[node].lr_state].entered_by;
    if (symbol == kNone) offer(node, 0);
    budget.spend(lr_.inherits[node].size() / 8);
    for (const NodeId before : lr_.inherits[node]) {
      if (table_.keeps_move(lr_.nodes[before].lr_state, symbol)) {
        successors[before].push_back(node);
      }
    }
  }
  while (!queue.empty()) {
    const auto [cost, node] = queue.top();
    queue.pop();
    if (cost != distance_[node]) continue;
    for (const auto& [target, callee] : callees[node]) offer(callee, add_costs(cost, yields_.to_end(target)));
    for (const NodeId next : successors[node]) {
      offer(next, add_costs(cost, yields_.of_symbol(lr_.states[lr_.nodes[next].lr_state].entered_by)));
    }
  }
}

Cost ConflictInputs::noise() { return sampler_.random().below(1 + wildness_ * kTerminalCost); }

std::optional<ConflictInputs::Trace> ConflictInputs::trace(NodeId from, Symbol pending, const Trace* along,
                                                           Budget& budget) {
  struct Step {
    NodeId node;
    bool pending;
    std::uint32_t depth;  ///< symbols gone back
    std::uint32_t parent;
    Trace::Return taken{kNone, false};
    Cost rank = 0;
  };
  std::vector<Step> path;
  std::vector<Step> stack{{from, pending != kNone, 0, kNone}};
  automata::TupleInterner<3> seen;
  // The best step from a node nearly always leads on, so its hundreds of siblings are sorted only if it does not.
  std::vector<std::pair<std::size_t, std::size_t>> unsorted;
  while (!stack.empty()) {
    if (!unsorted.empty() && unsorted.back().second == stack.size()) {
      std::ranges::stable_sort(stack.begin() + unsorted.back().first, stack.end(), std::greater(), &Step::rank);
      unsorted.pop_back();
    }
    const Step step = stack.back();
    stack.pop_back();
    if (!seen.intern({step.node, step.pending ? 1U : 0U, along != nullptr ? step.depth : 0}).second) continue;
    if (!budget.spend(2 + (lr_.inherits[step.node].size() + lr_.callers[step.node].size()) / 4)) break;
    const auto parent = static_cast<std::uint32_t>(path.size());
    path.push_back(step);
    const Symbol entered_by = lr_.states[lr_.nodes[step.node].lr_state].entered_by;
    if (lr_.is_kernel(step.node) && entered_by == kNone && !step.pending) {
      Trace found;
      for (std::uint32_t at = parent; at != kNone; at = path[at].parent) {
        if (lr_.is_kernel(path[at].node) && found.states.size() + path[at].depth == step.depth) {
          found.states.push_back(lr_.nodes[path[at].node].lr_state);
        }
        if (path[at].taken.state != kNone) found.returns.push_back(path[at].taken);
      }
      std::ranges::reverse(found.states);
      std::ranges::reverse(found.returns);
      return found;
    }
    const std::size_t first_child = stack.size();
    const auto consider = [&](Step next, Cost cost) {
      if (next.pending && !lr_.lookaheads.test(next.node, pending)) return;
      next.rank = add_costs(add_costs(distance_[next.node], cost), noise() + (next.pending ? kTerminalCost : 0));
      if (next.rank != kImpossible) stack.push_back(next);
    };
    for (const LrAutomaton::Caller& caller : lr_.callers[step.node]) {
      if (!yields_.used(caller.from.state)) continue;
      if (!step.pending || language_.lookahead.starts_with(caller.target, pending)) {
        consider({caller.from.node, false, step.depth, parent, {caller.target, step.pending}},
                 yields_.to_end(caller.target));
      }
      if (step.pending && yields_.to_end(caller.target) == 0) consider({caller.from.node, true, step.depth, parent}, 0);
    }
    for (const NodeId before :
         lr_.is_kernel(step.node) ? std::span(lr_.inherits[step.node]) : std::span<const NodeId>()) {
      const LrState state = lr_.nodes[before].lr_state;
      if (along != nullptr ? along->states[step.depth + 1] == state : table_.keeps_move(state, entered_by)) {
        consider({before, step.pending, step.depth + 1, parent}, 0);
      }
    }
    if (stack.size() < first_child + 2) continue;
    const auto best = std::ranges::min_element(stack.rbegin(), stack.rend() - first_child, {}, &Step::rank).base();
    std::rotate(best - 1, best, stack.end());
    unsorted.emplace_back(first_child, stack.size() - 1);
  }
  return std::nullopt;
}

void ConflictInputs::append_rest(StateId state, Word& form) {
  if (wildness_ > 0 && sampler_.random().percent(25)) {
    sampler_.append_rest(state, form);
  } else {
    yields_.append_rest(state, form);
  }
}

bool ConflictInputs::append_starting_with(StateId state, Symbol terminal, Word& form, Budget& budget) {
  struct Corner {
    StateId state;
    StateId return_state;
    std::uint32_t parent;
    Cost behind;
  };
  if (terminal == kEndOfInput) return true;
  std::vector<Corner> corners{{state, kNone, kNone, 0}};
  automata::TupleInterner<1> seen;
  CostQueue queue;
  queue.emplace(0, 0);
  const auto consider = [&](Corner corner) {
    const Cost total = add_costs(corner.behind, yields_.to_end(corner.state));
    if (total == kImpossible) return;
    queue.emplace(total + noise(), corners.size());
    corners.push_back(corner);
  };
  while (!queue.empty() && budget.spend(2)) {
    const std::uint32_t at = queue.top().second;
    queue.pop();
    const Corner corner = corners[at];
    if (!seen.intern({corner.state}).second) continue;
    if (const StateId target = network_.step(corner.state, terminal);
        target != kNone && yields_.to_end(target) != kImpossible) {
      form.push_back(terminal);
      append_rest(target, form);
      for (std::uint32_t outer = at; outer != kNone; outer = corners[outer].parent) {
        if (corners[outer].return_state != kNone) append_rest(corners[outer].return_state, form);
      }
      return true;
    }
    for (const Edge& edge : network_.call_edges(corner.state)) {
      if (yields_.of_symbol(edge.symbol) == 0 && language_.lookahead.starts_with(edge.target, terminal)) {
        consider({edge.target, kNone, at, corner.behind});
      }
      if (!language_.lookahead.symbol_starts_with(edge.symbol, terminal)) continue;
      budget.spend(network_.nonterminal(edge.symbol).bodies.size() / 8);
      for (const BodyId body : network_.nonterminal(edge.symbol).bodies) {
        if (!language_.lookahead.starts_with(network_.bodies[body].start, terminal)) continue;
        consider({network_.bodies[body].start, edge.target, at, add_costs(corner.behind, yields_.to_end(edge.target))});
      }
    }
  }
  return false;
}

std::optional<ConflictInput> ConflictInputs::lead_into(const Conflict& conflict, std::uint32_t attempt,
                                                       Budget& budget) {
  automata::Random& random = sampler_.random();
  random = automata::Random(automata::hash_words(std::array{conflict.first, conflict.second, attempt}));
  wildness_ = attempt < 2 ? 0 : 1 + random.below(std::min(attempt / 2, 6U));
  const auto site_distance = [&](const Conflict::Site& site) { return distance_[site.first]; };
  const Conflict::Site& site =
      attempt < 2 ? *std::ranges::min_element(conflict.sites, {}, site_distance) : random.pick(conflict.sites);
  const std::vector<Symbol> terminals = automata::members(site.terminals);
  const Symbol terminal = random.pick(terminals);
  if (!yields_.used(conflict.first) || !yields_.used(conflict.second)) return std::nullopt;

  const bool shifts = conflict.kind == Conflict::Kind::ShiftReduce;
  const bool swapped = !shifts && attempt % 4 >= 2;
  std::optional<Trace> way = trace(swapped ? site.second : site.first, terminal, nullptr, budget);
  if (!way) return std::nullopt;
  Word before;
  for (auto state = way->states.rbegin() + 1; state != way->states.rend(); ++state) {
    before.push_back(lr_.states[*state].entered_by);
  }
  Word after;
  if (attempt % 2 == 1) {
    way = trace(swapped ? site.first : site.second, shifts ? kNone : terminal, &*way, budget);
    if (!way) return std::nullopt;
    if (shifts) way->returns.insert(way->returns.begin(), {conflict.second, true});
  }
  if (conflict.kind == Conflict::Kind::Convergence) {
    before.push_back(conflict.merged_by);
    way->returns.insert(way->returns.begin(), {conflict.merged, false});
  }
  for (const Trace::Return& rest : way->returns) {
    if (!rest.starts_with_terminal) {
      append_rest(rest.state, after);
    } else if (!append_starting_with(rest.state, terminal, after, budget)) {
      return std::nullopt;
    }
  }
  const auto vary = [&](Word& form, std::size_t first, std::size_t end) {
    Word near(form.begin() + first, form.begin() + end);
    sampler_.expand(near, random.below(1 + wildness_), budget);
    form.insert(form.erase(form.begin() + first, form.begin() + end), near.begin(), near.end());
  };
  vary(after, 0, std::min(after.size(), kNearConflict));
  Word stack = before;
  if (random.percent(30)) vary(before, before.size() - std::min(before.size(), kNearConflict), before.size());
  std::optional<Word> rest = yields_.expand(after, budget);
  std::optional<Word> word = yields_.expand(before, budget);
  if (!word || !rest || word->size() + rest->size() > kLongestExample) return std::nullopt;
  word->insert(word->end(), rest->begin(), rest->end());
  return ConflictInput{{way->states.back(), std::move(*word)},
                       std::move(stack),
                       std::move(*rest),
                       swapped == (attempt % 2 == 1) ? 0U : 1U};
}

}  // namespace ambilint
