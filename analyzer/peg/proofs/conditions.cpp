#include "analyzer/peg/proofs/conditions.h"

#include "analyzer/peg/budgets.h"

namespace ambilint::peg {
namespace {

constexpr std::uint32_t kLargestCondition = 400;
constexpr std::uint32_t kDeepestDerivation = 400;
constexpr std::uint32_t kDeepestRecursion = 2;

bool is_negated(Condition condition) { return (condition & 1U) != 0; }
bool is_conjunction(Condition condition) { return (condition & 2U) != 0; }
bool is_constant(Condition condition) { return condition == kTrue || condition == kFalse || condition == kMaybe; }
std::uint32_t index_of(Condition condition) { return condition >> 2; }

}  // namespace

/// A stack that needs endless input never matches, unless something that is not modelled could end it.
Condition Conditions::matches(StackId stack) const {
  return stacks_[stack].length == kEndless && stacks_[stack].pure ? kFalse : stack << 2;
}

bool Conditions::is_vague(Condition condition) const {
  return is_conjunction(condition) ? conjunctions_[index_of(condition)].vague : condition == kMaybe;
}

bool Conditions::is_pure(Condition condition) const {
  return is_conjunction(condition) ? conjunctions_[index_of(condition)].pure : stacks_[index_of(condition)].pure;
}

std::uint32_t Conditions::size(Condition condition) const {
  return is_conjunction(condition) ? conjunctions_[index_of(condition)].size : 1;
}

Mask Conditions::allowed(Condition condition) const {
  if (is_conjunction(condition)) return conjunctions_[index_of(condition)].allowed[condition & 1U];
  if (condition == kFalse) return {};
  return is_negated(condition) ? everything() : stacks_[index_of(condition)].allowed();
}

const Mask& Conditions::tested(Condition condition) const {
  return is_conjunction(condition) ? conjunctions_[index_of(condition)].tested : stacks_[index_of(condition)].first;
}

std::uint32_t Conditions::length(Condition condition) const {
  if (is_conjunction(condition)) return conjunctions_[index_of(condition)].length[condition & 1U];
  return is_negated(condition) ? 0 : stacks_[index_of(condition)].length;
}

std::vector<Condition> Conditions::conjuncts(Condition condition) const {
  if (is_conjunction(condition) && !is_negated(condition)) return lists_[index_of(condition)];
  return {condition};
}

Condition Conditions::earlier_matches(NodeId alternative, Rivals rivals) {
  if (earlier_.empty()) earlier_.assign(std::size_t{program_.size()} * 2, kNone);
  Condition& known = earlier_[(alternative * 2) + static_cast<std::uint32_t>(rivals)];
  if (known != kNone) return known;
  const Node& node = program_[alternative];
  const Mask own = facts_[alternative].allowed();
  std::vector<Condition> ways;
  if (!budget_.spend(1 + (node.index / 16))) return kMaybe;
  for (const NodeId rival : std::span(program_[node.parent].children).first(node.index)) {
    // A rival that cannot begin as this alternative does is false wherever the result is used. Leaving out those that
    // nest makes the result too weak, never too strong.
    if (meet(facts_[rival].allowed(), own) && (rivals == Rivals::All || !facts_.nests(rival)))
      ways.push_back(matches_node(rival));
  }
  return known = any(std::move(ways));
}

Condition Conditions::both(Condition first, Condition second) {
  if (first > second) std::swap(first, second);
  if (first == kTrue || first == second) return second;
  if (first == kFalse) return kFalse;
  budget_.spend();
  const auto [id, added] = paired_.intern({first, second});
  if (added) {
    const Condition result = all({first, second});
    pairs_.push_back(result);
  }
  return pairs_[id];
}

Condition Conditions::any(std::vector<Condition> parts) {
  for (Condition& part : parts) part = negation(part);
  return negation(all(parts));
}

Condition Conditions::all(const std::vector<Condition>& parts) {
  if (parts.size() <= 1) return parts.empty() ? kTrue : parts.front();
  std::vector<Condition> flat;
  flat.reserve(parts.size() + 4);
  for (const Condition part : parts) {
    if (part == kFalse) return kFalse;
    if (is_conjunction(part) && !is_negated(part)) {
      flat.insert(flat.end(), lists_[index_of(part)].begin(), lists_[index_of(part)].end());
    } else if (part != kTrue) {
      flat.push_back(part);
    }
  }
  std::ranges::sort(flat);
  flat.erase(std::ranges::unique(flat).begin(), flat.end());
  budget_.spend(2 + (flat.size() / 2));
  return simplified(flat);
}

/// Two unknowns that look alike may differ, so only pure parts cancel.
Condition Conditions::simplified(std::vector<Condition>& parts) {
  const auto holds = [&](Condition part) { return std::ranges::binary_search(parts, part) && is_pure(part); };
  const auto fails = [&](Condition part) { return holds(negation(part)); };
  if (std::ranges::any_of(parts, fails)) return kFalse;
  for (std::size_t at = 0; at < parts.size() && parts.size() > 1; ++at) {
    if (!is_conjunction(parts[at])) continue;
    const std::vector<Condition>& denied = lists_[index_of(parts[at])];
    budget_.spend(denied.size() / 4);
    if (std::ranges::any_of(denied, fails)) {
      parts.erase(parts.begin() + at--);
    } else if (std::ranges::all_of(denied, holds)) {
      return kFalse;
    }
  }
  if (parts.size() <= 1) return parts.empty() ? kTrue : parts.front();
  return intern(parts);
}

Condition Conditions::intern(const std::vector<Condition>& parts) {
  const auto [id, added] = lists_.intern(parts);
  if (added) {
    budget_.spend(3);
    Conjunction result{.allowed = {everything(), Mask()}, .length = {0, kEndless}};
    for (const Condition part : parts) {
      result.tested |= tested(part);
      result.allowed = {result.allowed[0] & allowed(part), result.allowed[1] | allowed(negation(part))};
      result.length = {std::max(result.length[0], length(part)), std::min(result.length[1], length(negation(part)))};
      result.size = std::min(result.size + size(part), kEndless);
      result.vague = result.vague || is_vague(part);
      result.pure = result.pure && is_pure(part);
    }
    conjunctions_.push_back(result);
  }
  return conjunctions_[id].allowed[0].none() ? kFalse : (id << 2) | 2U;
}

/// Puts `guess` for each unknown, and its opposite under a negation, so that the result errs in one direction only.
Condition Conditions::resolved(Condition condition, Condition guess) {
  if (!is_vague(condition)) return condition;
  if (condition == kMaybe) return guess;
  if (is_negated(condition)) return negation(resolved(negation(condition), negation(guess)));
  std::vector<Condition> parts = conjuncts(condition);
  for (Condition& part : parts) part = resolved(part, guess);
  return all(parts);
}

Condition Conditions::after_character(Condition condition, ClassId id) {
  return derive_anew(condition, {Symbol::Kind::Character, id, Mask().set(bit_of(id))});
}

Condition Conditions::after_rule(Condition condition, RuleId rule) {
  return derive_anew(condition, {Symbol::Kind::Rule, rule, facts_.of_rule(rule).allowed()});
}

Condition Conditions::at_end(Condition condition) {
  return derive_anew(condition, {Symbol::Kind::End, 0, Mask().set(kEndBit)});
}

Condition Conditions::derive_anew(Condition condition, const Symbol& symbol) {
  give_up_at_ = budget_.used() + kStepsPerDerivative;
  return derive(condition, symbol);
}

/// The result holds of the rest of an input exactly when `condition` holds of `symbol` and that rest. Each limit here
/// gives `kMaybe`, so giving up can cost a proof but cannot make one.
Condition Conditions::derive(Condition condition, const Symbol& symbol) {
  if (is_constant(condition)) return condition;
  if (is_negated(condition)) {
    const Condition result = negation(derive(negation(condition), symbol));
    return size(result) > kLargestCondition ? kMaybe : result;
  }
  if (!meet(allowed(condition), symbol.mask)) return kFalse;
  if (symbol.kind != Symbol::Kind::Unmentioned && !symbol.mask[kUnmentionedBit] &&
      !meet(tested(condition), symbol.mask)) {
    // Nothing here tests this symbol, so all such share one derivative.
    return derive(condition, {Symbol::Kind::Unmentioned, 0, Mask().set(kUnmentionedBit)});
  }
  if (!budget_.spend() || depth_ >= kDeepestDerivation || budget_.used() > give_up_at_) return kMaybe;
  const auto [id, added] = derived_.intern({condition, (symbol.id << 2) | static_cast<std::uint32_t>(symbol.kind)});
  if (!added) return derivatives_[id];
  derivatives_.push_back(kMaybe);  // what a repetition of the empty text finds when it comes round
  ++depth_;
  Condition result =
      is_conjunction(condition) ? derive_conjunction(condition, symbol) : derive_stack(index_of(condition), symbol);
  --depth_;
  if (!is_conjunction(condition) && size(result) > kLargestCondition) result = kMaybe;
  return derivatives_[id] = result;
}

Condition Conditions::derive_conjunction(Condition condition, const Symbol& symbol) {
  std::vector<Condition> parts = conjuncts(condition);
  budget_.spend(parts.size() / 4);
  for (Condition& part : parts) {
    part = derive(part, symbol);
    if (part == kFalse) return kFalse;
  }
  return all(parts);
}

Condition Conditions::derive_stack(StackId stack, const Symbol& symbol) {
  const Frame frame = stacks_.top(stack);
  switch (frame.step) {
    case Step::End:
      return symbol.kind == Symbol::Kind::End ? kTrue : kMaybe;
    case Step::Match:
      return derive_match(frame, symbol);
    case Step::Items:
      return derive(matches(stacks_.split_items(frame)), symbol);
    case Step::Rounds:
      return derive_rounds(frame, symbol);
    case Step::Call: {
      // A rule matches in one way at one place, so this call takes the very text that the symbol stands for.
      if (symbol.kind == Symbol::Kind::Rule && symbol.id == frame.subject) return matches(frame.rest);
      const bool too_deep = facts_.is_recursive(frame.subject) && stacks_.recurrences(frame.rest) >= kDeepestRecursion;
      return derive(matches(stacks_.push_node(program_.root(frame.subject), too_deep ? Stacks::kUnknown : frame.rest)),
                    symbol);
    }
    default:
      return kMaybe;
  }
}

Condition Conditions::derive_match(const Frame& frame, const Symbol& symbol) {
  const Node& node = program_[frame.subject];
  switch (node.kind) {
    case NodeKind::Chars:
      // A rule's text is not known character by character.
      if (symbol.kind != Symbol::Kind::Character) return kMaybe;
      return node.chars->contains(facts_.alphabet().member(symbol.id)) ? matches(frame.rest) : kFalse;
    case NodeKind::Choice:
      return derive_choice(frame, symbol);
    case NodeKind::And:
    case NodeKind::Not: {
      const Condition found = derive(matches_node(node.children.front()), symbol);
      const Condition passes = node.kind == NodeKind::And ? found : negation(found);
      return passes == kFalse ? kFalse : both(passes, derive(matches(frame.rest), symbol));
    }
    case NodeKind::StartOfInput:
      return both(kMaybe, derive(matches(frame.rest), symbol));
    default:
      return kMaybe;
  }
}

/// An alternative counts only if each earlier one fails by itself, whatever follows: a PEG never comes back to a
/// choice.
Condition Conditions::derive_choice(const Frame& frame, const Symbol& symbol) {
  const std::vector<NodeId>& alternatives = program_[frame.subject].children;
  budget_.spend(alternatives.size() / 16);
  std::vector<Condition> ways;
  Condition all_failed = kTrue;
  NodeId previous = kNone;
  for (const NodeId alternative : alternatives) {
    if (!meet(facts_[alternative].allowed(), symbol.mask)) continue;
    // If nothing follows, it makes no difference which alternative matches.
    if (previous != kNone && frame.rest != Stacks::kAnything) {
      all_failed = both(all_failed, negation(derive(matches_node(previous), symbol)));
      if (all_failed == kFalse) break;
    }
    previous = alternative;
    const Condition way = both(all_failed, derive(matches(stacks_.push_node(alternative, frame.rest)), symbol));
    if (way == kTrue) return kTrue;
    if (way != kFalse) ways.push_back(way);
  }
  return any(std::move(ways));
}

/// A repetition stops only where its body fails, which is what makes it greedy.
Condition Conditions::derive_rounds(const Frame& frame, const Symbol& symbol) {
  const Node& node = program_[frame.subject];
  const NodeId body = node.children.front();
  const bool may_go_on = meet(facts_[body].allowed(), symbol.mask);
  const Condition goes_on = may_go_on ? derive(matches(stacks_.next_round(frame)), symbol) : kFalse;
  if (frame.count < node.min) return goes_on;
  Condition stops = derive(matches(frame.rest), symbol);
  if (may_go_on && stops != kFalse) stops = both(stops, negation(derive(matches_node(body), symbol)));
  return negation(both(negation(goes_on), negation(stops)));
}

}  // namespace ambilint::peg
