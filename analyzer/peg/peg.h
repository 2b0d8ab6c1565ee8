// The door of `peg/`: grammars whose choices are ordered.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analyzer/grammar/grammar.h"
#include "analyzer/peg/text_runner.h"

namespace ambilint {

/// Adds the property `semi-disjoint`, its findings and the steps spent to `report`.
void check_peg(const CheckContext& context, reports::FileReport& report);

/// Runs UTF-8 `text` from the first entry point that accepts it. `path` names the text in locations.
/// Throws `JobError` if the budget runs out before the answer is known.
[[nodiscard]] reports::ParseReport parse_peg(const CheckContext& context, std::string_view text,
                                             const std::string& path);

/// Whether `text` has a reading from some entry point once choices are unordered and repetitions free to stop.
/// Throws `JobError` if the budget runs out.
[[nodiscard]] bool peg_describes(const CheckContext& context, std::string_view text);

/// An expression, as the causes of findings name it.
struct PegPart {
  RuleId rule = kNone;  ///< the user's
  SourceRange range;
  std::string cause;
};
[[nodiscard]] std::vector<PegPart> peg_parts(const CheckContext& context);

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
