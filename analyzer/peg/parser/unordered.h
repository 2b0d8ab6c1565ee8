// Parses an input as the grammar would if its choices were unordered and its repetitions could stop at any round.
// Predicates keep the meaning that the PEG gives them.
//
// It is a chart parser that finds the parse with the fewest departures from the PEG (Knuth's extension of Dijkstra).
#pragma once

#include <optional>

#include "analyzer/peg/parser/interpreter.h"

namespace ambilint::peg {

/// A way on that an ordered parser takes only if it must: an alternative after the first, or leaving a repetition.
struct Site {
  NodeId node = kNone;
  std::uint32_t alternative = 0;  ///< 0 for a repetition
  auto operator<=>(const Site&) const = default;
};

/// A parse takes a site although the PEG would match `winner` there.
struct Departure {
  Site site;
  std::uint32_t position = 0;
  NodeId winner = kNone;
  std::uint32_t winner_end = 0;
  std::uint32_t visit = 0;  ///< of `site.node`, in the parse
};

struct UnorderedParse {
  Parse parse;
  std::vector<Departure> departures;  ///< by position
};

/// A parse of the interpreter's whole input from `root`, that departs at `required` if that is given. Implicit white
/// space takes all that it can, unless it is the required site. Nothing if there is none, or `budget` runs out.
[[nodiscard]] std::optional<UnorderedParse> parse_unordered(const Program& program, Interpreter& interpreter,
                                                            NodeId root, std::optional<Site> required,
                                                            const MayBegin& may_begin, automata::Budget& budget);

}  // namespace ambilint::peg
