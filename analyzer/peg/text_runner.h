// Runs a PEG on many texts.
#pragma once

#include <memory>

#include "analyzer/grammar/grammar.h"

namespace ambilint {

class PegRunner {
 public:
  struct Run {
    std::optional<bool> accepts;  ///< nothing if the steps ran out, or it hangs on what is not modelled
    reports::Tree tree;
    std::uint32_t error_offset = 0;
    bool is_conditional = false;  ///< it takes each code predicate on its way to hold
  };

  explicit PegRunner(const CheckContext& context);
  ~PegRunner();

  /// `entry` is a place in `Grammar::entry_points`. Unless it is `careful`, a run trusts the analysis of how each part
  /// can begin, so it confirms nothing and has no `error_offset`.
  [[nodiscard]] Run run(std::string_view text, std::uint32_t entry, bool careful, automata::Budget& budget);

 private:
  class Machine;
  std::unique_ptr<Machine> plain_;
  std::unique_ptr<Machine> assuming_;  ///< only if there are code predicates
};

}  // namespace ambilint
