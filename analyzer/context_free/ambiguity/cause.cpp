#include "analyzer/context_free/ambiguity/cause.h"

namespace ambilint {
namespace {

/// A node of a tree, with the way up from it.
struct Cursor {
  const Derivation* tree;
  std::vector<std::uint32_t> parents;
  std::vector<std::uint32_t> actions;  ///< the nodes in the order in which an LR parser finishes them
  std::size_t at = 0;

  explicit Cursor(const Derivation& of) : tree(&of), parents(of.parents()) {
    for (std::uint32_t node = 0; node < of.nodes.size(); ++node) {
      for (std::uint32_t done = node; done != kNone && of[done].after == node + 1; done = parents[done]) {
        actions.push_back(done);
      }
    }
  }
  [[nodiscard]] bool reduces() const { return at < actions.size() && !(*tree)[actions[at]].is_leaf(); }
  [[nodiscard]] const Derivation::Node& operator[](std::uint32_t node) const { return (*tree)[node]; }

  /// The node that it reduces, or else the one that goes on: the lowest with a child behind it and one ahead.
  [[nodiscard]] std::uint32_t party() const {
    if (at == actions.size()) return kNone;
    std::uint32_t node = actions[at];
    if (reduces()) return node;
    while (parents[node] != kNone && parents[node] + 1 == node) node = parents[node];
    return parents[node];
  }
  [[nodiscard]] ProductionId production() const { return party() == kNone ? kNone : (*tree)[party()].production; }
  [[nodiscard]] std::uint32_t next_leaf() const {
    for (std::size_t next = at; next < actions.size(); ++next) {
      if ((*tree)[actions[next]].is_leaf()) return actions[next];
    }
    return kNone;
  }
};

/// The first of the two reduces.
std::pair<Cursor, Cursor> parting(const Derivation& first, const Derivation& second) {
  Cursor left(first);
  Cursor right(second);
  for (; left.at < left.actions.size() && right.at < right.actions.size(); ++left.at, ++right.at) {
    const std::uint32_t one = left.actions[left.at];
    const std::uint32_t other = right.actions[right.at];
    if (first[one].production != second[other].production || first[one].after - one != second[other].after - other)
      break;
  }
  if (!left.reduces()) std::swap(left, right);
  return {std::move(left), std::move(right)};
}

bool is_blank_rule(Symbol symbol, const Language& language) {
  bool blank = false;
  for (const Symbol terminal : automata::members(language.lookahead.first_of_symbol(symbol))) {
    const automata::CharSet& chars = language.network.terminals[terminal].chars;
    if (chars.contains(U'a') || chars.contains(U'A') || chars.contains(U'0')) return false;
    blank = blank || chars.contains(U' ');
  }
  return blank && language.yields.of_symbol(symbol) < 2 * kTerminalCost;
}

/// The lowest rule for optional or repeated blanks round the next terminal, or else the lowest for any blanks.
RuleId blank_rule_at(const Cursor& cursor, const Language& language) {
  RuleId lowest = kNone;
  const std::uint32_t leaf = cursor.next_leaf();
  for (std::uint32_t node = leaf == kNone ? kNone : cursor.parents[leaf]; node != kNone; node = cursor.parents[node]) {
    if (!is_blank_rule(cursor[node].symbol, language)) continue;
    if (language.lookahead.nullable(cursor[node].symbol)) return cursor[node].rule;
    if (lowest == kNone) lowest = cursor[node].rule;
  }
  return lowest;
}

/// Whether `child`'s place in `parent` could hold a node of `production` and nothing else.
bool admits(const Derivation& tree, std::uint32_t parent, std::uint32_t child, ProductionId production,
            const Language& language) {
  const Network& network = language.network;
  StateId place = network.bodies[tree[parent].body].start;
  for (std::uint32_t before = parent + 1; before < child && place != kNone; before = tree[before].after) {
    place = network.step(place, tree[before].symbol);
  }
  if (place == kNone) return false;
  std::vector<Symbol> symbols;
  std::vector<bool> seen(network.symbol_count());
  const auto meet = [&](Symbol symbol) {
    if (!seen[symbol]) symbols.push_back(symbol);
    seen[symbol] = true;
  };
  for (const Edge& edge : network.call_edges(place)) {
    if (language.grammar.origin_of_rule(network.nonterminal(edge.symbol).rule) == tree[child].rule) meet(edge.symbol);
  }
  for (std::size_t at = 0; at < symbols.size(); ++at) {
    for (const BodyId body : network.nonterminal(symbols[at]).bodies) {
      if (language.origin_of(body) == production) return true;
      for (const Edge& edge : network.call_edges(network.bodies[body].start)) {
        if (language.lookahead.can_end(edge.target)) meet(edge.symbol);
      }
    }
  }
  return false;
}

/// `taker` has an operand that ends just before the token in doubt. The culprit is the highest node on that operand's
/// right edge whose own last operand could have held the whole of `taker`.
std::optional<Cause> operator_cause(const Cursor& ends, std::uint32_t taker, const Derivation::Node& continued,
                                    const Language& language) {
  const Derivation& tree = *ends.tree;
  std::vector<std::uint32_t> edge;
  for (std::uint32_t node = ends.party(); node != taker; node = ends.parents[node]) edge.push_back(node);
  if (tree[taker + 1].is_leaf() || tree[taker + 1].rule != tree[edge.back()].rule) return std::nullopt;
  const ProductionId production = tree[taker].production;
  for (auto holder = edge.rbegin(); holder != edge.rend() && tree[*holder].begin < continued.begin; ++holder) {
    std::uint32_t operand = kNone;
    for (const std::uint32_t child : tree.children(*holder)) {
      if (tree[child].begin < tree[child].end) operand = child;
    }
    if (tree[operand].is_leaf() || tree[operand].begin == tree[*holder].begin) continue;
    if (!admits(tree, *holder, operand, production, language)) continue;
    const Derivation::Node& form = tree[*holder];
    // A parser that climbs precedence has ranked all that it takes for operators.
    const bool ranks_itself = language.grammar.conventions.generator.method == Generator::Method::FirstViable;
    const bool is_infix = tree[*holder + 1].rule == tree[operand].rule;
    const AmbiguityKind kind = form.production == production && is_infix ? AmbiguityKind::Associativity
                               : (form.rule == tree[taker].rule && form.rule == tree[operand].rule) || is_infix
                                   ? AmbiguityKind::Precedence
                                   : AmbiguityKind::OpenEnded;
    return Cause{ranks_itself ? AmbiguityKind::OpenEnded : kind, form.production, production, tree[operand].rule};
  }
  return std::nullopt;
}

/// The kinds in which one tree ends a production where the other carries on with the same.
std::optional<Cause> shift_reduce_cause(const Cursor& ends, const Cursor& goes_on, const Language& language) {
  if (goes_on.reduces() || goes_on.party() == kNone || ends.party() == kNone) return std::nullopt;
  const Derivation::Node& ended = ends[ends.party()];
  const Derivation::Node& continued = goes_on[goes_on.party()];
  std::uint32_t taker = ends.party();
  while (taker != kNone && ends[taker].end == ended.end) taker = ends.parents[taker];
  if (taker == kNone || ends[taker].rule != continued.rule || continued.begin <= ends[taker].begin) return std::nullopt;

  std::optional<Cause> cause = operator_cause(ends, taker, continued, language);
  const bool is_operator = goes_on[goes_on.party() + 1].rule == continued.rule;
  if (!cause && !is_operator && continued.begin <= ended.begin && ends[taker].production == continued.production) {
    cause = {AmbiguityKind::DanglingElse, continued.production, ended.production};
  }
  if (cause) cause->at = ended.end;
  return cause;
}

/// For one production whose children part at some token: names the construct that can end there or go on.
void blame_boundary(Cause& cause, const std::array<const Derivation*, 2>& trees, std::uint32_t top) {
  const std::array<std::vector<std::uint32_t>, 2> children{trees[0]->children(top), trees[1]->children(top)};
  const auto [one, other] =
      std::ranges::mismatch(children[0], children[1], [&](std::uint32_t left, std::uint32_t right) {
        return (*trees[0])[left].rule == (*trees[1])[right].rule && (*trees[0])[left].same_span((*trees[1])[right]);
      });
  if (one == children[0].end() || other == children[1].end()) return;
  const std::array<Derivation::Node, 2> parts{(*trees[0])[*one], (*trees[1])[*other]};
  if (parts[0].rule != parts[1].rule) {
    if (parts[0].begin < (*trees[0])[top].end) cause.at = parts[0].begin;
    return;
  }
  cause.inside_in = parts[0].end > parts[1].end ? 0 : 1;
  cause.at = parts[1 - cause.inside_in].end;
  const Derivation& longer = *trees[cause.inside_in];
  std::uint32_t lowest = cause.inside_in == 0 ? *one : *other;
  for (std::uint32_t node = lowest; node < longer[lowest].after; ++node) {
    if (longer[node].begin < cause.at && cause.at < longer[node].end) lowest = node;
  }
  cause.first = longer[lowest].production;
}

/// Whether `tree` only comes round, below `top`, to what `other` has at `top`.
bool contains_copy(const Derivation& tree, std::uint32_t top, const Derivation& other) {
  for (std::uint32_t node = top + 1; node < tree[top].after; ++node) {
    if (tree[node].production == other[top].production && tree[node].same_span(tree[top])) return true;
  }
  return false;
}

/// For one production whose children differ.
Cause inner_cause(const Derivation& first, const Derivation& second, std::uint32_t top) {
  const ProductionId production = first[top].production;
  std::vector<Derivation::Node> unmatched;
  for (const auto& [own, other] : {std::pair(&first, &second), std::pair(&second, &first)}) {
    const std::vector<std::uint32_t> others = other->children(top);
    for (const std::uint32_t child : own->children(top)) {
      const Derivation::Node& node = (*own)[child];
      const auto same = [&](std::uint32_t at) {
        return (*other)[at].rule == node.rule && (*other)[at].same_span(node);
      };
      if (std::ranges::none_of(others, same)) unmatched.push_back(node);
    }
  }
  const auto all = [&](const auto& holds) { return std::ranges::all_of(unmatched, holds); };
  if (all([](const Derivation::Node& node) { return node.begin == node.end; })) {
    return {AmbiguityKind::TwoWaysToBeEmpty, production, production,
            unmatched.empty() ? kNone : unmatched.front().rule};
  }
  if (all([&](const Derivation::Node& node) { return node.same_span(unmatched.front()); })) {
    return {AmbiguityKind::OverlappingAlternatives, production, production};
  }
  if (all([&](const Derivation::Node& node) { return !node.is_leaf() && node.rule == unmatched.front().rule; })) {
    return {AmbiguityKind::NestedRepetition, production, production, unmatched.front().rule};
  }
  return {AmbiguityKind::UnclearBoundary, production, production};
}

}  // namespace

ProductionPair first_conflict(const Derivation& first, const Derivation& second) {
  const auto [left, right] = parting(first, second);
  return {std::min(left.production(), right.production()), std::max(left.production(), right.production())};
}

Cause cause_of(const Derivation& first, const Derivation& second, const Language& language) {
  const std::uint32_t top = first_difference(first, second);
  Cause at_top{AmbiguityKind::OverlappingAlternatives, first[top].production, second[top].production, first[top].rule};
  const auto as = [&](AmbiguityKind kind) { return Cause{kind, at_top.first, at_top.second, at_top.involved}; };
  if (first[top].begin == first[top].end) return as(AmbiguityKind::TwoWaysToBeEmpty);

  const auto [ends, goes_on] = parting(first, second);
  if (language.grammar.over_characters && blank_rule_at(goes_on, language) != kNone) {
    const RuleId blank = std::min(blank_rule_at(ends, language), blank_rule_at(goes_on, language));
    const bool empty_or_blank = ends.party() != kNone && is_blank_rule(ends[ends.party()].symbol, language);
    if (blank_rule_at(ends, language) != kNone && (empty_or_blank || at_top.first == at_top.second)) {
      return {AmbiguityKind::AdjacentBlanks, at_top.first, at_top.second, blank};
    }
  }
  if (std::optional<Cause> cause = shift_reduce_cause(ends, goes_on, language)) {
    cause->inside_in = goes_on.tree == &first ? 0 : 1;
    return *cause;
  }
  if (at_top.first != at_top.second) {
    if (contains_copy(second, top, first)) std::swap(at_top.first, at_top.second);
    return contains_copy(first, top, second) || contains_copy(second, top, first) ? as(AmbiguityKind::Cycle) : at_top;
  }
  Cause cause = inner_cause(first, second, top);
  if (cause.kind == AmbiguityKind::UnclearBoundary || cause.kind == AmbiguityKind::NestedRepetition) {
    blame_boundary(cause, {&first, &second}, top);
  }
  return cause;
}

}  // namespace ambilint
