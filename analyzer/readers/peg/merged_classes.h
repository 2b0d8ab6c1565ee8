// Peggy makes one class of neighbouring alternatives of one character, which beyond ASCII can change what they match.
#pragma once

#include <map>

#include "analyzer/readers/common/grammar_builder.h"

namespace ambilint {

/// A string of one character, or a class that is not negated.
struct MergeablePart {
  bool folded = false;
  bool unicode = false;
  bool is_string = false;
  automata::CharSet written;  ///< less what Unicode properties bring
};

/// By where each is written. Changes the alternatives that are merged, or marks them as not modelled.
void merge_classes(GrammarBuilder& builder, const std::map<SourceRange, MergeablePart>& parts);

}  // namespace ambilint
