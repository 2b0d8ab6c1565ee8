// Plans to prove that a wider PEG accepts all that a narrower one does.
//
// More alternatives do not mean more inputs: a new one may win where an old one was needed, and a predicate turns a
// gain into a loss. So each parse of the narrower grammar is mapped to an unordered reading of the wider one, with
// predicates that are equal. That reading is the wider PEG's own unless it passes over something that matches. Each
// such rival is either equal to one that failed in the narrower parse, or a walk shows that it is not the last to be
// passed over.
//
// The induction is on the narrower parse, so any cycle of goals that goes down into it is sound.
#pragma once

#include "analyzer/peg/comparison/equality.h"

namespace ambilint::peg {

class Inclusion {
 public:
  struct Aim {
    Side wider = 1;
    bool for_trees = false;
  };

  Inclusion(const Versions& versions, Terms& terms, Equality& equality)
      : versions_(versions), terms_(terms), equality_(equality) {}

  /// Each match of `term` is a reading of `node`, from its item `from` on if it is a sequence.
  [[nodiscard]] Claim claim(Aim aim, TermId term, NodeId node, std::uint32_t from = 0) const;
  std::optional<std::vector<Plan>> plan(const Subgoal& subgoal, std::uint32_t stage);

 private:
  [[nodiscard]] const Program& program_for(Aim aim) const { return versions_[aim.wider]->program(); }
  /// Adds the plans that show `narrow` to be equal to `wide`.
  void add_equal(Aim aim, TermId narrow, TermId wide, std::vector<Plan>& plans) const;
  [[nodiscard]] bool may_fit(TermId narrow, TermId wide) const;
  [[nodiscard]] std::vector<NodeId> items_of(Aim aim, NodeId sequence) const;

  std::vector<Plan> into_node(Aim aim, TermId term, NodeId node, std::uint32_t from);
  std::vector<Plan> into_rule(Aim aim, TermId term, NodeId call);
  std::vector<Plan> into_items(Aim aim, TermId term, NodeId sequence, std::uint32_t from);
  std::vector<Plan> into_repetition(Aim aim, TermId term, NodeId repetition);
  /// Where alternative `index` of `term` goes in `choice`.
  std::vector<Plan> place(Aim aim, TermId term, std::uint32_t index, NodeId choice);
  /// Why `rival` is not passed over, if `way` is taken where `failed` has failed.
  std::vector<Plan> clear(Aim aim, TermId failed, NodeId rival, NodeId way);

  const Versions versions_;
  Terms& terms_;
  Equality& equality_;
};

}  // namespace ambilint::peg
