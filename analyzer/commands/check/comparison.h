// The comparison of two grammars, as a whole report.
#pragma once

#include <array>
#include <string_view>

#include "analyzer/commands/check/request.h"

namespace ambilint {

class OldFindings;

inline constexpr std::array<std::string_view, 3> kComparedProperties = {"adds-no-inputs", "keeps-inputs",
                                                                        "keeps-trees"};
/// The rule whose findings refute each of them.
inline constexpr std::array<std::string_view, 3> kComparisonRules = {"added-input", "removed-input", "changed-tree"};

/// A report on `now`, which `request` names. Nothing may keep checks from running on either grammar.
[[nodiscard]] reports::FileReport compare_loaded(const LoadedGrammar& old, const LoadedGrammar& now,
                                                 const AnalysisRequest& request, const automata::Deadline* deadline);

/// Adds the comparison with a revision to the report of a check: its properties, and its findings as notes.
void add_comparison(const OldFindings& revision, const LoadedGrammar& now, const AnalysisRequest& request,
                    const automata::Deadline* deadline, reports::FileReport& report);

}  // namespace ambilint
