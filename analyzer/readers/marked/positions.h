// A right-hand side as Glushkov's automaton, whose states are the symbols as they are written, and the way back.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "analyzer/readers/marked/disambiguation.h"

namespace ambilint {

/// Position 0 is the start, and position `n` is just past the `n`th symbol in source order.
struct Positions {
  /// `body` must outlive it, and repeat only by `?`, `*` and `+`. The work counts towards the limit of `limit`.
  Positions(const Expr& body, Disambiguation& limit);

  std::vector<const Expr*> symbols{nullptr};
  std::vector<std::vector<std::uint32_t>> next{1};
  std::vector<bool> can_end;
};

/// An automaton with expressions on its edges, from state 0 to state `kNone`.
class ExprGraph {
 public:
  explicit ExprGraph(SourceRange range) : range_(range) {}

  void add(std::uint32_t from, std::uint32_t to, Expr label);
  /// What the paths read, by eliminating the states from the last to the first.
  [[nodiscard]] Expr expression(Disambiguation& limit) &&;

 private:
  SourceRange range_;
  std::map<std::uint32_t, std::map<std::uint32_t, Expr>> edges_;
};

}  // namespace ambilint
