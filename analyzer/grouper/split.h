// Definition 3.1 of "Statically Resolvable Ambiguity", condition by condition.
#pragma once

#include <vector>

#include "analyzer/grammar/grammar.h"

namespace ambilint::grouper {

/// Labels to add to one set, or to take out of it.
struct SetChange {
  enum class Set { Root, Left, Right } set;
  Label owner;  ///< none for the root
  bool adds;
  std::vector<Label> labels;
};

struct Breach {
  Label culprit;
  int condition;
  std::vector<Label> labels;  ///< at fault
  /// Each mends it alone, and none with fewer labels does. One that loses no tree comes first.
  std::vector<SetChange> mendings;
};

/// None if the specification is consistently split. By operator and then by condition.
[[nodiscard]] std::vector<Breach> find_breaches(const GrouperSpec& spec, std::size_t most = SIZE_MAX);

}  // namespace ambilint::grouper
