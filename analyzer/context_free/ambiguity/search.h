// Two searches for ambiguous inputs. Neither wins everywhere, and neither proves anything by failing.
#pragma once

#include "analyzer/context_free/ambiguity/collector.h"
#include "analyzer/context_free/ambiguity/parting.h"

namespace ambilint {

/// Outward from each conflict that has no example yet, in turns. Can be run again to go on.
class ConflictSearch {
 public:
  ConflictSearch(const Language& language, Collector& collector, Budget& budget);

  /// Until each pair of productions has had `attempts` in all.
  void run(std::span<const Conflict> conflicts, std::uint32_t attempts, Budget& budget);
  /// Whether an input was found whose trees part at `conflict`, or at another between the same productions.
  [[nodiscard]] bool is_shown(const Conflict& conflict) const;
  /// Whether all that keeps it from an example may be that none goes through a conditional production.
  [[nodiscard]] bool is_guarded(const Conflict& conflict) const;

 private:
  struct Progress {
    std::uint32_t attempts = 0;
    bool reached = false;  ///< by some input
    bool needs_condition = false;
    bool parted = false;  ///< two trees part here, and the collector has an example of where they first differ
  };
  /// The productions, and `is_between_copies`.
  using Key = std::pair<ProductionPair, bool>;

  [[nodiscard]] Key key_of(const Conflict& conflict) const {
    return {productions_of(conflict, language_), is_between_copies(conflict, language_)};
  }
  void attempt(const Conflict& conflict, std::uint32_t number, Progress& progress, Budget& budget);

  const Language& language_;
  ConflictInputs inputs_;
  Collector& collector_;
  PartingTrees parting_;
  bool has_conditions_;
  std::map<Key, Progress> progress_;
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
