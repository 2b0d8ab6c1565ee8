// The declarations of a syncon language as they were read, and their effect once every syncon is known.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "analyzer/readers/marked/disambiguation.h"

namespace ambilint {

struct SynconDeclarations {
  /// The places that precedence bears on, by their ranges: the operands, and each `rec`.
  struct Operands {
    std::optional<SourceRange> left;
    std::optional<SourceRange> right;
    std::vector<SourceRange> inner;  ///< in source order
    Associativity associativity = Associativity::Unspecified;
  };
  struct Forbid {
    Mention parent;
    Mention field;
    Mention child;
  };
  using Rows = std::vector<std::vector<Mention>>;
  struct Table {
    Rows rows;  ///< tightest first
    Rows exceptions;
  };
  struct Grouping {
    Bracket open;
    Mention type;
    Bracket close;
    SourceRange range;
  };

  std::vector<Operands> operands;                  ///< by production
  std::map<SourceRange, std::string> field_names;  ///< by the range of the symbol named
  std::vector<Forbid> forbids;
  std::vector<Table> tables;
  std::vector<Grouping> groupings;
};

/// Call it after `builder.resolve`.
void apply_declarations(const SynconDeclarations& declarations, GrammarBuilder& builder,
                        Disambiguation& disambiguation);

}  // namespace ambilint
