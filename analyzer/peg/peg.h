// The door of `peg/`: grammars whose choices are ordered.
#pragma once

#include <string>
#include <string_view>

#include "analyzer/grammar/grammar.h"

namespace ambilint {

/// Adds the property `semi-disjoint`, its findings and the steps spent to `report`.
void check_peg(const CheckContext& context, reports::FileReport& report);

/// Runs UTF-8 `text` from the first entry point that accepts it. `path` names the text in locations.
/// Throws `JobError` if the budget runs out before the answer is known.
[[nodiscard]] reports::ParseReport parse_peg(const CheckContext& context, std::string_view text,
                                             const std::string& path);

/// What is proved of two PEGs. False says nothing.
struct PegLikeness {
  bool keeps_inputs = false;
  bool adds_no_inputs = false;
  bool keeps_trees = false;
  std::uint64_t steps = 0;  ///< what the search spent
};

/// Entry points are paired by name, and the rest in their order. The options of `now` apply.
[[nodiscard]] PegLikeness prove_pegs_alike(const CheckContext& old, const CheckContext& now);

}  // namespace ambilint
