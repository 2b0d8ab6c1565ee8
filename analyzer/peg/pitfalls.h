// The checks of a PEG that bear on no verdict. Each has steps of its own.
#pragma once

#include <set>

#include "analyzer/peg/findings/culprits.h"
#include "analyzer/peg/proofs/facts.h"

namespace ambilint::peg {

inline constexpr const char* kOutOfSteps = "the steps ran out; a higher `--effort` allows more";

/// The keywords of `reported` have a finding already.
void check_keywords(const CheckContext& context, const Facts& facts, const std::set<SourceRange>& reported,
                    Culprits& culprits, reports::FileReport& report);
void check_backtracking(const CheckContext& context, const Facts& facts, Culprits& culprits,
                        reports::FileReport& report);

}  // namespace ambilint::peg
