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

/// The kinds in which one tree ends a production where the other carries on.
std::optional<Cause> shift_reduce_cause(const Cursor& ends, const Cursor& goes_on) {
  if (goes_on.reduces() || goes_on.party() == kNone || ends.party() == kNone) return std::nullopt;
  const Derivation::Node& ended = ends[ends.party()];
  const Derivation::Node& continued = goes_on[goes_on.party()];
  std::uint32_t taker = ends.party();
  while (taker != kNone && ends[taker].end == ended.end) taker = ends.parents[taker];
  if (taker == kNone || ends[taker].production != continued.production) return std::nullopt;

  const std::vector<std::uint32_t> operands = ends.tree->children(ends.party());
  const Derivation::Node& left_operand = goes_on[goes_on.party() + 1];
  if (operands.empty()) return std::nullopt;
  if (!left_operand.is_leaf() && left_operand.end == ended.end && continued.begin > ended.begin) {
    const bool same = ended.production == continued.production;
    return Cause{same ? AmbiguityKind::Associativity : AmbiguityKind::Precedence, ended.production,
                 continued.production};
  }
  if (continued.begin <= ended.begin && continued.begin > ends[taker].begin) {
    return Cause{AmbiguityKind::DanglingElse, continued.production, ended.production};
  }
  return std::nullopt;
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
  if (const std::optional<Cause> cause = shift_reduce_cause(ends, goes_on)) {
    // When a third operator stands in the way, the two at the top are those that compete.
    const bool deep = cause->kind != AmbiguityKind::DanglingElse && at_top.first != at_top.second &&
                      (at_top.first == cause->second || at_top.second == cause->second);
    return deep ? Cause{AmbiguityKind::Precedence, at_top.first == cause->second ? at_top.second : at_top.first,
                        cause->second}
                : *cause;
  }
  if (at_top.first != at_top.second) {
    if (contains_copy(second, top, first)) std::swap(at_top.first, at_top.second);
    return contains_copy(first, top, second) || contains_copy(second, top, first) ? as(AmbiguityKind::Cycle) : at_top;
  }
  Cause cause = inner_cause(first, second, top);
  // A child that may or may not take what follows it is more to blame than the parent in which that shows.
  if (cause.kind == AmbiguityKind::UnclearBoundary && !goes_on.reduces() && ends.production() == goes_on.production()) {
    cause.first = ends.production();
  }
  return cause;
}

}  // namespace ambilint
