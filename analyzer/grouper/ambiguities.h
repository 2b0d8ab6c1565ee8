// The findings about a grouper's ambiguous inputs: a note where each reading can be written, an error where one cannot.
#pragma once

#include <set>

#include "analyzer/grammar/grammar.h"
#include "analyzer/grouper/forks.h"
#include "analyzer/grouper/split.h"

namespace ambilint::grouper {

class Ambiguities {
 public:
  Ambiguities(const CheckContext& context, const std::vector<Breach>& breaches)
      : context_(context), spec_(*context.grammar.grouper), breaches_(breaches) {}

  /// One finding for each operator that forks with others, if an example is found.
  void show_forks(const Forks& forks, automata::Budget& budget);
  /// Reports a tree of `sequence` that cannot be written. False if none was found.
  bool examine(const Sequence& sequence, automata::Budget& budget);

  [[nodiscard]] bool has_unwritable() const { return !unwritable_.empty(); }
  [[nodiscard]] std::vector<reports::Finding> findings() && { return std::move(findings_); }

 private:
  void show_group(Label shared, const std::vector<Fork>& group, const Forks& forks, automata::Budget& budget);
  void add_note(Label shared, const Fork& shown, const std::vector<Fork>& group, reports::Witness witness);
  void add_error(const OperatorTree& tree, const OperatorTree& rival, reports::Witness witness);
  [[nodiscard]] reports::Reading reading(const OperatorTree& tree, automata::Budget& budget) const;
  [[nodiscard]] reports::Witness witness_of(const Sequence& sequence) const;
  [[nodiscard]] reports::Finding finding_at(Label culprit, std::string rule, reports::Level level) const;
  [[nodiscard]] reports::Location location_of(Label label) const;
  [[nodiscard]] std::string cause_of(const Fork& fork) const;

  const CheckContext& context_;
  const GrouperSpec& spec_;
  const std::vector<Breach>& breaches_;
  std::vector<reports::Finding> findings_;
  std::set<Fork> unwritable_;  ///< the lower label first
};

}  // namespace ambilint::grouper
