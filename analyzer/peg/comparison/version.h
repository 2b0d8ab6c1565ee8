// One of the two PEGs, and what the walks of `proofs/` can prove within it. False always means "not proved".
#pragma once

#include <map>
#include <optional>
#include <set>

#include "analyzer/peg/proofs/walk.h"

namespace ambilint::peg {

class Version {
 public:
  /// Of no use if `budget` runs out. All must outlive this.
  Version(const CheckContext& context, const CheckContext& limits, automata::Budget& budget);
  Version(const Version&) = delete;
  Version& operator=(const Version&) = delete;

  [[nodiscard]] const Program& program() const { return program_; }
  [[nodiscard]] const Sources& sources() const { return sources_; }
  /// The rules that a start can reach, each after those that it calls, cycles aside.
  [[nodiscard]] const std::vector<RuleId>& rules() const { return rules_; }
  [[nodiscard]] bool has_rule(const std::string& name) const { return names_.contains(name); }
  /// Whether a match of `rule` is a node of the tree.
  [[nodiscard]] bool is_shown(RuleId rule) const {
    return !program_.is_start(rule) && !program_.grammar().rules[rule].helper;
  }
  /// Whether all that it can reach is modelled, and ends on every input.
  [[nodiscard]] bool is_plain() const;

  /// Wherever `first` matches, `second` does not.
  bool are_disjoint(NodeId first, NodeId second);
  /// Wherever `part` matches, one of `rivals` does.
  bool is_pre_empted(NodeId part, const std::vector<NodeId>& rivals);
  /// No whole input has a reading that takes `way` where `rival` matches, and from there on does as the PEG does.
  /// `way` is a later alternative of `rival`'s choice, or else the repetition of `rival`, which the reading leaves.
  bool never_passes_over(NodeId rival, NodeId way);

 private:
  bool is_impossible(Task task);

  const Sources& sources_;
  Program program_;
  std::optional<Alphabet> alphabet_;
  std::optional<Facts> facts_;
  std::optional<Model> model_;
  std::optional<Walk> walk_;
  std::uint64_t steps_;
  std::vector<RuleId> rules_;
  std::set<std::string> names_;
  std::map<std::tuple<Task::Goal, StackId, Condition>, bool> answers_;
};

}  // namespace ambilint::peg
