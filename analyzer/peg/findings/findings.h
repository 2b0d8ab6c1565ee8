// Words each kind of PEG fault as a finding: what wins, what loses, the input, and what to change.
#pragma once

#include "analyzer/peg/findings/fixes.h"
#include "analyzer/peg/proofs/backtracking.h"
#include "analyzer/peg/proofs/dead_ends.h"
#include "analyzer/peg/proofs/termination.h"

namespace ambilint::peg {

[[nodiscard]] reports::Finding left_recursion_finding(const Program& program, const Excerpts& excerpts,
                                                      const LeftRecursion& recursion);
[[nodiscard]] reports::Finding empty_repetition_finding(const Program& program, const Excerpts& excerpts,
                                                        NodeId repetition);

class Findings {
 public:
  Findings(const Facts& facts, const Sources& sources)
      : program_(facts.program()), excerpts_(program_, sources), fixes_(facts, sources) {}

  [[nodiscard]] reports::Finding unreachable(const DeadAlternative& dead,
                                             const std::optional<Evidence>& evidence) const;
  [[nodiscard]] reports::Finding greedy(const GreedyItem& greedy, const std::optional<Evidence>& evidence) const;
  /// `prefix-capture` or `overlapping-alternatives`.
  [[nodiscard]] reports::Finding breach(const Evidence& evidence) const;
  /// A lost input that rests on code predicates.
  [[nodiscard]] reports::Finding conditional(const Evidence& evidence) const;
  [[nodiscard]] reports::Finding backtracking(const Backtracking& found) const;
  [[nodiscard]] reports::Finding keyword(const KeywordFault& fault) const;
  [[nodiscard]] reports::Finding undecided(Site site, const std::string& why) const;
  /// The search for findings of `rule` did not settle `place`.
  [[nodiscard]] reports::Finding unfinished(const std::string& rule, NodeId place, const std::string& why) const;

 private:
  [[nodiscard]] reports::Finding at(NodeId id, std::string rule, reports::Level level, std::string message) const;
  void add_witness(const Evidence& evidence, reports::Finding& finding) const;
  reports::Witness& add_input(RuleId start, std::u32string_view input, reports::Finding& finding) const;
  void add_assumptions(std::span<const Visit> assumptions, reports::Finding& finding) const;
  [[nodiscard]] bool is_spare(NodeId loser, NodeId winner) const;
  /// The part of the reading that wanted the text which a repetition takes.
  [[nodiscard]] NodeId follower(const Evidence& evidence) const;

  const Program& program_;
  Excerpts excerpts_;
  Fixes fixes_;
};

}  // namespace ambilint::peg
