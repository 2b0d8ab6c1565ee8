#include "analyzer/grammar/expr_automaton.h"

namespace ambilint {
namespace {

using automata::Dfa;
using automata::StateId;

/// Thompson's construction. `connect` never adds an edge into `from` or out of `to`, so callers may share them.
class Builder {
 public:
  Builder(const LeafSymbols& symbols, automata::Budget& budget) : symbols_(symbols), budget_(budget) {}

  std::optional<Dfa> build(const Expr& expr) {
    const StateId start = nfa_.add_state();
    const StateId end = nfa_.add_state();
    nfa_.states[end].accepts = 0;
    connect(expr, start, end);
    if (budget_.exhausted()) return std::nullopt;
    const std::optional<Dfa> dfa = determinize(nfa_, budget_);
    return dfa ? std::optional(minimize(*dfa)) : std::nullopt;
  }

 private:
  void connect(const Expr& expr, StateId from, StateId to) {
    if (!budget_.spend(4)) return;
    switch (expr.kind) {
      case ExprKind::Sequence:
        for (const Expr& child : expr.children) from = append(child, from);
        return nfa_.add_edge(from, kNone, to);
      case ExprKind::Choice:
        for (const Expr& child : expr.children) connect(child, from, to);
        return;
      case ExprKind::Repeat:
        return connect_repeat(expr, from, to);
      case ExprKind::Difference:
        return connect_difference(expr, from, to);
      case ExprKind::Token:
      case ExprKind::Rule:
      case ExprKind::Chars:
        for (const automata::Symbol symbol : symbols_(expr)) {
          nfa_.add_edge(from, symbol, to);
          budget_.spend();
        }
        return;
      default:
        return nfa_.add_edge(from, kNone, to);
    }
  }

  StateId append(const Expr& expr, StateId from) {
    const StateId next = nfa_.add_state();
    connect(expr, from, next);
    return next;
  }

  void connect_repeat(const Expr& expr, StateId from, StateId to) {
    const Expr& body = expr.children.front();
    // The loop doubles as the last required copy, or nested `+` would take exponential space.
    const std::uint32_t copies = expr.max != kUnbounded ? expr.max : std::max(expr.min, 1U) - 1;
    for (std::uint32_t count = 0; count < copies && !budget_.exhausted(); ++count) {
      if (count >= expr.min) nfa_.add_edge(from, kNone, to);
      from = append(body, from);
    }
    if (expr.max == kUnbounded) {
      if (expr.min == 0) nfa_.add_edge(from, kNone, to);
      const StateId loop = nfa_.add_state();
      nfa_.add_edge(from, kNone, loop);
      from = append(body, loop);
      nfa_.add_edge(from, kNone, loop);
    }
    nfa_.add_edge(from, kNone, to);
  }

  void connect_difference(const Expr& expr, StateId from, StateId to) {
    const std::optional<Dfa> kept = minimal_dfa(expr.children[0], symbols_, budget_);
    const std::optional<Dfa> removed = minimal_dfa(expr.children[1], symbols_, budget_);
    if (!kept || !removed) return;
    if (const std::optional<Dfa> rest = subtract(*kept, *removed, budget_)) embed(nfa_, *rest, from, to);
  }

  const LeafSymbols& symbols_;
  automata::Budget& budget_;
  automata::Nfa nfa_;
};

}  // namespace

std::optional<Dfa> minimal_dfa(const Expr& expr, const LeafSymbols& symbols, automata::Budget& budget) {
  return Builder(symbols, budget).build(expr);
}

}  // namespace ambilint
