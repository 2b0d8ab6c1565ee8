// A grammar with nothing left to its declarations: each place in a right-hand side names the set of forms that may
// stand there. The trees of the grammar and the derivations of this correspond one to one.
#pragma once

#include "analyzer/context_free/context_free.h"

namespace ambilint::expansion {

/// A production as some places see it. A symbol past the terminals counts the strata.
struct Form {
  ProductionId production;
  automata::Dfa dfa;
};

struct Stratum {
  RuleId rule;  ///< the user's
  std::vector<std::uint32_t> forms;
};

struct Strata {
  std::uint32_t terminal_count = 0;
  std::vector<Form> forms;
  std::vector<Stratum> strata;
  std::vector<std::uint32_t> entries;
};

/// A stratum for each set of classes that some place allows. Forms and their states are numbered as in the network.
[[nodiscard]] Strata strata_of_marks(const Grammar& grammar, const Network& network, Budget& budget);

/// Leaves out what has no tree or is not reached, and merges what is alike. `absent` terminals are in no input.
[[nodiscard]] Strata simplified(Strata strata, const Grammar& grammar, const std::vector<bool>& absent, Budget& budget);

}  // namespace ambilint::expansion
