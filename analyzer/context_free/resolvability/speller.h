// The dynamic check (Palmkvist et al., "Resolvable Ambiguity", section 6): a shortest input that parses as one given
// tree alone, or a proof that there is none.
//
// The paper subtracts each rival's words from the tree's. Here the words are placements of pairs, fewest first. A pair
// round a span that the rival also has as a groupable node keeps that rival, so only the other gaps are worth trying;
// when there are none, every placement with these pairs in it is taken. With parentheses that are also ordinary syntax
// this need not end, hence the budget.
#pragma once

#include "analyzer/context_free/parser/shrink.h"
#include "analyzer/context_free/resolvability/placement.h"

namespace ambilint {

struct Spelling {
  std::optional<Placements::Written> written;
  /// It is proved that there is no such input. Then `evidence` is an input of the tree (`first`), and a rival that no
  /// further pair shuts out; neither has its groupings.
  bool impossible = false;
  std::optional<Example> evidence;
};

class Speller {
 public:
  explicit Speller(Workbench& workbench);

  [[nodiscard]] Workbench& workbench() { return workbench_; }
  [[nodiscard]] Spelling spell(const Derivation& tree, const Start& start, Budget& budget);
  /// The input of `tree` with a pair round each child of its top node that has children of its own.
  [[nodiscard]] Placements::Written settle_top(const Derivation& tree, const Start& start) const;

 private:
  using Extension = std::pair<Gap, PairSet>;
  [[nodiscard]] std::vector<Extension> ways_past(const Derivation& rival, const Placements& placements,
                                                 const std::vector<Gap>& gaps) const;

  Workbench& workbench_;
  const Language& language_;
  std::vector<std::vector<BodyId>> bodies_by_origin_;
  bool filtered_;  ///< something besides marks removes trees
};

}  // namespace ambilint
