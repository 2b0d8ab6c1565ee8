// Proves that a way is never taken, because those that come before it can parse all that it can.
//
// Both sides run to the end of their rule, so the proof holds whatever follows that. A rule that both call is passed
// over whole; any other is unfolded.
#pragma once

#include "analyzer/context_free/generated/first_viable/decisions.h"

namespace ambilint::first_viable {

struct CoveredWay {
  PointId way;
  std::vector<PointId> rivals;  ///< earlier ways that between them cover it
  bool exactly = false;         ///< it covers the first of them too
};

struct Covering {
  std::vector<CoveredWay> covered;  ///< none lies within another
  std::vector<PointId> open;        ///< ways for which the steps ran out
};

[[nodiscard]] Covering find_covered_ways(const Decisions& decisions, const Grammar& grammar, Budget& budget);

}  // namespace ambilint::first_viable
