// What a PEG notation means beyond its rules, and how an edit is written in it.
#pragma once

#include <map>
#include <set>
#include <string>

#include "analyzer/grammar/expr.h"

namespace ambilint {

struct PegTraits {
  /// What one character of the grammar stands for. An example keeps to characters that take one unit.
  enum class Unit { CodePoint, Utf16, Byte } unit = Unit::CodePoint;
  bool left_recursion_allowed = false;
  bool memoised = false;  ///< the parser keeps each rule's result at each position
  /// The last two alternatives of a choice read the items that both begin with once.
  bool factors_last_alternatives = false;

  /// The rule that the notation calls between tokens, if it has one. Nobody wrote these calls, so two of them in a row
  /// are not two ways to read the same blanks.
  RuleId implicit_space = kNone;
  bool space_before_start = false;
  /// Choices that the notation itself orders, longest first.
  std::set<SourceRange> dictionaries;

  std::string sequence_operator = " ";
  bool plucks = false;  ///< a sequence yields a list, unless `@` picks one item
  /// Rules in which an edit cannot put two items side by side, since blanks would be skipped between them.
  std::set<RuleId> spaced_rules;
  bool token_brackets = false;                 ///< `< >` stops that skipping
  std::map<RuleId, SourceRange> atomic_marks;  ///< or an `@` here does, for the whole rule
};

}  // namespace ambilint
