// Finds keywords that can end within a word.
//
// Wherever a keyword is tried before a name, an input with a name there is spelled. The keyword is put in front of that
// name, and for comparison the same letters with another first one. Only what the interpreter makes of the two counts.
#pragma once

#include <set>

#include "analyzer/peg/proofs/model.h"

namespace ambilint::peg {

struct KeywordFault {
  enum class Harm : std::uint8_t { None, Misread, Lost };
  Harm harm = Harm::None;
  std::vector<NodeId> keywords;  ///< those of one list; the rest is about the first
  NodeId name = kNone;           ///< the part that would read the name
  RuleId start = kNone;
  std::u32string input;
  std::uint32_t begin = 0;  ///< of the keyword
  std::uint32_t end = 0;
  Parse actual;  ///< unless the input is lost
  Parse wanted;  ///< with the name whole, if there is harm
  std::vector<Visit> assumptions;
  bool guards = false;  ///< the keyword is tried in a predicate
};

struct KeywordFaults {
  std::vector<KeywordFault> faults;
  NodeId unsettled = kNone;  ///< the first part at which the steps ran out
};

/// Leaves out the lists that have a keyword of `reported`. Spelling one input may take `steps`.
[[nodiscard]] KeywordFaults find_keyword_faults(Model& model, const std::set<SourceRange>& reported,
                                                std::uint64_t steps);

}  // namespace ambilint::peg
