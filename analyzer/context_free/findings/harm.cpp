#include "analyzer/context_free/findings/harm.h"

namespace ambilint {
namespace {

/// What one tree makes of one token.
struct Role {
  std::vector<RuleId> wrappers;  ///< the rules that hold it alone, from the inside out
  ProductionId holder = kNone;   ///< the lowest that holds more
  std::uint32_t holder_begin = 0;
};

/// For each token below `top`.
std::vector<Role> roles_in(const Derivation& tree, std::uint32_t top) {
  const std::vector<std::uint32_t> parents = tree.parents();
  std::vector<Role> roles;
  for (std::uint32_t leaf = top; leaf < tree[top].after; ++leaf) {
    if (!tree[leaf].is_leaf()) continue;
    Role& role = roles.emplace_back();
    std::uint32_t node = parents[leaf];
    for (; node != top && tree[node].same_span(tree[leaf]); node = parents[node])
      role.wrappers.push_back(tree[node].rule);
    role.holder = tree[node].production;
    role.holder_begin = tree[node].begin;
  }
  return roles;
}

/// For each stretch of more than one token below `top`, the lowest node that covers it.
std::vector<Derivation::Node> bracketing(const Derivation& tree, std::uint32_t top) {
  std::vector<Derivation::Node> nodes;
  for (std::uint32_t node = top; node < tree[top].after; ++node) {
    if (tree[node].end <= tree[node].begin + 1) continue;
    if (!nodes.empty() && nodes.back().same_span(tree[node])) nodes.pop_back();
    nodes.push_back(tree[node]);
  }
  return nodes;
}

/// Whether the two are written alike, if any rule may stand for any other.
bool same_shape(const Expr& left, const Expr& right) {
  return left.kind == right.kind && (left.kind == ExprKind::Rule || left.id == right.id) && left.min == right.min &&
         left.max == right.max && std::ranges::equal(left.children, right.children, same_shape);
}

/// Whether the first node in which the trees differ by its end goes further in `winner`.
bool goes_on_longer(const Derivation& winner, const Derivation& loser, std::uint32_t top) {
  for (std::uint32_t node = top + 1; node < std::min(winner[top].after, loser[top].after); ++node) {
    if (winner[node].end != loser[node].end) return winner[node].end > loser[node].end;
  }
  return false;
}

}  // namespace

Harm::Harm(const Language& language)
    : language_(language), lone_terminals_(language.grammar.rules.size(), language.network.terminals.size()) {
  const Network& network = language.network;
  const auto rule_of = [&](Symbol symbol) { return language.grammar.origin_of_rule(network.nonterminal(symbol).rule); };
  automata::Graph includes(language.grammar.rules.size());
  for (const Body& body : network.bodies) {
    for (const Edge& edge : network.edges(body.start)) {
      if (!language.lookahead.can_end(edge.target)) continue;
      if (network.is_terminal(edge.symbol)) {
        lone_terminals_.set(rule_of(body.nonterminal), edge.symbol);
      } else {
        includes[rule_of(body.nonterminal)].push_back(rule_of(edge.symbol));
      }
    }
  }
  lone_terminals_.close_under(includes);
}

Harm::Narrower Harm::narrower(const Derivation& winner, const Derivation& loser, std::uint32_t top) const {
  const auto breadth = [&](const Role& role) {
    return role.wrappers.empty()
               ? 1
               : std::max<std::size_t>(1, automata::members(lone_terminals_[role.wrappers.back()]).size());
  };
  const std::vector<Role> won = roles_in(winner, top);
  const std::vector<Role> lost = roles_in(loser, top);
  for (std::size_t at = 0; at < won.size(); ++at) {
    const auto [one, other] = std::ranges::mismatch(won[at].wrappers, lost[at].wrappers);
    // The same thing, only wrapped further in one of them.
    const bool alike =
        one != won[at].wrappers.begin() && (one == won[at].wrappers.end() || other == lost[at].wrappers.end());
    if (alike || breadth(won[at]) == breadth(lost[at])) continue;
    return breadth(won[at]) < breadth(lost[at]) ? Narrower::Winner : Narrower::Loser;
  }
  return Narrower::Neither;
}

std::string_view Harm::idiom(const Derivation& winner, const Derivation& loser) const {
  const std::uint32_t top = first_difference(winner, loser);
  const AmbiguityKind kind = cause_of(winner, loser, language_).kind;
  if (kind == AmbiguityKind::Associativity || kind == AmbiguityKind::Precedence || kind == AmbiguityKind::Cycle)
    return {};
  if (kind == AmbiguityKind::TwoWaysToBeEmpty) return "the readings differ only in what is empty";
  const std::vector<Role> won = roles_in(winner, top);
  const std::vector<Role> lost = roles_in(loser, top);
  const auto [one, other] = std::ranges::mismatch(won, lost, [](const Role& left, const Role& right) {
    return left.holder == right.holder && left.holder_begin == right.holder_begin;
  });
  constexpr std::string_view kNearest = "the part in doubt goes to the nearest construct that can take it";
  if (kind == AmbiguityKind::DanglingElse) {
    const auto [ended, continued] = std::ranges::mismatch(won.rbegin(), won.rend(), lost.rbegin(), lost.rend(), {},
                                                          &Role::holder_begin, &Role::holder_begin);
    return ended != won.rend() && ended->holder_begin > continued->holder_begin ? kNearest : std::string_view();
  }
  // Listing one alternative first is a way to choose. An LR generator warns of the overlap, until `%expect` accepts it.
  const bool may_overlap = !language_.grammar.conventions.generator.is_lr();
  if (const Narrower specific = narrower(winner, loser, top); specific != Narrower::Neither) {
    return specific == Narrower::Winner && may_overlap ? "the more specific reading wins, as a keyword does over a name"
                                                       : std::string_view();
  }
  const std::vector<Production>& productions = language_.grammar.productions;
  const auto alike = [&](const Derivation::Node& left, const Derivation::Node& right) {
    return left.same_span(right) && same_shape(productions[left.production].body, productions[right.production].body);
  };
  if (std::ranges::equal(bracketing(winner, top), bracketing(loser, top), alike)) {
    return may_overlap ? "the readings differ only in the names of their rules" : std::string_view();
  }
  const bool same_use = one == won.end() || one->holder == other->holder;
  const bool longest = winner[top].production == loser[top].production && goes_on_longer(winner, loser, top);
  return longest && (same_use || kind == AmbiguityKind::NestedRepetition) ? kNearest : std::string_view();
}

}  // namespace ambilint
