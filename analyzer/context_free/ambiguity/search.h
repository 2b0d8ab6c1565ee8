// Two searches for ambiguous inputs. Neither wins everywhere, and neither proves anything by failing.
#pragma once

#include "analyzer/context_free/ambiguity/collector.h"
#include "analyzer/context_free/ambiguity/conflict_inputs.h"

namespace ambilint {

/// Outward from each conflict that has no example yet, in turns. Can be run again to go on.
class ConflictSearch {
 public:
  ConflictSearch(const Language& language, Budget& budget) : language_(language), inputs_(language, budget) {}

  /// Until each pair of productions has had `attempts` in all.
  void run(std::span<const Conflict> conflicts, std::uint32_t attempts, Collector& collector, Budget& budget);

 private:
  const Language& language_;
  ConflictInputs inputs_;
  std::map<ProductionPair, std::uint32_t> attempts_made_;
};

/// Random sentential forms of single productions, parsed from their own rule with nonterminals left standing.
/// Stops after `most_forms`, or at the first example if `first_only`.
struct RandomSearch {
  std::uint64_t seed = 0;
  std::uint64_t most_forms = UINT64_MAX;
  bool first_only = false;

  void run(Collector& collector, Budget& budget) const;
};

}  // namespace ambilint
