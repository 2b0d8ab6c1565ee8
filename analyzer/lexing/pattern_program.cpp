#include "analyzer/lexing/pattern_program.h"

#include <algorithm>

#include "analyzer/grammar/grammar.h"
#include "analyzer/source/source.h"

namespace ambilint::lexing {
namespace {

constexpr std::uint64_t kStepsOfANode = 4;
constexpr std::uint64_t kStepsOfACopiedExpression = 32;
constexpr std::uint64_t kWidestLookBehind = 255;

[[noreturn]] void give_up() { throw JobError("the token patterns need a larger automaton than the limit allows"); }

std::uint64_t widest_match(const Expr& expr) {
  std::uint64_t width = expr.kind == ExprKind::Chars ? 1 : 0;
  for (const Expr& child : expr.children) {
    width = expr.kind == ExprKind::Choice ? std::max(width, widest_match(child)) : width + widest_match(child);
  }
  return std::min(expr.kind == ExprKind::Repeat ? width * expr.max : width, kWidestLookBehind);
}

}  // namespace

void spend_or_throw(automata::Budget& budget, std::uint64_t steps) {
  if (!budget.spend(steps)) give_up();
}

PatternProgram::PatternProgram(std::span<const Expr> fragments, automata::Budget& budget)
    : fragments_(fragments), budget_(budget), fragment_entries_(fragments.size(), kNone) {}

NodeId PatternProgram::fragment(std::uint32_t id) {
  if (fragment_entries_[id] == kNone) fragment_entries_[id] = compile(fragments_[id]);
  return fragment_entries_[id];
}

NodeId PatternProgram::add(Node node) {
  spend_or_throw(budget_, kStepsOfANode);
  nodes_.push_back(node);
  return nodes_.size() - 1;
}

NodeId PatternProgram::add_read(const automata::CharSet& chars, NodeId next) {
  const auto [known, added] = set_ids_.try_emplace(chars, sets_.size());
  if (added) sets_.push_back(&known->first);
  return add({Op::Read, next, known->second});
}

NodeId PatternProgram::compile(const Expr& expr, NodeId next) {
  spend_or_throw(budget_, 1);
  switch (expr.kind) {
    case ExprKind::Sequence:
      for (std::size_t at = expr.children.size(); at-- > 0;) next = compile(expr.children[at], next);
      return next;
    case ExprKind::Choice: {
      NodeId later = kFail;
      for (std::size_t at = expr.children.size(); at-- > 0;) {
        const NodeId option = compile(expr.children[at], next);
        later = later == kFail ? option : add({Op::Branch, option, later});
      }
      return later;
    }
    case ExprKind::Repeat:
      return compile_repeat(expr, next);
    case ExprKind::Chars:
      return add_read(expr.chars, next);
    case ExprKind::Rule:
      return expr.id < fragments_.size() ? add({Op::Call, next, expr.id}) : kFail;
    case ExprKind::Difference:
      return compile_difference(expr, next);
    default:
      return compile_assertion(expr, next);
  }
}

NodeId PatternProgram::compile_repeat(const Expr& repeat, NodeId next) {
  const Expr& body = repeat.children[0];
  const auto branch = [&](NodeId again) {
    return repeat.lazy ? Node{Op::LazyBranch, next, again} : Node{Op::Branch, again, next};
  };
  NodeId entry = next;
  std::uint32_t required = repeat.min;
  if (repeat.max == kUnbounded) {
    const NodeId loop = add({Op::Fail});
    const NodeId again = compile(body, loop);
    nodes_[loop] = branch(again);
    entry = required == 0 ? loop : again;
    if (required > 0) --required;
  } else {
    for (std::uint32_t count = repeat.min; count < repeat.max; ++count) entry = add(branch(compile(body, entry)));
  }
  for (; required > 0; --required) entry = compile(body, entry);
  return entry;
}

NodeId PatternProgram::compile_assertion(const Expr& expr, NodeId next) {
  Assertion assertion{expr.kind == ExprKind::StartOfInput ? Assertion::Kind::StartOfInput : Assertion::Kind::Never};
  if (!expr.children.empty()) {
    const bool behind = expr.kind == ExprKind::Opaque;
    const Expr& test = behind ? expr.children[0] : expr;
    assertion = {.kind = behind ? Assertion::Kind::Behind : Assertion::Kind::Ahead,
                 .negated = test.kind == ExprKind::Not,
                 .pattern = compile(test.children[0]),
                 .widest = behind ? static_cast<std::uint32_t>(widest_match(test)) : 0};
  }
  assertions_.push_back(assertion);
  return add({Op::Test, next, static_cast<std::uint32_t>(assertions_.size() - 1)});
}

void PatternProgram::inline_fragments(Expr& expr, std::size_t depth) {
  if (depth > kMaxNesting) give_up();
  if (expr.kind == ExprKind::Rule && expr.id < fragments_.size()) {
    expr = fragments_[expr.id];
    for_each_expr(expr, [&](const Expr&) { spend_or_throw(budget_, kStepsOfACopiedExpression); });
    return inline_fragments(expr, depth + 1);
  }
  for (Expr& child : expr.children) inline_fragments(child, depth + 1);
}

NodeId PatternProgram::compile_difference(const Expr& difference, NodeId next) {
  Expr whole = difference;
  inline_fragments(whole, 0);
  std::vector<automata::CharSet> sets;
  for_each_expr(whole, [&](Expr& part) {
    if (part.kind != ExprKind::Chars) return;
    part.id = sets.size();
    sets.push_back(part.chars);
  });
  const automata::CharPartition parts = automata::partition(sets);
  const auto classes = [&](const Expr& leaf) {
    return leaf.kind == ExprKind::Chars ? parts.classes_of[leaf.id] : std::vector<automata::Symbol>();
  };
  const auto dfa = minimal_dfa(whole, classes, budget_);
  if (!dfa) give_up();
  const NodeId first = nodes_.size();
  for (std::size_t state = 0; state < dfa->states.size(); ++state) add({Op::Fail});
  for (automata::StateId state = 0; state < dfa->states.size(); ++state) {
    NodeId reads = kFail;
    for (const auto& [symbol, target] : dfa->states[state].edges) {
      reads = add({Op::Branch, add_read(parts.classes[symbol], first + target), reads});
    }
    nodes_[first + state] = {Op::Branch, reads, dfa->accepting(state) ? next : kFail};
  }
  return first;
}

}  // namespace ambilint::lexing
