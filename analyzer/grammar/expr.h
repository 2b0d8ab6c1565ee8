// Right-hand sides and token patterns: regular expressions over tokens, characters and rules.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "analyzer/source/source.h"
#include "automata/char_set.h"
#include "automata/dfa.h"

namespace ambilint {

using automata::kNone;
using RuleId = std::uint32_t;
using ProductionId = std::uint32_t;
using TokenId = std::uint32_t;

inline constexpr std::uint32_t kUnbounded = UINT32_MAX;

enum class ExprKind {
  Sequence,      ///< of no children, the empty string
  Choice,        ///< ordered in a PEG; of no children, nothing
  Repeat,        ///< its one child, `min` to `max` times
  Token,         ///< token `id`
  Rule,          ///< rule `id`; in a token pattern, fragment `id`
  Chars,         ///< one character of `chars`
  Difference,    ///< the first child less the second, both read as sequences of the symbols written in them
  And,           ///< PEGs and token patterns: its one child matches here
  Not,           ///< PEGs and token patterns: its one child does not match here
  StartOfInput,  ///< PEGs and token patterns
  Opaque,        ///< PEGs and token patterns: what is not modelled, `Grammar::unsupported[id]`
};

struct Expr {
  ExprKind kind = ExprKind::Sequence;
  SourceRange range;
  std::uint32_t id = kNone;
  std::uint32_t min = 0;
  std::uint32_t max = 0;
  bool lazy = false;     ///< a repeat in a token pattern that stops as soon as it can
  bool literal = false;  ///< a sequence of characters that was written as one quoted string
  automata::CharSet chars;
  std::vector<ProductionId> barred;  ///< a rule's marks: the productions that may not be the direct child here
  std::vector<ProductionId> ranked;  ///< those of `barred` that only a precedence or an associativity put there
  std::vector<Expr> children;

  /// A sequence or choice of one child is that child.
  [[nodiscard]] static Expr sequence(std::vector<Expr> children, SourceRange range);
  [[nodiscard]] static Expr choice(std::vector<Expr> children, SourceRange range);
  [[nodiscard]] static Expr repeat(Expr child, std::uint32_t min, std::uint32_t max, SourceRange range);
  [[nodiscard]] static Expr token(TokenId id, SourceRange range);
  [[nodiscard]] static Expr rule(RuleId id, SourceRange range);
  [[nodiscard]] static Expr one_of(automata::CharSet chars, SourceRange range);
  /// One `Chars` for each character of `utf8`.
  [[nodiscard]] static Expr text(std::string_view utf8, SourceRange range);
  [[nodiscard]] static Expr difference(Expr kept, Expr removed, SourceRange range);
  /// `kind` is `And` or `Not`.
  [[nodiscard]] static Expr predicate(ExprKind kind, Expr child, SourceRange range);
};

/// Calls `visit` on `expr` and everything in it, in source order. Works on constant and mutable expressions.
template <class E, class Visit>
void for_each_expr(E& expr, const Visit& visit) {
  visit(expr);
  for (auto& child : expr.children) for_each_expr(child, visit);
}

}  // namespace ambilint
