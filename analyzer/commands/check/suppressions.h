// Comments of the form `ambilint: ignore[RULE, …] reason`, on a grammar rule or just above it, and of the form
// `ambilint: ignore-alternative[RULE, …] reason`, likewise for one alternative.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "analyzer/grammar/grammar.h"
#include "analyzer/source/source.h"

namespace ambilint {

struct Suppression {
  reports::Location location;
  std::vector<std::string> lint_rules;  ///< none if the comment is malformed
  reports::Location covered;
  bool is_for_alternative = false;
  std::string symbol;  ///< the grammar rule there
};

[[nodiscard]] std::vector<Suppression> find_suppressions(const Grammar& grammar, const Sources& sources);

/// Takes the suppressed findings out, and returns an `unused-suppression` for each comment that took none. A comment
/// that names one of `unchecked_rules` cannot be judged.
[[nodiscard]] std::vector<reports::Finding> apply_suppressions(const std::vector<Suppression>& suppressions,
                                                               const std::set<std::string>& unchecked_rules,
                                                               std::vector<reports::Finding>& findings);

}  // namespace ambilint
