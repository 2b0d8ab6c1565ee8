// The directives of our EBNF as they were read, and their effect once every rule is known.
#pragma once

#include <optional>
#include <vector>

#include "analyzer/readers/marked/disambiguation.h"

namespace ambilint {

struct EbnfDirectives {
  struct Associative {
    std::vector<Mention> labels;
    Associativity associativity = Associativity::Left;
  };
  struct Table {
    std::vector<std::vector<Mention>> levels;  ///< tightest first
    SourceRange range;
  };
  struct Forbid {
    Mention parent;  ///< with the number of a place after a dot, if one was given
    std::vector<Mention> children;
  };
  struct Grouping {
    Bracket open;
    std::vector<Mention> rules;  ///< `*` for all
    Bracket close;
    SourceRange range;
  };
  struct Preference {
    Mention label;
    int value = 0;
  };

  /// Until the directives are applied, the `barred` of an expression are indices into this.
  std::vector<Mention> marks;
  std::vector<Mention> starts;
  std::vector<Associative> associatives;
  std::vector<Table> tables;
  std::vector<Forbid> forbids;
  std::vector<Grouping> groupings;
  std::vector<Preference> preferences;
  std::vector<Bracket> nearest;
  std::vector<Mention> loose;
};

/// Call it after `builder.resolve`. The start rule is sought in `main_file` first.
void apply_directives(const EbnfDirectives& directives, FileId main_file, GrammarBuilder& builder,
                      Disambiguation& disambiguation);

}  // namespace ambilint
