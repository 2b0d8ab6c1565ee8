// What the rules that spell tokens can match, as far as the choice of tokens depends on it.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analyzer/grammar/grammar.h"

namespace ambilint {

/// Where prose or size leaves a rule's strings unknown, all of this stays unset.
struct TokenSpelling {
  bool may_be_empty = false;
  bool may_start_with_blank = false;
  /// All its strings, if they are a few operators or keywords.
  std::vector<std::string> few_strings;
  /// An earlier rule, not one of few strings, that shares a string with it.
  RuleId overlaps = kNone;
  bool overlap_is_unknown = false;  ///< the budget ran out
};

/// One for each of `rules`.
[[nodiscard]] std::vector<TokenSpelling> token_spellings(const Grammar& written, std::span<const RuleId> rules);

}  // namespace ambilint
