// Finds where a parser without a cache takes exponential time: a rule is called twice at one position, and within the
// first call the same happens again.
//
// The shortest cycle through each recursive call is spelled and nested, both closed and left open. The interpreter
// tells where it calls a rule twice, and the count of calls at three depths confirms the growth.
#pragma once

#include "analyzer/peg/proofs/model.h"

namespace ambilint::peg {

inline constexpr std::array<std::uint32_t, 3> kDepths{4, 8, 12};

struct Backtracking {
  NodeId fork = kNone;     ///< the innermost part that holds both calls
  NodeId earlier = kNone;  ///< its children that lead to them
  NodeId later = kNone;
  NodeId first = kNone;  ///< the calls
  NodeId again = kNone;
  RuleId start = kNone;
  std::u32string input;    ///< at the first depth
  Parse parse;             ///< empty if `input` is rejected
  std::u32string opening;  ///< what each level adds in front
  bool closed = true;
  std::array<double, kDepths.size()> calls{};
  std::vector<Visit> assumptions;
};

struct Backtrackings {
  std::vector<Backtracking> causes;  ///< one for each fork and rule
  NodeId unsettled = kNone;          ///< the first call for whose cycle the steps ran out
};

/// Spelling one input may take `steps`.
[[nodiscard]] Backtrackings find_backtracking(Model& model, std::uint64_t steps);

}  // namespace ambilint::peg
