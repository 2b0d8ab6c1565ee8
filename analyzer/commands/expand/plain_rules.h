// Layers as named rules with their alternatives written out: all that the notations have in common.
#pragma once

#include "analyzer/commands/expand/layers.h"
#include "analyzer/commands/expand/names.h"

namespace ambilint::expansion {

/// What there is to write.
struct Expansion {
  const Grammar& grammar;
  const Network& network;
  Strata strata;
  std::vector<Layer> layers;

  /// For each terminal, whether some form reads it.
  [[nodiscard]] std::vector<bool> terminals_used() const;
};

struct PlainRule {
  struct Alternative {
    std::string text;
    std::string label;  ///< as the file has it, so several may share one
    int preference = 0;
  };
  std::string name;
  std::vector<Alternative> alternatives;
};

struct PlainRules {
  std::vector<PlainRule> rules;  ///< in the order of the file, and from loosest to tightest
  std::vector<std::string> entries;
};

enum class RightSides { Regular, Sequences };

/// `symbols` has the text of each terminal.
[[nodiscard]] PlainRules plain_rules(const Expansion& expansion, std::vector<std::string> symbols, Names& names,
                                     RightSides right_sides);

}  // namespace ambilint::expansion
