#include "analyzer/lexing/token_contexts.h"

#include <algorithm>
#include <map>

#include "analyzer/lexing/budgets.h"

namespace ambilint::lexing {

TokenContexts::TokenContexts(const Grammar& grammar)
    : places_(grammar.rules.size()), returns_(grammar.rules.size()), budget_(kStepsForContexts) {
  for (RuleId rule = 0; rule < grammar.rules.size(); ++rule) {
    const PlaceId end = add({.ends = rule});
    for (const ProductionId production : grammar.rules[rule].productions) {
      const PlaceId begin = add_places(grammar.productions[production].body, end);
      places_[rule].next.push_back(begin);
    }
  }
  start_ = context_at(grammar.entry_points);
}

TokenContexts::PlaceId TokenContexts::add(Place place) {
  places_.push_back(std::move(place));
  return places_.size() - 1;
}

TokenContexts::PlaceId TokenContexts::add_places(const Expr& expr, PlaceId next) {
  switch (expr.kind) {
    case ExprKind::Token:
      return add({.token = expr.id, .next = {next}});
    case ExprKind::Rule:
      returns_[expr.id].push_back(next);
      return add({.calls = expr.id, .next = {next}});
    case ExprKind::Sequence:
      for (std::size_t at = expr.children.size(); at-- > 0;) next = add_places(expr.children[at], next);
      return next;
    case ExprKind::Choice: {
      Place fork;
      for (const Expr& child : expr.children) fork.next.push_back(add_places(child, next));
      return add(std::move(fork));
    }
    case ExprKind::Repeat: {
      const PlaceId fork = add({.next = {next}});
      const PlaceId body = add_places(expr.children[0], expr.max > 1 ? fork : next);
      places_[fork].next.push_back(body);
      return expr.min == 0 ? fork : body;
    }
    default:
      return expr.children.empty() ? next : add_places(expr.children[0], next);
  }
}

ContextId TokenContexts::context_at(std::span<const PlaceId> places) {
  // A rule that is entered on the way and turns out to be empty returns only to where it was entered from.
  struct Entered {
    std::vector<std::array<std::uint32_t, 2>> returns;
    bool empty = false;
  };
  std::map<RuleId, Entered> entered;
  automata::TupleInterner<2> reached;  // a place, and whether it is in such a rule
  for (const PlaceId place : places) reached.intern({place, 0});
  std::vector<PlaceId> before_tokens;
  for (std::uint32_t at = 0; at < reached.size(); ++at) {
    const auto [id, inner] = reached[at];
    const Place& place = places_[id];
    if (place.token != kNone) {
      before_tokens.push_back(id);
    } else if (place.calls != kNone) {
      reached.intern({place.calls, 1});
      Entered& called = entered[place.calls];
      called.returns.push_back({place.next[0], inner});
      if (called.empty) reached.intern(called.returns.back());
    } else if (place.ends == kNone) {
      for (const PlaceId next : place.next) reached.intern({next, inner});
    } else if (inner == 0) {
      for (const PlaceId next : returns_[place.ends]) reached.intern({next, 0});
    } else {
      entered[place.ends].empty = true;
      for (const auto& next : entered[place.ends].returns) reached.intern(next);
    }
  }
  budget_.spend(reached.size());
  std::ranges::sort(before_tokens);
  before_tokens.erase(std::unique(before_tokens.begin(), before_tokens.end()), before_tokens.end());
  return contexts_.intern(before_tokens).first;
}

ContextId TokenContexts::after(ContextId context, std::span<const TokenId> tokens) {
  std::vector<std::uint32_t> move(tokens.begin(), tokens.end());
  move.push_back(context);
  if (const std::uint32_t known = moves_.find(move); known != kNone) return move_targets_[known];
  if (budget_.exhausted()) return kNone;
  std::vector<PlaceId> next;
  const std::size_t count = context == kNone ? places_.size() : contexts_[context].size();
  budget_.spend(count);
  for (std::size_t at = 0; at < count; ++at) {
    const Place& place = places_[context == kNone ? at : contexts_[context][at]];
    if (std::ranges::find(tokens, place.token) != tokens.end()) next.push_back(place.next[0]);
  }
  moves_.intern(move);
  return move_targets_.emplace_back(next.empty() ? kNone : context_at(next));
}

std::vector<TokenId> TokenContexts::expected(ContextId context) const {
  std::vector<TokenId> tokens;
  for (const PlaceId place : contexts_[context]) tokens.push_back(places_[place].token);
  std::ranges::sort(tokens);
  return tokens;
}

}  // namespace ambilint::lexing
