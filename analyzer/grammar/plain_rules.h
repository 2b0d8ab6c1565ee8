// The rules as a generator multiplies them out, without options or repeats. Their order decides which tree it picks.
#pragma once

#include <vector>

#include "analyzer/grammar/expr.h"

namespace ambilint {

struct PlainRules {
  struct Part {
    bool is_token = false;
    std::uint32_t id = kNone;  ///< a token, or a place in `rules`
    auto operator<=>(const Part&) const = default;
  };
  struct Alternative {
    std::vector<Part> parts;
    ProductionId production = kNone;  ///< none in a loop, which leaves no node in a tree
  };

  std::vector<std::vector<Alternative>> rules;  ///< the grammar's own, and then one for each loop
};

}  // namespace ambilint
