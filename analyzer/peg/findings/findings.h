// Words each kind of PEG fault as a finding: what wins, what loses, the input, and what to change.
#pragma once

#include "analyzer/peg/findings/advice.h"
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
      : facts_(facts),
        program_(facts.program()),
        sources_(sources),
        excerpts_(program_, sources),
        fixes_(facts, sources),
        advice_(facts, sources) {}

  /// Why no input is lost or misread by it. Empty if one may be.
  [[nodiscard]] std::string why_harmless(const DeadAlternative& dead) const;
  /// Those of `group` have one cause, and `evidence` is for the first.
  [[nodiscard]] reports::Finding unreachable(std::span<const DeadAlternative> group,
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
  [[nodiscard]] bool is_only_tested(NodeId id, std::size_t depth) const;
  void add_fellows(std::span<const DeadAlternative> group, reports::Finding& finding) const;
  /// The part of the reading that wanted the text which a repetition takes.
  [[nodiscard]] NodeId follower(const Evidence& evidence) const;

  const Facts& facts_;
  const Program& program_;
  const Sources& sources_;
  Excerpts excerpts_;
  Fixes fixes_;
  Advice advice_;
};

}  // namespace ambilint::peg
